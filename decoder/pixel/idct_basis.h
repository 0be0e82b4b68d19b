// The inverse DCT that libjpeg-turbo computes by default, as matrices.
//
// With D the dequantized block and A the basis below, for n x n samples:
//   W = round(A * D / 2^(13 - p + e)),  z = round(W * A^T / 2^(16 + p + e)),
// where p is 2 for 8-bit samples and 1 for 12-bit, and e is kExtraBasisBits.
// Columns go first, halves round up, and these are the only two roundings.
//
// Entry (i, k) is near 2^13 * sqrt(2) * cos((2i + 1) * k * pi / 2n), but it is
// a sum of the rounded multipliers of a fast factorization (for n = 8, that of
// Loeffler, Ligtenberg and Moschytz). So near-equal entries (2259, 2260, 2261)
// really differ. Sizes 2 and 4 are another design: they average the rows of
// size 8. Sizes above 8 serve subsampled chroma at scales above 1/2.

#ifndef DECODER_PIXEL_IDCT_BASIS_H_
#define DECODER_PIXEL_IDCT_BASIS_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice {

// Only the upper half is stored, with the middle row if n is odd: row n - 1 - i
// is row i with its odd entries negated.
template <size_t kSide>
using HalfBasis = std::array<std::array<int32_t, 8>, (kSide + 1) / 2>;

// The bases of sizes 4 and 2 are scaled by this many bits more than 13.
template <size_t kSide>
inline constexpr int kExtraBasisBits = kSide == 4 || kSide == 2 ? 4 / kSide : 0;

// Whether a row's terms, every `step`th from `first`, add up within 32 bits for
// any 16-bit inputs. The limit on the magnitudes of their entries leaves room
// for the rounding term and the level shift. Size 8 comes to 61214.
template <size_t kRows>
constexpr bool SumFits32Bits(
    const std::array<std::array<int32_t, 8>, kRows>& basis, size_t first,
    size_t step) {
  for (const auto& row : basis) {
    int32_t magnitudes = 0;
    for (size_t k = first; k < row.size(); k += step) {
      magnitudes += row[k] < 0 ? -row[k] : row[k];
    }
    if (magnitudes > 61300) return false;
  }
  return true;
}

// Whether that holds for the even terms, and for the odd ones.
constexpr bool HalvesFit32Bits(const auto& basis) {
  return SumFits32Bits(basis, 0, 2) && SumFits32Bits(basis, 1, 2);
}

template <size_t kSide>
inline constexpr HalfBasis<kSide> kIdctBasis = {};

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

template <>
inline constexpr HalfBasis<3> kIdctBasis<3> = {{
    {8192, 10033, 5793, 0, 0, 0, 0, 0},
    {8192, 0, -11586, 0, 0, 0, 0, 0},
}};

template <>
inline constexpr HalfBasis<5> kIdctBasis<5> = {{
    {8192, 11019, 9372, 6810, 3580, 0, 0, 0},
    {8192, 6810, -3580, -11018, -9372, 0, 0, 0},
    {8192, 0, -11584, 0, 11584, 0, 0, 0},
}};

template <>
inline constexpr HalfBasis<6> kIdctBasis<6> = {{
    {8192, 11190, 10033, 8192, 5793, 2998, 0, 0},
    {8192, 8192, 0, -8192, -11586, -8192, 0, 0},
    {8192, 2998, -10033, -8192, 5793, 11190, 0, 0},
}};

template <>
inline constexpr HalfBasis<7> kIdctBasis<7> = {{
    {8192, 11295, 10438, 9058, 7223, 5027, 2578, 0},
    {8192, 9058, 2578, -5027, -10438, -11295, -7223, 0},
    {8192, 5027, -7223, -11295, -2578, 9058, 10438, 0},
    {8192, 0, -11585, 0, 11585, 0, -11585, 0},
}};

template <>
inline constexpr HalfBasis<10> kIdctBasis<10> = {{
    {8192, 11443, 11019, 10322, 9373, 8192, 6810, 5260},
    {8192, 10323, 6810, 1812, -3580, -8192, -11018, -11442},
    {8192, 8192, 0, -8192, -11586, -8192, 0, 8192},
    {8192, 5260, -6810, -11442, -3580, 8192, 11018, 1812},
    {8192, 1812, -11019, -5260, 9373, 8192, -6810, -10322},
}};

template <>
inline constexpr HalfBasis<12> kIdctBasis<12> = {{
    {8192, 11487, 11190, 10703, 10033, 9192, 8192, 7053},
    {8192, 10703, 8192, 4433, 0, -4433, -8192, -10703},
    {8192, 9192, 2998, -4433, -10033, -11485, -8192, -1512},
    {8192, 7053, -2998, -10703, -10033, -1512, 8192, 11486},
    {8192, 4433, -8192, -10704, 0, 10704, 8192, -4433},
    {8192, 1513, -11190, -4433, 10033, 7053, -8192, -9191},
}};

template <>
inline constexpr HalfBasis<14> kIdctBasis<14> = {{
    {8192, 11513, 11295, 10935, 10438, 9810, 9058, 8192},
    {8192, 10935, 9058, 6164, 2578, -1297, -5026, -8192},
    {8192, 9810, 5027, -1297, -7223, -10934, -11295, -8192},
    {8192, 8192, 0, -8192, -11586, -8192, 0, 8192},
    {8192, 6164, -5027, -11512, -7223, 3826, 11295, 8192},
    {8192, 3826, -9058, -9809, 2578, 11512, 5026, -8192},
    {8192, 1297, -11295, -3826, 10438, 6164, -9058, -8192},
}};

}  // namespace sluice

#endif  // DECODER_PIXEL_IDCT_BASIS_H_
