// Holds the scalar kernels of rewrite/pixel to the formulas of the standards,
// and every vector target that this CPU runs to the scalar kernels. It is free
// of GoogleTest, so that it also runs under MSan and on other architectures.

#include "rewrite/pixel/kernels.h"

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <numbers>
#include <string>
#include <vector>

#include "rewrite/pixel/portable_math.h"
#include "tests/support/random.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

using rewrite::kScalarPixelKernels;
using rewrite::PixelKernels;
using Samples = std::vector<uint8_t>;
using Floats = std::vector<float>;

// Half the time they are only black and white, which gives the largest results.
Samples RandomSamples(Random& random, size_t count) {
  Samples samples = random.Bytes(count);
  if (random.OneIn(2)) {
    for (uint8_t& sample : samples) sample = sample < 128 ? 0 : 255;
  }
  return samples;
}

Floats RandomFloats(Random& random, size_t count) {
  Floats floats(count);
  for (float& each : floats)
    each = static_cast<float>(random.Between(-9999, 9999)) / 37;
  return floats;
}

// This is T.81 A.3.3.
double IdealCoefficient(const Samples& block, size_t u, size_t v) {
  const auto basis = [](size_t frequency, size_t x) {
    const double angle =
        static_cast<double>((2 * x + 1) * frequency) * std::numbers::pi / 16;
    return std::cos(angle) / (frequency == 0 ? std::sqrt(8) : 2);
  };
  double sum = 0;
  for (size_t i = 0; i < 64; ++i)
    sum += (block[i] - 128) * basis(u, i % 8) * basis(v, i / 8);
  return sum;
}

void CheckScalarKernels(Random& random) {
  const Samples block = RandomSamples(random, 64);
  const auto quantizer = random.Pick<uint16_t>({1, 1, 3, 16, 255});
  rewrite::Reciprocals reciprocals = {};
  reciprocals.fill(rewrite::ReciprocalOf(quantizer));
  std::vector<int16_t> coefficients(64);
  kScalarPixelKernels.fdct(block, 8, reciprocals, coefficients);
  for (size_t i = 0; i < 64; ++i) {
    // Rounding to eighths comes first, and may add half of one.
    const double error =
        coefficients[i] * quantizer - IdealCoefficient(block, i % 8, i / 8);
    Require(std::abs(error) < quantizer / 2.0 + 0.063,
            "a coefficient is not the nearest to T.81's");
  }

  // These are the formulas of T.871 section 7.
  Samples out(3);
  const std::span<uint8_t> all = out;
  kScalarPixelKernels.rgb_to_ycbcr(block, all.first(1), all.subspan(1, 1),
                                   all.last(1));
  const double luma = 0.299 * block[0] + 0.587 * block[1] + 0.114 * block[2];
  Require(std::abs(out[0] - luma) < 0.51 &&
              std::abs(out[1] - 128 - (block[2] - luma) / 1.772) < 0.51 &&
              std::abs(out[2] - 128 - (block[0] - luma) / 1.402) < 0.51,
          "a color is not the nearest to T.871's");

  const double x = random.Between(-4000, 4000) / 997.0;
  Require(std::abs(rewrite::SinPi(x) - std::sin(std::numbers::pi * x)) < 1e-9,
          "a sine is wrong");
  const double base = random.Between(1, 4000) / 997.0;
  Require(std::abs(rewrite::Power(base, x) / std::pow(base, x) - 1) < 1e-8,
          "a power is wrong");
}

// Runs every kernel on the input that `seed` stands for, and digests the
// results. Each buffer has its exact size, so that an overrun is seen.
std::vector<uint64_t> DigestsOf(const PixelKernels& kernels, uint64_t seed) {
  Random random(seed);
  std::vector<uint64_t> digests;
  const auto add = [&digests](const auto& values) {
    digests.push_back(Digest(AsBytes(std::span(values))));
  };
  const size_t width = random.Between(1, 100);

  Samples luma(width);
  Samples cb(width);
  Samples cr(width);
  kernels.rgb_to_ycbcr(RandomSamples(random, 3 * width), luma, cb, cr);
  for (const Samples& plane : {luma, cb, cr}) add(plane);

  kernels.split(RandomSamples(random, 3 * width), luma, cb, cr);
  for (const Samples& plane : {luma, cb, cr}) add(plane);

  const Samples upper = RandomSamples(random, 2 * width);
  kernels.downsample(upper, RandomSamples(random, 2 * width), luma);
  add(luma);

  rewrite::Reciprocals reciprocals = {};
  for (float& each : reciprocals)
    each = 1 / static_cast<float>(random.Pick({1, 2, 7, 255}));
  std::vector<int16_t> blocks(width % 5 * 64);
  const size_t stride = 40 + width;
  kernels.fdct(RandomSamples(random, 7 * stride + blocks.size() / 8), stride,
               reciprocals, blocks);
  add(blocks);

  Floats sums(width);
  kernels.widen(cb, sums);
  kernels.add_weighted(RandomFloats(random, width), -0.137F, sums);
  add(sums);

  const size_t channels = random.Pick({1, 3, 4});
  const size_t spare = channels == 3 ? 1 : 0;
  const size_t taps = rewrite::kFilterLanes * random.Between(1, 6);
  std::vector<uint32_t> starts(width);
  for (uint32_t& start : starts) start = random.Between(0, 9);
  const Floats weights = RandomFloats(random, width * taps);
  Floats filtered(width * channels + spare);
  kernels.filter(RandomFloats(random, (9 + taps) * channels + spare), channels,
                 {starts, weights, taps}, filtered);
  filtered.resize(width * channels);
  add(filtered);
  return digests;
}

}  // namespace
}  // namespace sluice::test

int main() {
  namespace test = sluice::test;
  using sluice::CpuLevel;
  test::Random random(1);
  for (int i = 0; i < 300; ++i) test::CheckScalarKernels(random);
  int compared = 0;
  for (const CpuLevel level : {CpuLevel::kVector128Basic, CpuLevel::kVector128,
                               CpuLevel::kVector256}) {
    const test::PixelKernels& kernels = sluice::rewrite::PixelKernelsFor(level);
    if (kernels.level != level) continue;
    for (uint64_t seed = 0; seed < 1000; ++seed) {
      test::Require(
          test::DigestsOf(kernels, seed) ==
              test::DigestsOf(test::kScalarPixelKernels, seed),
          "a vector kernel differs with seed " + std::to_string(seed));
    }
    std::printf("CPU level %d: same as scalar\n", static_cast<int>(level));
    ++compared;
  }
  // Every supported CPU has a vector target.
  return compared > 0 ? 0 : 1;
}
