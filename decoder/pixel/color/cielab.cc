// Samples are scaled to L*, a* and b*, which CIE 15's inverse function turns
// into XYZ. One matrix leads from there to linear sRGB, and a table with linear
// interpolation applies the sRGB curve. The table is computed by the compiler
// without std::pow, whose last bits differ between C libraries.

#include "decoder/pixel/color/cielab.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace sluice {
namespace {

constexpr int kCurveSteps = 4096;

// Tabulates IEC 61966-2-1's curve at equal steps of linear light, and one past
// the end.
constexpr std::array<uint16_t, kCurveSteps + 2> MakeSrgbCurve() {
  std::array<uint16_t, kCurveSteps + 2> curve = {};
  double root = 1;
  for (int i = kCurveSteps; i >= 0; --i) {
    const double x = static_cast<double>(i) / kCurveSteps;
    double coded = 12.92 * x;
    if (x > 0.0031308) {
      // The curve needs x^(1 / 2.4), which is the twelfth root to the power of
      // five. Newton's method finds the root from that of the last step.
      for (int pass = 0; pass < 3; ++pass) {
        const double cube = root * root * root;
        root *= (11 + x / (cube * cube * cube * cube)) / 12;
      }
      coded = 1.055 * root * root * root * root * root - 0.055;
    }
    curve[i] = RoundSample(coded * kFullRange);
  }
  curve.back() = kFullRange;
  return curve;
}

constexpr auto kSrgbCurve = MakeSrgbCurve();

// This leads from X/Xn, Y/Yn and Z/Zn under D50 to linear sRGB, by Bradford
// adaptation. Each row sums to one, so neutral colors stay neutral.
constexpr std::array<std::array<float, 3>, 3> kRgbFromXyz = {{
    {3.022116F, -1.617198F, -0.404918F},
    {-0.943735F, 1.916135F, 0.027600F},
    {0.069368F, -0.228958F, 1.159590F},
}};

// Undoes CIE 15's lightness function.
float Expand(float value) {
  return value > 6.0F / 29 ? value * value * value
                           : (value - 4.0F / 29) * (108.0F / 841);
}

uint16_t EncodeSrgb(float linear) {
  const float position = std::clamp(linear, 0.0F, 1.0F) * kCurveSteps;
  const int step = static_cast<int>(position);
  const float below = kSrgbCurve[step];
  const float above = kSrgbCurve[step + 1];
  return RoundSample(below +
                     (above - below) * (position - static_cast<float>(step)));
}

// L*, a* or b* is (sample - zero) * step.
struct Axis {
  float zero;
  float step;
};

// The samples of a* and b* are first XORed with `sign_bit`.
void AxesToRgb(const std::array<Axis, 3>& axes, int sign_bit, ColorRun& run) {
  const float l_zero = axes[0].zero;
  const float a_zero = axes[1].zero;
  const float b_zero = axes[2].zero;
  const float l_gain = axes[0].step / 116;
  const float a_gain = axes[1].step / 500;
  const float b_gain = axes[2].step / 200;

  std::array<std::array<float, kRunLength>, 3> xyz;
  for (size_t i = 0; i < kRunLength; ++i) {
    const float l =
        (static_cast<float>(run[0][i]) - l_zero) * l_gain + 16.0F / 116;
    const float a = static_cast<float>(run[1][i] ^ sign_bit) - a_zero;
    const float b = static_cast<float>(run[2][i] ^ sign_bit) - b_zero;
    xyz[0][i] = Expand(l + a * a_gain);
    xyz[1][i] = Expand(l);
    xyz[2][i] = Expand(l - b * b_gain);
  }
  for (size_t channel = 0; channel < 3; ++channel) {
    const std::array<float, 3>& row = kRgbFromXyz[channel];
    for (size_t i = 0; i < kRunLength; ++i) {
      run[channel][i] = EncodeSrgb(row[0] * xyz[0][i] + row[1] * xyz[1][i] +
                                   row[2] * xyz[2][i]);
    }
  }
}

}  // namespace

void LabToRgb(const LabEncoding& encoding, int precision, ColorRun& run) {
  const float max = MaxSample(precision);
  std::array<Axis, 3> axes = {};
  for (size_t c = 0; c < axes.size(); ++c) {
    axes[c] = {.zero = static_cast<float>(encoding.offset[c]) * (max + 1) / 256,
               .step = static_cast<float>(encoding.range[c]) / max};
  }
  AxesToRgb(axes, /*sign_bit=*/0, run);
}

void SignedLabToRgb(int precision, ColorRun& run) {
  const float max = MaxSample(precision);
  // Flipping the sign bit turns two's complement into an offset of a half: at 8
  // bits, -3 is FD, and FD ^ 80 = 125 = 128 - 3.
  const Axis lightness = {.zero = 0, .step = 100 / max};
  const Axis chroma = {.zero = (max + 1) / 2, .step = 256 / (max + 1)};
  AxesToRgb({lightness, chroma, chroma}, 1 << (precision - 1), run);
}

}  // namespace sluice
