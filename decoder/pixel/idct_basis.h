// The inverse DCT that libjpeg-turbo computes by default, as matrices.
//
// With D the dequantized block and A the basis below, for n x n samples:
//   W = round(A * D / 2^(13 - p + e)),  z = round(W * A^T / 2^(16 + p + e)),
// where p is 2 for 8-bit samples and 1 for 12-bit, and e = log2(8 / n). Columns
// go first, halves round up, and these are the only two roundings. The entries
// are sums of the Loeffler-Ligtenberg-Moschytz multipliers, so near-equal ones
// (2259, 2260, 2261) really differ.

#ifndef DECODER_PIXEL_IDCT_BASIS_H_
#define DECODER_PIXEL_IDCT_BASIS_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice {

// Only the upper half is stored: row n - 1 - i is row i with its odd entries
// negated.
template <size_t kSide>
using HalfBasis = std::array<std::array<int32_t, 8>, kSide / 2>;

template <size_t kSide>
inline constexpr HalfBasis<kSide> kIdctBasis = {};

// No row's magnitudes add up to more than 61214, so with 16-bit inputs a sum
// and its rounding term fit 32 bits.
template <>
inline constexpr HalfBasis<8> kIdctBasis<8> = {{
    {8192, 11363, 10703, 9633, 8192, 6437, 4433, 2260},
    {8192, 9633, 4433, -2259, -8192, -11362, -10704, -6436},
    {8192, 6437, -4433, -11362, -8192, 2261, 10704, 9633},
    {8192, 2260, -10703, -6436, 8192, 9633, -4433, -11363},
}};

template <>
inline constexpr HalfBasis<4> kIdctBasis<4> = {{
    {16384, 20995, 15137, 7373, 0, -4926, -6270, -4176},
    {16384, 8697, -15137, -17799, 0, 11893, 6270, -1730},
}};

template <>
inline constexpr HalfBasis<2> kIdctBasis<2> = {{
    {32768, 29692, 0, -10426, 0, 6967, 0, -5906},
}};

}  // namespace sluice

#endif  // DECODER_PIXEL_IDCT_BASIS_H_
