// Planes in the caller's memory, the choice of a scale, and named color spaces.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/jpeg/scan_script.h"

namespace sluice::test {
namespace {

using ::testing::HasSubstr;

constexpr uint8_t kUntouched = 0xA5;

void ExpectPlanesInBuffers(const JpegSpec& spec, Scale scale, Random& random) {
  const auto file = BuildJpeg(spec).Bytes();
  Request request = {.want = Want::kPlanes, .scale = scale};
  const Recording lent = Decode(file, {.request = request});
  ASSERT_TRUE(lent.status.ok());
  ImageInfo info = lent.header.value();
  info.height = lent.height;
  std::vector<std::vector<uint8_t>> buffers(lent.planes.size());
  std::vector<std::vector<uint8_t>> expected(lent.planes.size());
  for (size_t c = 0; c < lent.planes.size(); ++c) {
    const Raster& plane = lent.planes[c];
    ASSERT_EQ(PlaneSize(info, request, c), (Size{plane.width, plane.height}));
    ASSERT_EQ(PlaneRowBytes(info, request, c), plane.row_bytes);
    if (random.OneIn(5)) continue;
    const size_t padding = random.Below(4);
    for (uint32_t y = 0; y < plane.height; ++y) {
      if (y > 0) expected[c].insert(expected[c].end(), padding, kUntouched);
      expected[c].insert(expected[c].end(), plane.row(y).begin(),
                         plane.row(y).end());
    }
    buffers[c].assign(expected[c].size(), kUntouched);
    request.planes[c] = {buffers[c],
                         padding == 0 ? 0 : plane.row_bytes + padding};
  }
  const Recording placed =
      Decode(file, {.request = request}, Chunking::Seeded(file.size()));
  EXPECT_EQ(placed.status.ToString(), "ok");
  EXPECT_TRUE(placed.planes == lent.planes);
  EXPECT_TRUE(buffers == expected);
}

TEST(RequestTest, PlanesOfEveryProcessFillBuffersOfTheAnnouncedSize) {
  for (uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto process = static_cast<Process>(random.Below(4));
    JpegSpec spec = RandomSpec(process, random.OneIn(4), 60, random);
    if (process == Process::kExtended) spec.precision = 12;
    if (seed % 8 == 0)
      spec = {.width = spec.width, .height = spec.height, .dnl = true};
    if (seed % 8 == 1) {
      spec = {.width = spec.width,
              .height = spec.height,
              .differential_frames = {{}}};
    }
    ExpectPlanesInBuffers(spec, kScales[random.Below(8)], random);
  }
}

TEST(RequestTest, RefusalsNameTheMember) {
  struct Case {
    Request request;
    Code code;
    const char* member;
  };
  // The picture is 32 x 24, so its chroma is 16 x 12.
  std::vector<uint8_t> memory(16 * 12 - 1);
  const PlaneBuffer small = {memory};
  const PlaneBuffer narrow = {memory, 15};
  const PlaneBuffer none;
  const Want planes = Want::kPlanes;
  for (const bool dnl : {false, true}) {
    const auto file = BuildJpeg({.dnl = dnl}).Bytes();
    for (const auto& [request, code, member] : std::vector<Case>{
             {{.want = planes, .planes = {none, small}},
              Code::kBufferTooSmall,
              "buffer of planes[1]"},
             {{.want = planes, .planes = {none, none, narrow}},
              Code::kBadRequest,
              "stride of planes[2]"},
             {{.want = planes, .planes = {none, none, none, small}},
              Code::kBadRequest,
              "planes"},
             {{.planes = {small}}, Code::kBadRequest, "want"},
             {{.format = PixelFormat::kCmyk8},
              Code::kOutputUnavailable,
              "format"},
             {{.scale = static_cast<Scale>(0x84)}, Code::kBadRequest, "scale"},
             {{.orient = true}, Code::kBadRequest, "orient "},
             {{.input_color = ColorSpace::kCmyk},
              Code::kOutputUnavailable,
              "input_color"},
             {{.input_color = ColorSpace::kGray},
              Code::kOutputUnavailable,
              "input_color"},
             {{.input_color = static_cast<ColorSpace>(99)},
              Code::kBadRequest,
              "input_color"}}) {
      const Status status = DecodeEveryWay(file, {.request = request}).status;
      EXPECT_EQ(status.code(), code) << member;
      EXPECT_THAT(status.message(), HasSubstr(member));
    }
  }
}

TEST(RequestTest, ScalesAndEighthsCorrespond) {
  for (uint32_t n = 1; n <= 8; ++n)
    EXPECT_EQ(Eighths(ScaleOfEighths(n).value()), n);
  for (const uint8_t denominator : {1, 2, 4, 8})
    EXPECT_EQ(Eighths(Scale{denominator}), 8 / denominator);
  EXPECT_FALSE(ScaleOfEighths(0));
  EXPECT_FALSE(ScaleOfEighths(9));
}

TEST(RequestTest, TheSmallestScaleIsJustLargeEnough) {
  const ImageInfo info = {.width = 1001, .height = 800};
  EXPECT_EQ(SmallestScale(info, {}), Scale::kEighth);
  EXPECT_EQ(SmallestScale(info, {376, 300}), Scale::kThreeEighths);
  EXPECT_EQ(SmallestScale(info, {377, 300}), Scale::kHalf);
  EXPECT_EQ(SmallestScale(info, {1, 601}), Scale::kSevenEighths);
  EXPECT_EQ(SmallestScale(info, {2000, 1}), Scale::kFull);
}

TEST(RequestTest, ANamedColorSpaceRemovesTheDoubt) {
  JpegFile file =
      BuildJpeg({.process = Process::kLossless, .sampling = {{}, {}, {}}});
  file.InsertAfter(marker::kSoi, BuildJpeg().pieces[1]);
  EXPECT_TRUE(Decode(file.Bytes()).FindWarning(Code::kAmbiguousColor));
  const Recording named =
      Decode(file.Bytes(), {.options = {.input_color = ColorSpace::kRgb}});
  EXPECT_FALSE(named.FindWarning(Code::kAmbiguousColor));
  EXPECT_EQ(named.pixels,
            Decode(file.Bytes(), {.request = {.format = PixelFormat::kStored8}})
                .pixels);
  const Recording refused =
      Decode(file.Bytes(), {.options = {.input_color = ColorSpace::kYcck}});
  EXPECT_EQ(refused.status.code(), Code::kOutputUnavailable);
  EXPECT_FALSE(refused.header);
}

}  // namespace
}  // namespace sluice::test
