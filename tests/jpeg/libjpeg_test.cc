// Seeded comparisons with libjpeg-turbo, on sound and on damaged files.

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/jpeg/scan_script.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

JpegSpec RandomDctSpec(Random& random, int largest_side) {
  const Process process =
      random.Pick({Process::kBaseline, Process::kExtended,
                   Process::kProgressive, Process::kProgressive});
  const bool arithmetic = random.OneIn(3);
  return RandomSpec(process, arithmetic, largest_side, random);
}

Request RandomPixelRequest(Random& random) {
  return {.format = kLibjpegFormats[random.Below(kLibjpegFormats.size())],
          .scale = random.OneIn(4) ? Scale::kFull : kScales[random.Below(8)],
          .fancy_upsampling = !random.OneIn(3),
          .block_smoothing = !random.OneIn(3)};
}

Recording ExpectSamePixels(std::span<const uint8_t> file,
                           const DecodeSetup& setup = {}) {
  const LibjpegResult theirs = DecodeWithLibjpeg(file, setup.request);
  Recording ours = Decode(file, setup, Chunking::Seeded(file.size()));
  EXPECT_EQ(theirs.error, "");
  EXPECT_EQ(ours.status.ToString(), "ok");
  EXPECT_EQ(Difference(ours.pixels, theirs.pixels), "");
  return ours;
}

TEST(LibjpegTest, PixelsAreEqualForAnyLayoutFormatAndScale) {
  for (uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const JpegSpec spec = RandomDctSpec(random, random.Pick({5, 40, 40, 150}));
    DecodeSetup setup = {.request = RandomPixelRequest(random)};
    setup.options.strict = true;
    if (random.OneIn(3)) setup.options.max_cpu_level = CpuLevel::kScalar;
    if (random.OneIn(2)) setup.buffer_padding = random.Below(9);
    ExpectSamePixels(BuildJpeg(spec).Bytes(), setup);
  }
}

TEST(LibjpegTest, EveryScaleIsEqualForEachSamplingAndOddSizes) {
  Random random(1);
  for (const Sampling luma : {Sampling{1, 1},
                              {2, 1},
                              {1, 2},
                              {2, 2},
                              {3, 1},
                              {1, 3},
                              {3, 2},
                              {4, 1},
                              {1, 4},
                              {4, 2},
                              {2, 4},
                              {4, 4}}) {
    for (const int width : {1, 5, 33, 167}) {
      const int height = 1 + 2 * random.Between(0, 35);
      const auto file = BuildJpeg({.width = width,
                                   .height = height,
                                   .sampling = {luma, {}, {}},
                                   .quantizer = 2})
                            .Bytes();
      for (const Scale scale : kScales) {
        for (const bool fancy : {true, false}) {
          SCOPED_TRACE(::testing::Message()
                       << luma.horizontal << "x" << luma.vertical << " "
                       << width << "x" << height << " " << Eighths(scale)
                       << "/8 " << fancy);
          ExpectSamePixels(file, {.request = {.format = PixelFormat::kRgb8,
                                              .scale = scale,
                                              .fancy_upsampling = fancy}});
        }
      }
    }
  }
}

TEST(LibjpegTest, RegionsAndPreviewsAreEqualAtAnyScale) {
  for (uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto file = BuildJpeg(RandomDctSpec(random, 150)).Bytes();
    Request request = RandomPixelRequest(random);
    const Raster whole = DecodeWithLibjpeg(file, request).pixels;
    const auto draw = [&](uint32_t bound) {
      return static_cast<uint32_t>(random.Below(bound));
    };
    Region region = {draw(whole.width), draw(whole.height)};
    region.width = 1 + draw(whole.width - region.x);
    region.height = 1 + draw(whole.height - region.y);
    request.region = region;
    const Recording ours =
        Decode(file, {.request = request, .preview_at = file.size() * 3 / 4});
    const size_t size = whole.row_bytes / whole.width;
    std::vector<uint8_t> expected;
    for (uint32_t y = region.y; y < region.y + region.height; ++y) {
      const auto part =
          whole.row(y).subspan(region.x * size, region.width * size);
      expected.insert(expected.end(), part.begin(), part.end());
    }
    EXPECT_TRUE(ours.pixels.bytes == expected);
    if (ours.preview.height != 0) EXPECT_EQ(ours.preview.height, region.height);
  }
}

