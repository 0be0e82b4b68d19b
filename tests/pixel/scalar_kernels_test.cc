// The scalar kernels against the mathematics they stand for.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "decoder/pixel/kernels.h"
#include "decoder/pixel/scalar_idct.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

using ::testing::Each;
using ::testing::ElementsAre;

// T.81 A.3.3, sampled at `side` points, without the frequencies that these
// cannot show.
double IdealSample(const Block& block, int x, int y, int side = 8) {
  const auto wave = [side](int position, int frequency) {
    if (frequency >= side) return 0.0;
    return (frequency == 0 ? std::numbers::sqrt2 / 4 : 0.5) *
           std::cos((2 * position + 1) * frequency * std::numbers::pi /
                    (2 * side));
  };
  double sum = 0;
  for (int i = 0; i < 64; ++i) {
    sum += block[i] * wave(x, i % 8) * wave(y, i / 8);
  }
  return sum;
}

// The samples of `block`, which goes through the third place of a group.
template <typename Sample>
std::vector<int> Invert(const Block& block, IdctForm form,
                        uint16_t quantizer = 1) {
  const BlockLayout& layout = LayoutFor(form.side);
  std::vector<int16_t> group(layout.group_size);
  for (size_t i = 0; i < kBlockSize; ++i) {
    group[layout.BlockStart(2) + layout.natural[i]] = block[i];
  }
  Quantizers quantizers;
  quantizers.fill(quantizer);
  const size_t stride = kGroupBlocks * form.side;
  std::vector<Sample> rows(stride * form.side);
  ScalarIdct(group, quantizers, form, std::span(rows), stride);
  std::vector<int> samples(form.side * form.side);
  for (size_t i = 0; i < samples.size(); ++i) {
    samples[i] = rows[i / form.side * stride + 2 * form.side + i % form.side];
  }
  return samples;
}

// A reduced sample is the mean of those that it replaces.
void ExpectNearIdeal(const Block& block, const std::vector<int>& samples,
                     int side, int center) {
  const int span = 8 / side;
  for (int i = 0; i < side * side; ++i) {
    double sum = 0;
    for (int j = 0; j < span * span; ++j) {
      sum += IdealSample(block, i % side * span + j % span,
                         i / side * span + j / span);
    }
    EXPECT_NEAR(samples[i],
                std::clamp(center + sum / (span * span), 0.0, 2.0 * center - 1),
                1.0)
        << "side " << side;
  }
}

TEST(ScalarIdct, IsWithinOneOfTheDefinitionAtEverySize) {
  Random random(7);
  for (int round = 0; round < 20; ++round) {
    Block block = {};
    for (int16_t& value : block) {
      value = static_cast<int16_t>(random.Between(-60, 60));
    }
    for (const int side : {8, 4, 2, 1}) {
      const auto size = static_cast<size_t>(side);
      ExpectNearIdeal(block, Invert<uint8_t>(block, {.side = size}), side, 128);
      ExpectNearIdeal(block,
                      Invert<uint16_t>(block, {.side = size, .precision = 12}),
                      side, 2048);
    }
  }
}

TEST(ScalarIdct, OtherSizesSampleTheDefinitionAtTwelveBits) {
  Random random(8);
  for (int round = 0; round < 20; ++round) {
    Block block = {};
    for (int16_t& value : block)
      value = static_cast<int16_t>(random.Between(-300, 300));
    for (const int side : {3, 5, 6, 7, 10, 12, 14}) {
      const std::vector<int> samples = Invert<uint16_t>(
          block, {.side = static_cast<size_t>(side), .precision = 12});
      for (int i = 0; i < side * side; ++i) {
        EXPECT_NEAR(samples[i],
                    2048 + IdealSample(block, i % side, i / side, side), 1.0)
            << "side " << side;
      }
    }
  }
}

// The system's libjpeg-turbo may lack 12 bits. These sums of each sample times
// its place, counted from one, are those of version 3.2.0.
TEST(ScalarIdct, TwelveBitsEqualLibjpegTurboAtScaledSizes) {
  Block block = {};
  for (int i = 0; i < 64; ++i)
    block[i] = static_cast<int16_t>(i * i * 37 % 601 - 300);
  const std::vector<std::pair<size_t, int>> sums = {
      {2, 20008},   {3, 89980},     {4, 271116},    {5, 648779},   {6, 1328908},
      {7, 2443677}, {10, 10070344}, {12, 20814578}, {14, 38485905}};
  for (const auto& [side, expected] : sums) {
    int sum = 0;
    int place = 0;
    for (const int sample :
         Invert<uint16_t>(block, {.side = side, .precision = 12}))
      sum += ++place * sample;
    EXPECT_EQ(sum, expected) << "side " << side;
  }
}

TEST(ScalarIdct, DifferencesAreNeitherShiftedNorClamped) {
  EXPECT_THAT(Invert<uint16_t>({-8 * 200}, {.differential = true}),
              Each(65536 - 200));
}

TEST(ScalarIdct, OutOfRangeProductsWrapAndSamplesSaturate) {
  EXPECT_THAT(Invert<uint8_t>({30000}, {}), Each(255));
  EXPECT_THAT(Invert<uint8_t>({-30000}, {}), Each(0));
  // 257 * 256 is 256 modulo 2^16, and a DC term of 256 is a level of 32.
  EXPECT_THAT(Invert<uint8_t>({257}, {}, 256), Each(128 + 32));
}

TEST(ScalarUpsample, WeighsThreeToOneAndRepeatsEdges) {
  const std::vector<uint8_t> near = {0, 100, 202};
  const std::vector<uint8_t> far = {40, 40, 40};
  std::vector<uint8_t> out(6);
  kScalarKernels.upsample.h2v1(near, out);
  EXPECT_THAT(out, ElementsAre(0, 25, 75, 126, 176, 202));
  // The column sums are 40, 340 and 646.
  kScalarKernels.upsample.h2v2(near, far, out);
  EXPECT_THAT(out, ElementsAre(10, 29, 66, 104, 142, 161));
  out.resize(3);
  kScalarKernels.upsample.h1v2(near, far, false, out);
  EXPECT_THAT(out, ElementsAre(10, 85, 161));
  kScalarKernels.upsample.h1v2(near, far, true, out);
  EXPECT_THAT(out, ElementsAre(10, 85, 162));
}

TEST(ScalarUpsample, RepeatsEachSample) {
  // Nineteen samples are a whole run and a rest.
  const std::vector<uint8_t> in = Random(9).Bytes(19);
  for (size_t factor = 2; factor <= 4; ++factor) {
    std::vector<uint8_t> out(factor * in.size());
    kScalarKernels.upsample.repeat(in, factor, out);
    for (size_t x = 0; x < out.size(); ++x) EXPECT_EQ(out[x], in[x / factor]);
  }
}

}  // namespace
}  // namespace sluice::test
