// A block's DC term is its mean brightness, so the DC terms around it show how
// brightness slopes and curves across it (T.81 K.8). Each of the lowest AC
// coefficients that is still zero, and not known to be exactly zero, is
// estimated as a weighted sum of a 5 x 5 window of DC terms, which slides along
// the row. The weights are in 256ths. If none of those coefficients has had a
// scan, more are estimated, and the DC term is blurred too.
//
// The estimates go into a copy of the row, so later scans still refine the true
// coefficients.

#include "decoder/codec/jpeg/dct/block_smoother.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "decoder/base/cpu.h"

namespace sluice::jpeg {
namespace {

// Zigzag positions 0 to 9 are estimated.
constexpr size_t kEstimated = 10;
constexpr size_t kSpan = 5;

using Weights = std::array<int32_t, kSpan>;
using Neighborhood = std::array<Weights, kSpan>;

// The lower two rows mirror the upper two, times `sign`.
constexpr Neighborhood Mirrored(Weights top, Weights second, Weights middle,
                                int32_t sign) {
  Neighborhood kernel = {top, second, middle, second, top};
  for (size_t x = 0; x < kSpan; ++x) {
    kernel[3][x] *= sign;
    kernel[4][x] *= sign;
  }
  return kernel;
}

// Fills in the vertical frequencies, which are the horizontal ones transposed.
constexpr std::array<Neighborhood, kEstimated> WithTransposes(
    std::array<Neighborhood, kEstimated> kernels) {
  constexpr std::array<std::pair<size_t, size_t>, 4> kTwins = {
      {{2, 1}, {3, 5}, {8, 7}, {9, 6}}};
  for (const auto& [to, from] : kTwins) {
    for (size_t i = 0; i < kSpan * kSpan; ++i) {
      kernels[to][i / kSpan][i % kSpan] = kernels[from][i % kSpan][i / kSpan];
    }
  }
  return kernels;
}

// Once some AC scan has begun, only positions 1 to 5 are estimated.
constexpr auto kWithAc = WithTransposes({{
    {},
    Mirrored({}, {}, {-7, 50, 0, -50, 7}, 1),
    {},
    {},
    Mirrored({0, -1, 0, 1, 0}, {-1, 10, 0, -10, 1}, {}, -1),
    Mirrored({}, {}, {-1, 13, -24, 13, -1}, 1),
}});

constexpr auto kFromDcAlone = WithTransposes({{
    Mirrored({-2, -6, -8, -6, -2}, {-6, 6, 42, 6, -6}, {-8, 42, 152, 42, -8},
             1),
    Mirrored({-1, -1, 0, 1, 1}, {-3, 13, 0, -13, 3}, {-3, 38, 0, -38, 3}, 1),
    {},
    {},
    Mirrored({-1, 0, 0, 0, 1}, {0, 9, 0, -9, 0}, {}, -1),
    Mirrored({}, {0, 2, -5, 2, 0}, {1, 7, -14, 7, 1}, 1),
    Mirrored({}, {0, 1, 0, -1, 0}, {0, 2, 0, -2, 0}, 1),
    Mirrored({}, {0, 1, -3, 1, 0}, {}, -1),
}});

// The loop is unrolled, so that the many zero weights cost nothing.
SLUICE_INLINE int32_t WeightedSum(const Neighborhood& kernel,
                                  const Neighborhood& dc) {
  int32_t sum = 0;
#pragma GCC unroll 25
  for (size_t i = 0; i < kSpan * kSpan; ++i) {
    sum += kernel[i / kSpan][i % kSpan] * dc[i / kSpan][i % kSpan];
  }
  return sum;
}

// `shift` low bits are unknown, so a positive one caps the magnitude. With a
// sum of -430 and quantizers of 16 and 11, the estimate is
// -430 * 16 / (256 * 11) = -2.44, which rounds to -2. A shift of 1 makes it -1.
int16_t Estimate(int32_t sum, int64_t dc_quantizer, int64_t quantizer,
                 int shift) {
  int64_t magnitude =
      (dc_quantizer * std::abs(sum) + 128 * quantizer) / (256 * quantizer);
  if (shift > 0) magnitude = std::min<int64_t>(magnitude, (1 << shift) - 1);
  return static_cast<int16_t>(sum < 0 ? -magnitude : magnitude);
}

template <bool kDcAlone>
void SmoothBlock(const CoefficientPlane& plane, const Neighborhood& dc,
                 const Progression::LowBits& low_bits,
                 std::span<int16_t> block) {
  const auto& kernels = kDcAlone ? kFromDcAlone : kWithAc;
  const int64_t dc_quantizer = plane.quantizers[0];
#pragma GCC unroll 9
  for (size_t k = 1; k < (kDcAlone ? kEstimated : 6); ++k) {
    int16_t& coefficient = block[plane.layout->zigzag[k]];
    if (coefficient != 0 || low_bits[k] == 0) continue;
    coefficient = Estimate(WeightedSum(kernels[k], dc), dc_quantizer,
                           plane.quantizers[kZigzag[k]], low_bits[k]);
  }
  if (kDcAlone) {
    block[0] =
        Estimate(WeightedSum(kernels[0], dc), dc_quantizer, dc_quantizer, 0);
  }
}

// The rows that `row` looks at. These are libjpeg-turbo's edge rules.
std::array<uint32_t, kSpan> RowsAround(uint32_t row, uint32_t rows,
                                       uint32_t rows_per_imcu) {
  const uint32_t imcu_rows = CeilDiv(rows, rows_per_imcu);
  const bool in_last_imcu_row = row / rows_per_imcu + 1 == imcu_rows;
  const uint32_t bottom =
      (in_last_imcu_row ? rows : imcu_rows * rows_per_imcu) - 1;
  const bool alone_in_second_imcu_row =
      row == rows_per_imcu && rows == rows_per_imcu + 1;
  const uint32_t top = alone_in_second_imcu_row ? row - 1 : 0;
  std::array<uint32_t, kSpan> around = {};
  for (uint32_t i = 0; i < kSpan; ++i) {
    around[i] = std::clamp(row + i, top + 2, bottom + 2) - 2;
  }
  return around;
}

std::span<const int8_t> EstimatedAc(const Progression::LowBits& low_bits) {
  return std::span(low_bits).subspan(1, kEstimated - 1);
}

}  // namespace

bool NeedsSmoothing(const Progression& progression,
                    std::span<const CoefficientPlane> planes) {
  if (!progression.has_every_component()) return false;
  bool inexact = false;
  for (size_t c = 0; c < planes.size(); ++c) {
    for (size_t k = 0; k < kEstimated; ++k) {
      if (planes[c].quantizers[kZigzag[k]] == 0) return false;
      inexact = inexact || (k > 0 && progression.low_bits(c)[k] != 0);
    }
  }
  return inexact;
}

void SmoothBlockRow(CoefficientPlane& plane, uint32_t block_row,
                    uint32_t block_rows, const Progression::LowBits& low_bits,
                    std::span<int16_t> out) {
  CopyTo(plane.Row(block_row), out);
  const bool dc_alone = std::ranges::all_of(
      EstimatedAc(low_bits),
      [](int8_t shift) { return shift == Progression::kUnknown; });
  const std::array<uint32_t, kSpan> around =
      RowsAround(block_row, block_rows, plane.rows_per_imcu);
  std::array<std::span<const int16_t>, kSpan> rows;
  for (size_t y = 0; y < kSpan; ++y) rows[y] = plane.Row(around[y]);

  Neighborhood dc = {};
  const auto slide_in = [&](uint32_t column) {
    const size_t start =
        plane.layout->BlockStart(std::min(column, plane.block_columns - 1));
    for (size_t y = 0; y < kSpan; ++y) {
      dc[y] = {dc[y][1], dc[y][2], dc[y][3], dc[y][4], rows[y][start]};
    }
  };
  for (const uint32_t column : {0U, 0U, 0U, 1U}) slide_in(column);
  for (uint32_t x = 0; x < plane.block_columns; ++x) {
    slide_in(x + 2);
    const std::span<int16_t> block = out.subspan(plane.layout->BlockStart(x));
    if (dc_alone) {
      SmoothBlock<true>(plane, dc, low_bits, block);
    } else {
      SmoothBlock<false>(plane, dc, low_bits, block);
    }
  }
}

}  // namespace sluice::jpeg