TEST(LibjpegTest, ANamedColorSpaceIsConvertedAlike) {
  using enum ColorSpace;
  for (const ColorSpace space : {kRgb, kYCbCr, kCmyk, kYcck}) {
    const bool inks = space == kCmyk || space == kYcck;
    JpegSpec spec = {.identifiers = {'R', 'G', 'B'}, .jfif = space == kRgb};
    if (inks) spec = {.sampling = {{2, 2}, {}, {}, {2, 2}}};
    const auto file = BuildJpeg(spec).Bytes();
    const PixelFormat format = inks ? PixelFormat::kCmyk8 : PixelFormat::kRgb8;
    const Recording late = ExpectSamePixels(
        file, {.request = {.format = format, .input_color = space}});
    EXPECT_NE(late.header.value().color_space, space);
    const Recording early = DecodeEveryWay(
        file,
        {.options = {.input_color = space}, .request = {.format = format}});
    EXPECT_EQ(early.header.value().color_space, space);
    EXPECT_EQ(Difference(early.pixels, late.pixels), "");
  }
}

// Vector kernels take their pixels in groups, with a path for what is left.
TEST(LibjpegTest, PixelsAreEqualAtEveryWidth) {
  for (int width = 1; width <= 140 && !HasFailure(); ++width) {
    for (const Sampling luma : {Sampling{2, 2}, {2, 1}, {1, 2}, {1, 1}}) {
      SCOPED_TRACE(width);
      ExpectSamePixels(BuildJpeg({.width = width,
                                  .height = 1 + width % 19,
                                  .sampling = {luma, {}, {}}})
                           .Bytes());
    }
  }
}

TEST(LibjpegTest, PlanesAndCoefficientsAreEqual) {
  for (uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto file = BuildJpeg(RandomDctSpec(random, 70)).Bytes();
    for (const Want want : {Want::kPlanes, Want::kCoefficients}) {
      const LibjpegResult theirs = DecodeWithLibjpeg(file, {.want = want});
      const Recording ours = Decode(file, {.request = {.want = want}});
      ASSERT_EQ(theirs.error, "");
      EXPECT_TRUE(ours.planes == theirs.planes);
      EXPECT_TRUE(ours.coefficients == theirs.coefficients);
    }
  }
}

TEST(LibjpegTest, ColorSpaceFollowsTheSameHints) {
  const std::vector<uint8_t> letters = {'R', 'G', 'B'};
  for (const bool jfif : {false, true}) {
    for (const int transform : {-1, 0, 1}) {
      for (const auto& identifiers : {letters, {1, 2, 3}, {0, 7, 200}}) {
        JpegFile file = BuildJpeg({.identifiers = identifiers, .jfif = jfif});
        if (transform >= 0)
          file.InsertBefore(marker::kDqt, AdobePiece(transform));
        SCOPED_TRACE(::testing::Message() << jfif << " " << transform);
        ExpectSamePixels(file.Bytes());
      }
    }
  }
}

TEST(LibjpegTest, FourComponentsAreEqual) {
  for (const uint8_t transform : {0, 2}) {
    ExpectSamePixels(BuildJpeg({.sampling = {{2, 2}, {}, {}, {2, 2}}})
                         .InsertAfter(marker::kSoi, AdobePiece(transform))
                         .Bytes(),
                     {.options = {.inverted_cmyk = false},
                      .request = {.format = PixelFormat::kCmyk8}});
  }
}

