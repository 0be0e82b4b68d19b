// Limits, the allocator and the allow-list.

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/decoder/samples.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/decode.h"

namespace sluice::test {
namespace {

Recording DecodeUnder(std::span<const uint8_t> file, const Limits& limits) {
  return DecodeEveryWay(file, {.options = {.limits = limits}});
}

// `limits` lets the file pass at `needed`, and refuses it at one less with a
// message that names the value and the limit, and no flag of the command.
void ExpectBoundary(std::span<const uint8_t> file, uint64_t needed,
                    Limits (*limits)(uint64_t), Code code,
                    const std::string& limit) {
  EXPECT_EQ(DecodeUnder(file, limits(needed)).status.ToString(), "ok");
  const Status status = DecodeUnder(file, limits(needed - 1)).status;
  EXPECT_EQ(status.kind(), StatusKind::kLimit) << limit;
  EXPECT_EQ(status.code(), code) << limit;
  for (const std::string& word : {limit, std::to_string(needed - 1)}) {
    EXPECT_NE(status.message().find(word), std::string::npos)
        << status.message();
  }
  EXPECT_EQ(status.message().find("--"), std::string::npos);
}

TEST(LimitsTest, PixelsMemoryInputAndWorkBiteExactly) {
  for (const auto& [name, file] : Samples()) {
    SCOPED_TRACE(name);
    const Recording free = Decode(file);
    ExpectBoundary(
        file, uint64_t{free.pixels.width} * free.pixels.height,
        [](uint64_t n) { return Limits{.max_pixels = n}; }, Code::kPixelLimit,
        "pixel limit");
    ExpectBoundary(
        file, free.summary.peak_memory,
        [](uint64_t n) { return Limits{.max_memory = n}; }, Code::kMemoryLimit,
        "memory limit");
    ExpectBoundary(
        file, file.size(), [](uint64_t n) { return Limits{.max_input = n}; },
        Code::kInputLimit, "input limit");
    ExpectBoundary(
        file, free.summary.work,
        [](uint64_t n) { return Limits{.max_work = n}; }, Code::kWorkLimit,
        "work limit");
  }
}

TEST(LimitsTest, ScansAndMetadataBiteExactly) {
  JpegFile file = BuildJpeg({.process = Process::kProgressive});
  ExpectBoundary(
      file.Bytes(), file.Count(marker::kSos),
      [](uint64_t n) { return Limits{.max_scans = n}; }, Code::kScanLimit,
      "scan limit");
  for (int i = 0; i < 3; ++i) {
    file.InsertBefore(marker::kDqt,
                      TextPiece(marker::kCom, std::string(1000, 'x')));
  }
  // Each segment counts whole, with its marker and length.
  ExpectBoundary(
      file.RemoveAll(marker::kApp0).Bytes(), 3 * 1004,
      [](uint64_t n) { return Limits{.max_metadata = n}; },
      Code::kMetadataLimit, "metadata limit");
}

TEST(LimitsTest, AHugePictureIsRefusedBeforeItCostsMemory) {
  const auto attempt = [](int side, const Limits& limits) {
    CountingAllocator allocator;
    Recording result =
        Decode(BuildJpeg({.process = Process::kProgressive})
                   .SetFrameSize(side, side)
                   .Bytes(),
               {.options = {.limits = limits, .allocator = &allocator}});
    EXPECT_LT(allocator.peak_bytes(), 1U << 20);
    return result;
  };
  const Recording too_many = attempt(16385, {});
  EXPECT_EQ(too_many.status.code(), Code::kPixelLimit);
  EXPECT_FALSE(too_many.header.has_value());
  EXPECT_EQ(attempt(8000, {.max_memory = 150 << 20}).status.code(),
            Code::kMemoryLimit);
}

TEST(LimitsTest, AProvisionalHeightIsHeldToTheLimitRowByRow) {
  for (const int height : {0, 65535}) {
    const auto file = BuildJpeg({.height = 160, .dnl = true})
                          .SetFrameSize(32, height)
                          .Bytes();
    EXPECT_EQ(DecodeUnder(file, {.max_pixels = 32 * 160}).pixels.height, 160U);
    const Recording refused = DecodeUnder(file, {.max_pixels = 32 * 64});
    EXPECT_EQ(refused.status.code(), Code::kPixelLimit);
    EXPECT_LE(refused.pixels.height, 64U);
  }
}

TEST(LimitsTest, EveryAllocationMayFail) {
  for (const auto& [name, file] : Samples()) {
    for (const Want want : {Want::kPixels, Want::kPlanes, Want::kValidation}) {
      const auto decode = [&, bytes = file](CountingAllocator& allocator) {
        return Decode(bytes, {.options = {.allocator = &allocator},
                              .request = {.want = want},
                              .preview_at = bytes.size() - 2});
      };
      CountingAllocator counted;
      ASSERT_EQ(decode(counted).status.ToString(), "ok") << name;
      ASSERT_GT(counted.requests(), 0U);
      EXPECT_EQ(counted.live_blocks(), 0U) << name;
      for (size_t i = 0; i < counted.requests(); ++i) {
        CountingAllocator failing(i);
        EXPECT_EQ(decode(failing).status.kind(), StatusKind::kOutOfMemory)
            << name << " " << i;
        EXPECT_EQ(failing.live_blocks(), 0U) << name << " " << i;
      }
    }
  }
}

TEST(LimitsTest, OneScanNeedsMemoryForItsWidthAlone) {
  for (JpegSpec spec : std::vector<JpegSpec>{{},
                                             {.arithmetic = true},
                                             {.process = Process::kLossless},
                                             {.dnl = true}}) {
    const auto peak = [&](int width, int height) {
      spec.width = width;
      spec.height = height;
      CountingAllocator allocator;
      const Recording result = Decode(BuildJpeg(spec).Bytes(),
                                      {.options = {.allocator = &allocator}});
      EXPECT_EQ(result.status.ToString(), "ok");
      EXPECT_LE(allocator.peak_bytes(), result.summary.peak_memory);
      return allocator.peak_bytes();
    };
    const size_t small = peak(64, 48);
    EXPECT_EQ(peak(64, 2000), small);
    // A few rows of MCUs, as coefficients, samples and pixels.
    EXPECT_LT(peak(2064, 48), small + 2000 * 400);
  }
}

TEST(LimitsTest, AFeatureThatIsOffStopsItsOwnFilesOnly) {
  const struct {
    Feature feature;
    JpegSpec spec;
  } cases[] = {
      {Feature::kProgressive, {.process = Process::kProgressive}},
      {Feature::kArithmetic, {.arithmetic = true}},
      {Feature::kTwelveBit, {.precision = 12}},
      {Feature::kLossless, {.precision = 12, .process = Process::kLossless}},
      {Feature::kHierarchical, {.differential_frames = {{Process::kExtended}}}},
  };
  for (const auto& [needed, spec] : cases) {
    const auto file = BuildJpeg(spec).Bytes();
    const auto status = [&](FeatureSet features) {
      return Decode(file, {.options = {.features = features}}).status;
    };
    EXPECT_EQ(status({Feature::kJpegContainer, needed}).ToString(), "ok");
    EXPECT_EQ(status(FeatureSet::Web()).ok(), needed == Feature::kProgressive);
    for (const Feature off : {needed, Feature::kJpegContainer}) {
      EXPECT_EQ(status(FeatureSet::All().Without(off)).code(),
                Code::kFeatureDisabled);
      EXPECT_EQ(status(FeatureSet::All().Without(off)).kind(),
                StatusKind::kUnsupported);
    }
  }
}

TEST(LimitsTest, ALaterFrameCannotBringInAFeatureThatIsOff) {
  const Recording result = Decode(
      BuildJpeg({.differential_frames = {{Process::kLossless}}}).Bytes(),
      {.options = {.features = FeatureSet::All().Without(Feature::kLossless)}});
  EXPECT_TRUE(result.status.code() == Code::kFeatureDisabled ||
              result.FindWarning(Code::kFeatureDisabled));
}

}  // namespace
}  // namespace sluice::test
