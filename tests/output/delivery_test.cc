// Where rows go and when: buffers, orientation, scale, regions and events.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <tuple>

#include "tests/output/output_rig.h"

namespace sluice::test {
namespace {

using enum PixelFormat;
using ::testing::ElementsAre;

constexpr uint8_t kUntouched = 0xA5;

StoredPicture GrayPicture(Size size) {
  return RandomPicture(ColorSpace::kGray, 1, 8, size);
}

std::vector<std::string_view> Callbacks(const OutputRig& rig) {
  std::vector<std::string_view> names;
  for (const Event& event : rig.recording().events)
    names.push_back(event.callback);
  return names;
}

// A picture of `size` whose pixel (x, y) is `source(x, y, component)`.
template <typename Source>
StoredPicture Derive(const StoredPicture& from, Size size, Source source) {
  StoredPicture to = {from.info, {}};
  to.info.width = size.width;
  to.info.height = size.height;
  to.info.orientation = Orientation::kUpright;
  for (uint32_t y = 0; y < size.height; ++y) {
    for (uint32_t x = 0; x < size.width; ++x) {
      for (int c = 0; c < from.info.component_count; ++c)
        to.samples.push_back(source(x, y, c));
    }
  }
  return to;
}

StoredPicture Cropped(const StoredPicture& from, const Region& region) {
  const Size size = {std::min(region.width, from.info.width - region.x),
                     std::min(region.height, from.info.height - region.y)};
  return Derive(from, size, [&](auto x, auto y, int c) {
    return from.at(region.x + x, region.y + y, c);
  });
}

// Enlarges by the scale's numerator, and takes the means of 8 x 8 squares.
StoredPicture Averaged(const StoredPicture& from, Scale scale) {
  const uint32_t n = Eighths(scale);
  const Size large = {from.info.width * n, from.info.height * n};
  const Size size = {CeilDiv(large.width, 8U), CeilDiv(large.height, 8U)};
  return Derive(from, size, [&](auto x, auto y, int c) {
    double sum = 0;
    int count = 0;
    for (uint32_t j = y * 8; j < std::min(y * 8 + 8, large.height); ++j) {
      for (uint32_t i = x * 8; i < std::min(x * 8 + 8, large.width); ++i) {
        sum += from.at(i / n, j / n, c);
        ++count;
      }
    }
    return static_cast<uint16_t>(std::lround(sum / count));
  });
}

// Exif's eight orientations, as clockwise quarter turns and then a mirroring.
StoredPicture Upright(StoredPicture picture, int orientation) {
  constexpr std::array<int, 9> kTurns = {0, 0, 0, 2, 2, 1, 1, 3, 3};
  for (int turn = 0; turn < kTurns[orientation]; ++turn) {
    picture = Derive(picture, {picture.info.height, picture.info.width},
                     [&](auto x, auto y, int c) {
                       return picture.at(y, picture.info.height - 1 - x, c);
                     });
  }
  if (orientation != 2 && orientation != 4 && orientation != 5 &&
      orientation != 7)
    return picture;
  return Derive(picture, {picture.info.width, picture.info.height},
                [&](auto x, auto y, int c) {
                  return picture.at(picture.info.width - 1 - x, y, c);
                });
}

// Declares `declared_height` rows, and gives the real height after `told_at`.
void ExpectInBuffer(const StoredPicture& picture, Request request,
                    uint32_t declared_height, uint32_t told_at,
                    const Raster& expected) {
  ImageInfo info = picture.info;
  info.height = declared_height;
  const size_t line_bytes = OutputRowBytes(info, request);
  const size_t lines =
      std::max(OutputSize(info, request).height, expected.height);
  request.stride = line_bytes + 3;
  std::vector<uint8_t> buffer((lines - 1) * request.stride + line_bytes,
                              kUntouched);
  request.buffer = buffer;
  OutputRig rig(info, request);
  ASSERT_TRUE(rig.begun().ok());
  ASSERT_TRUE(rig.Write(picture, 0, told_at).ok());
  ASSERT_TRUE(rig->SetHeight(picture.info.height).ok());
  ASSERT_TRUE(rig.Write(picture, told_at, picture.info.height).ok());
  rig.End();
  EXPECT_EQ(OutputSize(picture.info, request),
            (Size{expected.width, expected.height}));
  for (uint32_t y = 0; y < expected.height; ++y) {
    ASSERT_TRUE(std::ranges::equal(
        std::span(buffer).subspan(y * request.stride, expected.row_bytes),
        expected.row(y)))
        << "row " << y;
    if (y > 0) ASSERT_EQ(buffer[y * request.stride - 3], kUntouched);
  }
}

TEST(DeliveryTest, ScaleRegionOrientationAndLateHeightCombine) {
  const std::vector<std::tuple<PixelFormat, int, int>> formats = {
      {kGray8, 1, 8},   {kRgb8, 3, 8},    {kRgba8, 3, 8},  {kRgb16, 3, 16},
      {kStored8, 5, 8}, {kBilevel, 1, 1}, {kRgb565, 3, 8}, {kArgb8, 3, 8}};
  for (uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto [format, components, precision] = formats[seed % formats.size()];
    const auto draw = [&](uint32_t bound) {
      return static_cast<uint32_t>(random.Below(bound));
    };
    const Size size = {1 + draw(30), 1 + draw(150)};
    StoredPicture picture =
        RandomPicture(components == 3 ? ColorSpace::kRgb : ColorSpace::kGray,
                      components, precision, size);
    const int orientation = random.Between(1, 8);
    picture.info.orientation = static_cast<Orientation>(orientation);
    const Scale scale =
        format == kBilevel || random.OneIn(4) ? Scale::kFull : kScales[draw(8)];
    Request request = {.format = format, .scale = scale};
    StoredPicture expected = Averaged(picture, scale);
    if (random.OneIn(2)) {
      request.region = {draw(expected.info.width), draw(expected.info.height),
                        1 + draw(40),
                        random.OneIn(4) ? UINT32_MAX : 1 + draw(50)};
      expected = Cropped(expected, *request.region);
    }
    ASSERT_EQ(Difference(Render(picture, request),
                         Render(expected, {.format = format})),
              "");

    const auto declared =
        random.Pick<uint32_t>({size.height, size.height + 1 + draw(30), 0});
    request.orient = declared != 0;
    if (request.orient) expected = Upright(expected, orientation);
    ExpectInBuffer(picture, request, declared, draw(size.height + 1),
                   Render(expected, {.format = format}));
  }
}

// Twelve bits and alpha take the general path, not the vector kernels.
TEST(DeliveryTest, ByteOrdersHoldTheSameChannels) {
  const std::vector<std::pair<PixelFormat, std::vector<size_t>>> orders = {
      {kBgr8, {2, 1, 0}}, {kArgb8, {3, 0, 1, 2}}, {kAbgr8, {3, 2, 1, 0}}};
  for (const auto& [space, components] :
       {std::pair(ColorSpace::kGray, 2), std::pair(ColorSpace::kRgb, 4)}) {
    StoredPicture picture = RandomPicture(space, components, 12, {70, 3});
    picture.info.alpha = Alpha::kStraight;
    // The last row is left to be concealed.
    const auto render = [&](PixelFormat format) {
      OutputRig rig(picture.info, {.format = format});
      EXPECT_TRUE(rig.Write(picture, 0, 2).ok());
      return rig.End().bytes;
    };
    const std::vector<uint8_t> rgba = render(kRgba8);
    for (const auto& [format, order] : orders) {
      std::vector<uint8_t> expected;
      for (size_t at = 0; at < rgba.size(); at += 4) {
        for (const size_t channel : order)
          expected.push_back(rgba[at + channel]);
      }
      EXPECT_EQ(render(format), expected);
    }
  }
}

TEST(DeliveryTest, RowsComeInBatchesAndAtAFlush) {
  const StoredPicture picture = GrayPicture({4, 40});
  OutputRig rig(picture.info, {.format = kGray8});
  ASSERT_TRUE(rig.Write(picture, 0, 20).ok());
  EXPECT_EQ(rig.recording().pixels.height, 16);
  ASSERT_TRUE(rig->Flush().ok());
  EXPECT_EQ(rig.recording().pixels.height, 20);
  rig.sink().CancelAt(rig.recording().events.size());
  EXPECT_EQ(rig.Write(picture, 20, 40).code(), Code::kCancelled);
}

TEST(DeliveryTest, AnUnknownHeightIsToldBeforeTheLastRow) {
  StoredPicture picture = GrayPicture({4, 32});
  picture.info.height = 0;
  OutputRig rig(picture.info, {.format = kGray8});
  ASSERT_TRUE(rig.Write(picture, 0, 32).ok());
  ASSERT_TRUE(rig->Flush().ok());
  EXPECT_EQ(SamplesOf(rig.End(), kGray8), picture.samples);
  EXPECT_EQ(rig.recording().height, 32);
  EXPECT_THAT(Callbacks(rig),
              ElementsAre("OnHeader", "OnRows", "OnHeight", "OnRows"));
}

TEST(DeliveryTest, AnUnknownHeightMeetsEveryBound) {
  StoredPicture picture = GrayPicture({4, 6});
  picture.info.height = 0;
  OutputRig limited(picture.info, {}, {.limits = {.max_pixels = 20}});
  EXPECT_TRUE(limited.Write(picture, 0, 5).ok());
  EXPECT_EQ(limited.Write(picture, 5, 6).code(), Code::kPixelLimit);
  EXPECT_EQ(OutputRig(picture.info, {.want = Want::kValidation},
                      {.limits = {.max_pixels = 20}})
                ->SetHeight(6)
                .code(),
            Code::kPixelLimit);

  std::vector<uint8_t> buffer(20);
  OutputRig small(picture.info, {.format = kGray8, .buffer = buffer});
  EXPECT_TRUE(small.Write(picture, 0, 5).ok());
  EXPECT_EQ(small.Write(picture, 5, 6).code(), Code::kBufferTooSmall);
  EXPECT_EQ(OutputRig(picture.info, {.format = kGray8, .buffer = buffer})
                ->SetHeight(6)
                .code(),
            Code::kBufferTooSmall);
  EXPECT_EQ(OutputRig(picture.info, {.region = Region{0, 6, 1, 1}})
                ->SetHeight(6)
                .code(),
            Code::kOutputUnavailable);
}

TEST(DeliveryTest, RefusesWhatCannotBeServed) {
  const ImageInfo info = GrayPicture({4, 3}).info;
  std::vector<uint8_t> buffer(11);
  const std::vector<std::pair<Request, Code>> cases = {
      {{.want = Want::kNothing}, Code::kStopped},
      {{.want = static_cast<Want>(99)}, Code::kBadRequest},
      {{.format = static_cast<PixelFormat>(99)}, Code::kBadRequest},
      {{.scale = static_cast<Scale>(3)}, Code::kBadRequest},
      {{.scale = static_cast<Scale>(0)}, Code::kBadRequest},
      {{.orient = true}, Code::kBadRequest},
      {{.region = Region{4, 0, 1, 1}}, Code::kBadRequest},
      {{.region = Region{0, 0, 1, 0}}, Code::kBadRequest},
      {{.format = kGray8, .buffer = buffer, .stride = 3}, Code::kBadRequest},
      {{.format = kGray8, .buffer = buffer}, Code::kBufferTooSmall},
      {{.format = kGray8, .buffer = buffer, .stride = SIZE_MAX / 2 + 1},
       Code::kBufferTooSmall},
      {{.format = kCmyk8}, Code::kOutputUnavailable},
      {{.format = kBilevel}, Code::kOutputUnavailable},
      {{.want = Want::kCoefficients}, Code::kOutputUnavailable},
  };
  for (const auto& [request, code] : cases)
    EXPECT_EQ(OutputRig(info, request).begun().code(), code);

  const OutputRig large(info, {}, {.limits = {.max_pixels = 11}});
  EXPECT_EQ(large.begun().code(), Code::kPixelLimit);
  EXPECT_FALSE(large.recording().header);
}

TEST(DeliveryTest, ACodecThatScalesIsLeftTo) {
  const StoredPicture small = GrayPicture({3, 1});
  OutputRig rig(GrayPicture({9, 7}).info,
                {.format = kGray8,
                 .scale = Scale::kQuarter,
                 .region = Region{1, 0, 9, 9}},
                {}, true);
  EXPECT_EQ(rig->demand().scale, Scale::kQuarter);
  EXPECT_EQ(rig->demand().region, (Region{1, 0, 2, 2}));
  ASSERT_TRUE(rig.Write(small, 0, 1).ok());
  EXPECT_THAT(rig.End().bytes,
              ElementsAre(small.samples[1], small.samples[2], 128, 128));
  EXPECT_THAT(rig.recording().damaged_rows, ElementsAre(RowRange{4, 3}));
}

TEST(DeliveryTest, DamagedRangesThatTouchAreMerged) {
  OutputRig rig(GrayPicture({1, 100}).info, {.want = Want::kValidation});
  for (const RowRange range :
       {RowRange{8, 8}, {16, 8}, {4, 6}, {50, 0}, {90, UINT32_MAX}}) {
    ASSERT_TRUE(rig->MarkDamaged(range.first, range.count).ok());
  }
  rig.End();
  EXPECT_THAT(rig.recording().damaged_rows,
              ElementsAre(RowRange{4, 20}, RowRange{90, 10}));
}

TEST(DeliveryTest, APreviewLeavesNoTrace) {
  const StoredPicture picture =
      RandomPicture(ColorSpace::kCmyk, 4, 12, {9, 41});
  const Request request = {.format = kRgb16,
                           .scale = Scale::kFiveEighths,
                           .region = Region{1, 3, 9, 99}};
  OutputRig plain(picture.info, request);
  OutputRig previewed(picture.info, request);
  ASSERT_TRUE(previewed->BeginPreview().ok());
  ASSERT_TRUE(previewed.Write(picture, 0, 41).ok());
  ASSERT_TRUE(previewed->MarkDamaged(0, 1).ok());
  ASSERT_TRUE(previewed->EndPreview().ok());
  for (OutputRig* rig : {&plain, &previewed})
    ASSERT_TRUE(rig->Write(picture, 0, 41).ok());
  EXPECT_EQ(previewed.End(), plain.End());
  EXPECT_EQ(previewed.recording().preview, plain.recording().pixels);
  EXPECT_TRUE(previewed.recording().damaged_rows.empty());
  EXPECT_GT(plain.budget().work(), 8 * 37);
  EXPECT_EQ(previewed.budget().work(), plain.budget().work());
  EXPECT_EQ(previewed.budget().peak_memory(), plain.budget().peak_memory());
}

TEST(DeliveryTest, PlanesAreLentOrAveraged) {
  const StoredPicture plane = RandomPicture(ColorSpace::kGray, 1, 12, {5, 7});
  for (const Scale scale : kScales) {
    OutputRig rig(RandomPicture(ColorSpace::kYCbCr, 3, 12, {10, 14}).info,
                  {.want = Want::kPlanes, .scale = scale});
    for (size_t y = 0; y < 7; ++y) {
      ASSERT_TRUE(rig->WritePlaneRow(
                         2, 5, AsBytes(std::span(plane.samples).subspan(y * 5)))
                      .ok());
    }
    rig.End();
    EXPECT_EQ(rig.recording().planes.at(2).Words(),
              Averaged(plane, scale).samples);
  }
}

TEST(DeliveryTest, CoefficientsPassThrough) {
  ImageInfo info = GrayPicture({8, 8}).info;
  info.has_coefficients = true;
  OutputRig rig(info, {.want = Want::kCoefficients, .scale = Scale::kHalf}, {},
                true);
  EXPECT_EQ(rig->demand().scale, Scale::kFull);
  const std::vector<int16_t> block(64, -3);
  const std::vector<uint16_t> quantizers(64, 2);
  ASSERT_TRUE(
      rig->WriteCoefficients({.coefficients = block, .quantizers = quantizers})
          .Get()
          .ok());
  EXPECT_THAT(rig.recording().coefficients.at(0).rows, ElementsAre(block));
}

}  // namespace
}  // namespace sluice::test