// One end-of-band run covers at most 32767 blocks.
TEST(LibjpegTest, LongestEndOfBandRunIsEqual) {
  const JpegSpec spec = {.width = 1600,
                         .height = 1400,
                         .process = Process::kProgressive,
                         .sampling = {{}}};
  SamplePlane plane(spec.width, spec.height, 90);
  plane.Set(1590, 1390, 255);
  ExpectSamePixels(BuildJpeg(spec, {plane}).Bytes(),
                   {.request = {.format = PixelFormat::kGray8}});
}

// Version 2.1.5 smooths the edges of tall or narrow components differently from
// version 3, which Sluice follows. These layouts have neither.
JpegSpec SmoothableSpec(Random& random, bool arithmetic) {
  JpegSpec spec = {.width = random.Between(40, 70),
                   .height = random.Between(20, 50),
                   .process = Process::kProgressive,
                   .arithmetic = arithmetic,
                   .sampling = {{random.Between(1, 2), 1}, {}, {}},
                   .quantizer = random.Pick({2, 6, 16}),
                   .seed = random.Next()};
  if (random.OneIn(2)) spec.scans = RandomScans(spec, random);
  return spec;
}

TEST(LibjpegTest, IncompleteProgressionIsSmoothedAlike) {
  for (uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    JpegFile file = BuildJpeg(SmoothableSpec(random, seed % 3 == 0));
    const size_t last = random.Below(file.Count(marker::kSos));
    file.pieces.resize(file.IndexOf(marker::kSos, last) + 1);
    file.pieces.push_back({marker::kEoi});
    ExpectSamePixels(file.Bytes(), {.request = RandomPixelRequest(random)});
  }
}

TEST(LibjpegTest, CutFilesAreRecoveredAlike) {
  int compared = 0;
  for (uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    JpegFile file = BuildJpeg(
        seed % 2 == 0 ? RandomSpec(Process::kBaseline, false, 60, random)
                      : SmoothableSpec(random, false));
    const size_t last = random.Below(file.Count(marker::kSos));
    file.pieces.resize(file.IndexOf(marker::kSos, last) + 1);
    std::vector<uint8_t>& data = file.pieces.back().tail;
    data.resize(random.Below(data.size()));
    if (random.OneIn(2)) file.pieces.push_back({marker::kEoi});
    if (!HasExactPixels(file.Bytes())) continue;
    ExpectSamePixels(file.Bytes());
    ++compared;
  }
  EXPECT_GT(compared, 250);
}

// Renumbers, drops or repeats a restart marker, or drops what precedes it.
void DamageRestart(std::vector<uint8_t>& data, Random& random) {
  const std::vector<uint8_t> restart = {
      0xFF, static_cast<uint8_t>(marker::kRst0 + random.Below(5))};
  const auto at =
      std::search(data.begin(), data.end(), restart.begin(), restart.end());
  ASSERT_TRUE(at != data.end());
  switch (random.Below(4)) {
    case 0:
      at[1] = marker::kRst0 + (at[1] + random.Between(1, 7)) % 8;
      break;
    case 1:
      data.erase(at, at + 2);
      break;
    case 2:
      data.insert(at, restart.begin(), restart.end());
      break;
    default:
      data.erase(at - random.Between(1, std::min<int>(at - data.begin(), 30)),
                 at);
  }
}

TEST(LibjpegTest, RestartDamageIsRecoveredAlike) {
  int compared = 0;
  for (uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    JpegSpec spec = SmoothableSpec(random, false);
    spec.restart_interval = 1 + static_cast<int>(seed % 4 == 0);
    spec.height += 16;
    if (seed % 2 == 0) {
      spec.process = Process::kBaseline;
      spec.scans = {};
    }
    JpegFile file = BuildJpeg(spec);
    DamageRestart(
        file.Find(marker::kSos, random.Below(file.Count(marker::kSos))).tail,
        random);
    if (!HasExactPixels(file.Bytes())) continue;
    const Recording ours = ExpectSamePixels(file.Bytes());
    if (DecodeWithLibjpeg(file.Bytes()).warnings > 0) {
      EXPECT_GT(ours.summary.warnings, 0U);
    }
    ++compared;
  }
  EXPECT_GT(compared, 250);
}

}  // namespace
}  // namespace sluice::test
