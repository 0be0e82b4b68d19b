// The numbers that the scalar and the vector kernels share.

#ifndef REWRITE_PIXEL_KERNEL_CONSTANTS_H_
#define REWRITE_PIXEL_KERNEL_CONSTANTS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "decoder/syntax/zigzag.h"

namespace sluice::rewrite {

// T.871's shares of red, green and blue, and the offset, all times 2^16.
struct ColorWeights {
  int32_t red;
  int32_t green;
  int32_t blue;
  int32_t offset;
};

// Chroma adds just under a half, so that it cannot round to 256.
inline constexpr ColorWeights kLumaWeights = {19595, 38470, 7471, 0x8000};
inline constexpr ColorWeights kCbWeights = {-11059, -21709, 32768, 0x807FFF};
inline constexpr ColorWeights kCrWeights = {32768, -27439, -5329, 0x807FFF};

// T.81 A.3.3: entry 8 x + u is the share of sample x in frequency u, which is
// cos((2 x + 1) u pi / 16) / 2, and 1 / sqrt(8) for frequency 0.
inline constexpr auto kDctBasis = [] {
  constexpr std::array<float, 9> kHalfCosines = {
      0.5F,         0.490392640F, 0.461939766F,
      0.415734806F, 0.353553391F, 0.277785117F,
      0.191341716F, 0.097545161F, 0};
  std::array<float, kBlockSize> basis = {};
  for (size_t i = 0; i < basis.size(); ++i) {
    // In sixteenths of pi, the cosine is even about 16 and odd about 8.
    size_t angle = i % 8 == 0 ? 4 : (2 * (i / 8) + 1) * (i % 8) % 32;
    if (angle > 16) angle = 32 - angle;
    basis[i] = angle > 8 ? -kHalfCosines[16 - angle] : kHalfCosines[angle];
  }
  return basis;
}();

// Floats near 1.5 * 2^23 are whole numbers. So adding this rounds a small
// number to the nearest, and leaves it in the low bits.
inline constexpr float kRounder = 12582912.0F;
// This one rounds to eighths, as libjpeg's DCT does before it quantizes.
inline constexpr float kEighthRounder = kRounder / 8;
inline constexpr auto kRounderBits = std::bit_cast<int32_t>(kRounder);

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_KERNEL_CONSTANTS_H_
