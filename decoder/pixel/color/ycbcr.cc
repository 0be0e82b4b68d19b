#include "decoder/pixel/color/ycbcr.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace sluice {
namespace {

using Luma = std::array<double, 3>;
using Reference = std::array<double, 6>;

constexpr Luma kJfifLuma = YCbCrEncoding{}.luma;

Reference FullRangeReference(int precision) {
  const double max = MaxSample(precision);
  const double center = (max + 1) / 2;
  return {0, max, center, max, center, max};
}

// These comparisons are false for NaN.
bool IsModerate(double value) { return value > -1e6 && value < 1e6; }
bool IsTiny(double value) { return value > -1e-5 && value < 1e-5; }

Luma UsableLuma(const Luma& luma) {
  return std::ranges::all_of(luma, IsModerate) && !IsTiny(luma[1]) ? luma
                                                                   : kJfifLuma;
}

Reference UsableReference(const Reference& codes, int precision) {
  const bool usable =
      std::ranges::all_of(codes, IsModerate) && !IsTiny(codes[1] - codes[0]) &&
      !IsTiny(codes[3] - codes[2]) && !IsTiny(codes[5] - codes[4]);
  return usable ? codes : FullRangeReference(precision);
}

// Each factor is below a half and chroma has 16 bits, so 32 bits hold the sum.
int32_t RoundFraction(int32_t sum) { return (sum + 32768) >> 16; }

uint16_t ClampTo(int32_t max, int32_t value) {
  return static_cast<uint16_t>(std::min(std::max(value, 0), max));
}

uint16_t RoundToFullRange(double value) {
  return static_cast<uint16_t>(std::clamp<double>(value + 0.5, 0, kFullRange));
}

}  // namespace

bool IsJfifEncoding(const YCbCrEncoding& encoding, int precision) {
  const Luma luma = UsableLuma(encoding.luma);
  // Files hold the shares as fractions, often rounded through a float.
  return IsTiny(luma[0] - kJfifLuma[0]) && IsTiny(luma[1] - kJfifLuma[1]) &&
         IsTiny(luma[2] - kJfifLuma[2]) &&
         UsableReference(encoding.reference, precision) ==
             FullRangeReference(precision);
}

void JfifToRgb(int precision, ColorRun& run) {
  const int32_t max = MaxSample(precision);
  const int32_t center = (max + 1) / 2;
  for (size_t i = 0; i < kRunLength; ++i) {
    const int32_t y = run[0][i];
    const auto cb = static_cast<int16_t>(run[1][i] - center);
    const auto cr = static_cast<int16_t>(run[2][i] - center);
    // The 16.16 factors 91881, -46802 and 116130 are split into their nearest
    // integers and a rest: 91881 = 65536 + 26345, for example.
    run[0][i] = ClampTo(max, y + cr + RoundFraction(26345 * cr));
    run[1][i] = ClampTo(max, y - cr + RoundFraction(18734 * cr - 22554 * cb));
    run[2][i] = ClampTo(max, y + 2 * cb + RoundFraction(-14942 * cb));
  }
}

LumaChromaTransform LumaChromaTransform::ForYCbCr(const YCbCrEncoding& encoding,
                                                  int precision) {
  const Luma luma = UsableLuma(encoding.luma);
  const Reference codes = UsableReference(encoding.reference, precision);
  const double max = MaxSample(precision);
  // The full code stands for 127 of 255 at 8 bits. One bit has no such code.
  const auto chroma_gain = [max](double span) {
    return kFullRange / max * (span == 0 ? 1 : (max - 1) / 2 / span);
  };
  LumaChromaTransform transform;
  transform.zero_ = {codes[0], codes[2], codes[4]};
  transform.gain_ = {kFullRange / (codes[1] - codes[0]),
                     chroma_gain(codes[3] - codes[2]) * (2 - 2 * luma[2]),
                     chroma_gain(codes[5] - codes[4]) * (2 - 2 * luma[0])};
  transform.SetLuma(luma);
  return transform;
}

// At 8 bits, Y is coded as 255 / 1.402 Y, C1 as 111.40 (B - Y) + 156 and C2 as
// 135.64 (R - Y) + 137. Highlights above reference white are clipped.
LumaChromaTransform LumaChromaTransform::ForPhotoYcc(int precision) {
  const double step = MaxSample(precision) / 255.0;
  const double white = kFullRange / step;
  LumaChromaTransform transform;
  transform.zero_ = {0, 156 * step, 137 * step};
  transform.gain_ = {white * 1.402 / 255, white / 111.40, white / 135.64};
  transform.SetLuma(kJfifLuma);
  return transform;
}

void LumaChromaTransform::SetLuma(const Luma& luma) {
  green_per_blue_ = luma[2] / luma[1];
  green_per_red_ = luma[0] / luma[1];
}

void LumaChromaTransform::ToRgb(ColorRun& run) const {
  for (size_t i = 0; i < kRunLength; ++i) {
    const double y = (run[0][i] - zero_[0]) * gain_[0];
    const double blue = (run[1][i] - zero_[1]) * gain_[1];
    const double red = (run[2][i] - zero_[2]) * gain_[2];
    run[0][i] = RoundToFullRange(y + red);
    run[1][i] =
        RoundToFullRange(y - green_per_blue_ * blue - green_per_red_ * red);
    run[2][i] = RoundToFullRange(y + blue);
  }
}

}  // namespace sluice
