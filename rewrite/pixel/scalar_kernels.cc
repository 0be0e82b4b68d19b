// The forward DCT is two products with the basis. Down the columns, even
// frequencies see only the sums of mirrored rows, and odd ones only their
// differences, which halves the work. Along the rows the plain product is
// taken, because a vector then holds the eight frequencies and needs no
// shuffle.

#include <array>
#include <bit>

#include "rewrite/pixel/kernel_constants.h"
#include "rewrite/pixel/kernels.h"

namespace sluice::rewrite {
namespace {

void ScalarRgbToYCbCr(Bytes rgb, std::span<uint8_t> luma, std::span<uint8_t> cb,
                      std::span<uint8_t> cr) {
  for (size_t x = 0; x < luma.size(); ++x) {
    const Bytes pixel = rgb.subspan(3 * x, 3);
    const auto mix = [pixel](const ColorWeights& weights) {
      return static_cast<uint8_t>((weights.red * pixel[0] +
                                   weights.green * pixel[1] +
                                   weights.blue * pixel[2] + weights.offset) >>
                                  16);
    };
    luma[x] = mix(kLumaWeights);
    cb[x] = mix(kCbWeights);
    cr[x] = mix(kCrWeights);
  }
}

void ScalarSplit(Bytes pixels, std::span<uint8_t> first,
                 std::span<uint8_t> second, std::span<uint8_t> third) {
  for (size_t x = 0; x < first.size(); ++x) {
    first[x] = pixels[3 * x];
    second[x] = pixels[3 * x + 1];
    third[x] = pixels[3 * x + 2];
  }
}

void ScalarDownsample(Bytes upper, Bytes lower, std::span<uint8_t> out) {
  for (size_t x = 0; x < out.size(); ++x) {
    const size_t sum =
        upper[2 * x] + upper[2 * x + 1] + lower[2 * x] + lower[2 * x + 1];
    out[x] = static_cast<uint8_t>((sum + 1 + x % 2) / 4);
  }
}

// Returns frequency `v` of the column that `samples` starts with.
float ColumnFrequency(Bytes samples, size_t stride, size_t v) {
  float sum = 0;
  for (size_t y = 0; y < kBlockSide / 2; ++y) {
    const int top = samples[y * stride];
    const int bottom = samples[(7 - y) * stride];
    const int folded = v % 2 == 0 ? top + bottom - 256 : top - bottom;
    sum += static_cast<float>(folded) * kDctBasis[8 * y + v];
  }
  return sum;
}

void ScalarFdct(Bytes samples, size_t stride, const Reciprocals& reciprocals,
                std::span<int16_t> blocks) {
  for (size_t row = 0; row < blocks.size() / kBlockSide; ++row) {
    const size_t left = row / 8 * kBlockSide;
    const size_t v = row % 8;
    std::array<float, kBlockSide> sums = {};
    for (size_t x = 0; x < kBlockSide; ++x) {
      const float column =
          ColumnFrequency(samples.subspan(left + x), stride, v);
      for (size_t u = 0; u < kBlockSide; ++u)
        sums[u] += column * kDctBasis[8 * x + u];
    }
    for (size_t u = 0; u < kBlockSide; ++u) {
      const float eighths = (sums[u] + kEighthRounder) - kEighthRounder;
      const float rounded = eighths * reciprocals[8 * v + u] + kRounder;
      blocks[8 * row + u] =
          static_cast<int16_t>(std::bit_cast<int32_t>(rounded) - kRounderBits);
    }
  }
}

void ScalarWiden(Bytes samples, std::span<float> out) {
  for (size_t i = 0; i < samples.size(); ++i) out[i] = samples[i];
}

void ScalarAddWeighted(std::span<const float> row, float weight,
                       std::span<float> sums) {
  for (size_t i = 0; i < row.size(); ++i) sums[i] += row[i] * weight;
}

// Every fourth tap goes to the same partial sum, as in a vector's lanes.
void ScalarFilter(std::span<const float> row, size_t channels,
                  const RowFilter& filter, std::span<float> out) {
  for (size_t i = 0; i < filter.starts.size() * channels; ++i) {
    const size_t x = i / channels;
    const size_t first = filter.starts[x] * channels + i % channels;
    std::array<float, kFilterLanes> sums = {};
    for (size_t tap = 0; tap < filter.taps; ++tap) {
      sums[tap % kFilterLanes] +=
          row[first + tap * channels] * filter.weights[x * filter.taps + tap];
    }
    out[i] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
  }
}

}  // namespace

constinit const PixelKernels kScalarPixelKernels = {
    .level = CpuLevel::kScalar,
    .rgb_to_ycbcr = ScalarRgbToYCbCr,
    .split = ScalarSplit,
    .downsample = ScalarDownsample,
    .fdct = ScalarFdct,
    .widen = ScalarWiden,
    .add_weighted = ScalarAddWeighted,
    .filter = ScalarFilter,
};

}  // namespace sluice::rewrite
