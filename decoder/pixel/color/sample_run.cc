#include "decoder/pixel/color/sample_run.h"

#include <algorithm>

namespace sluice {

// The rounding here is exact. A quotient with an odd 16-bit divisor is never
// within 2^-17 of a tie, and the error of a double is far smaller.

void Rescale(uint16_t from, uint16_t to, SampleRun& run) {
  if (from == to) return;
  if (to % from == 0) {
    const int factor = to / from;
    for (uint16_t& sample : run)
      sample = static_cast<uint16_t>(sample * factor);
    return;
  }
  const double ratio = static_cast<double>(to) / from;
  for (uint16_t& sample : run) sample = RoundSample(sample * ratio);
}

// A maximum is all ones, so XOR with it subtracts from it: 5 ^ 255 = 250.
void Invert(uint16_t max, SampleRun& run) {
  for (uint16_t& sample : run) sample ^= max;
}

void Attenuate(const SampleRun& factor, uint16_t max, SampleRun& run) {
  if (max == 255) {
    // This is the same quotient, in the 16-bit lanes that every CPU has, since
    // 1/255 is nearly (1 + 1/256) / 256. For 200 * 100 / 255 = 78.4, the
    // product with its rounding term is 20128, and (20128 + 78) >> 8 = 78.
    for (size_t i = 0; i < kRunLength; ++i) {
      const auto product = static_cast<uint16_t>(run[i] * factor[i] + 128);
      run[i] = static_cast<uint16_t>(product + (product >> 8)) >> 8;
    }
    return;
  }
  const double unit = 1.0 / max;
  for (size_t i = 0; i < kRunLength; ++i) {
    run[i] = RoundSample(run[i] * unit * factor[i]);
  }
}

void Unpremultiply(const SampleRun& alpha, uint16_t alpha_max, uint16_t max,
                   SampleRun& run) {
  for (size_t i = 0; i < kRunLength; ++i) {
    const uint32_t opacity = alpha[i];
    const uint32_t straight =
        opacity == 0 ? 0
                     : (uint32_t{run[i]} * alpha_max + opacity / 2) / opacity;
    run[i] = static_cast<uint16_t>(std::min<uint32_t>(straight, max));
  }
}

// The weights are 0.299, 0.587 and 0.114, times 2^16.
void RgbToGray(ColorRun& run) {
  for (size_t i = 0; i < kRunLength; ++i) {
    run[0][i] = static_cast<uint16_t>((19595U * run[0][i] + 38470U * run[1][i] +
                                       7471U * run[2][i] + 32768U) >>
                                      16);
  }
}

}  // namespace sluice
