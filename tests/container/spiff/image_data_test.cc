// Pixels: every compression and colour space, as picture and as thumbnail.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "tests/support/bilevel/references.h"
#include "tests/support/decode.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

Raster LibjpegPixels(const SpiffFile& file) {
  return DecodeWithLibjpeg(file.image, {.format = PixelFormat::kRgb8}).pixels;
}

// From independent encoders.
std::vector<SpiffFile> BilevelFiles(const Bitmap& page) {
  const auto wrap = [&](uint8_t compression, std::vector<uint8_t> data) {
    return SpiffOfBilevel(page.width, page.height, compression,
                          std::move(data));
  };
  return {wrap(0, page.bytes),
          wrap(1, EncodeWithNetpbm(page, "")),
          wrap(1, LibtiffPage(page, Coding::kMh).CodedData()),
          wrap(2, LibtiffPage(page, Coding::kMr).CodedData()),
          wrap(3, LibtiffPage(page, Coding::kMmr).CodedData()),
          wrap(4, EncodeWithJbigkit(page, {})),
          wrap(4, EncodeWithJbigkit(page, {.top_layer = 2}))};
}

TEST(SpiffImageTest, UncompressedSamplesOfEveryDepth) {
  for (const uint8_t bits : {1, 2, 4, 8, 12, 16}) {
    for (const uint8_t components : {1, 3, 7}) {
      Random random(bits);
      SpiffFile file = {.components = components,
                        .width = 5,
                        .height = 3,
                        .color_space = 2,
                        .bits = bits};
      std::vector<uint16_t> samples(5 * 3 * components);
      for (uint16_t& sample : samples) sample = random.Below(1 << bits);
      SetRawSamples(samples, file);
      const Recording stored = DecodeEveryWay(
          file.Bytes(),
          {.request = {.format = PixelFormat::kStored16, .keep_range = true}});
      EXPECT_EQ(stored.pixels.Words(), samples);
      EXPECT_THAT(stored.WarningNames(), IsEmpty());

      const Raster last =
          DecodeEveryWay(file.Bytes(), {.request = {.want = Want::kPlanes}})
              .planes.at(components - 1);
      EXPECT_EQ(last.height, 3);
      EXPECT_EQ(bits > 8 ? last.Words().back() : last.bytes.back(),
                samples.back());
    }
  }
}

TEST(SpiffImageTest, EveryColorSpaceToRgb) {
  struct Case {
    uint8_t space;
    std::vector<uint16_t> stored;
    std::array<int, 3> rgb;
  };
  // The YCbCr codes are those of the standards' colour bars.
  const std::vector<Case> cases = {
      {1, {63, 102, 240}, {255, 0, 0}},
      {1, {173, 42, 26}, {0, 255, 0}},
      {4, {81, 90, 240}, {255, 0, 0}},
      {4, {41, 240, 110}, {0, 0, 255}},
      {4, {235, 128, 128}, {255, 255, 255}},
      {3, {76, 85, 255}, {255, 0, 0}},
      {8, {77}, {77, 77, 77}},
      {9, {182, 156, 137}, {255, 255, 255}},
      {10, {1, 20, 30}, {1, 20, 30}},
      {11, {255, 55, 0}, {0, 200, 255}},
      {12, {255, 55, 0, 51}, {0, 160, 204}},
      {13, {76, 85, 255, 51}, {204, 0, 0}},
      {14, {128, 128, 96}, {119, 119, 119}},
      {2, {1, 20, 30}, {1, 20, 30}},
  };
  for (const Case& c : cases) {
    SpiffFile file = {.components = static_cast<uint8_t>(c.stored.size()),
                      .width = 1,
                      .height = 1,
                      .color_space = c.space};
    SetRawSamples(c.stored, file);
    const Recording result = Decode(file.Bytes());
    EXPECT_THAT(result.WarningNames(), IsEmpty());
    for (size_t i = 0; i < 3; ++i)
      EXPECT_NEAR(result.pixels.bytes.at(i), c.rgb[i], 1) << int{c.space};
  }
}

TEST(SpiffImageTest, UncompressedDataCutShortIsDamage) {
  const SpiffFile file = {.height = 3, .image = {1, 2, 3}};
  for (const Want want : {Want::kPixels, Want::kPlanes, Want::kValidation}) {
    const Recording result =
        DecodeEveryWay(file.Bytes(), {.request = {want, PixelFormat::kGray8}});
    EXPECT_TRUE(result.status.ok() && result.summary.damaged);
    EXPECT_THAT(result.damaged_rows, ElementsAre(RowRange{1, 2}));
    if (want == Want::kValidation) continue;
    EXPECT_THAT(
        (want == Want::kPixels ? result.pixels : result.planes.at(0)).bytes,
        ElementsAre(1, 2, 128, 128, 128, 128));
  }
}

TEST(SpiffImageTest, BilevelDataWithIndirectDataRightAfterIt) {
  for (uint64_t seed = 1; seed <= 3; ++seed) {
    Random random(seed);
    const Bitmap page =
        RandomPage(random, random.Between(20, 90), random.Between(9, 40));
    for (SpiffFile file : BilevelFiles(page)) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", compression "
                                      << int{file.compression});
      file.entries = {StringEntry(6, 1, "after the page", Place::kIndirect)};
      const DecodeSetup setup = {.request = {.format = PixelFormat::kBilevel}};
      const Recording result = DecodeEveryWay(file.Bytes(), setup);
      EXPECT_EQ(result.pixels.bytes, page.bytes);
      EXPECT_THAT(result.WarningNames(), IsEmpty());
      EXPECT_EQ(result.FindField("spiff_title", "text"),
                FieldValue("after the page"));
      EXPECT_EQ(Decode(file.Bytes(), {.request = {.want = Want::kMetadata}})
                    .FindField("spiff_title", "text"),
                FieldValue("after the page"));
      file.color_space = 15;
      EXPECT_EQ(Decode(file.Bytes(), setup).pixels.bytes.at(0),
                page.bytes[0] ^ 0xFF);
    }
  }
}

TEST(SpiffImageTest, JpegDataOfEveryProcess) {
  for (const JpegSpec& spec :
       {JpegSpec{}, JpegSpec{.process = Process::kProgressive},
        JpegSpec{.arithmetic = true, .restart_interval = 1}}) {
    const SpiffFile file = SpiffOfJpeg(spec);
    const Recording result = DecodeEveryWay(file.Bytes());
    EXPECT_EQ(result.header->container, Container::kSpiff);
    EXPECT_EQ(Difference(result.pixels, LibjpegPixels(file)), "");
    EXPECT_THAT(result.WarningNames(), IsEmpty());
  }
  // The reference decoder reads none of these, so the bare stream stands in.
  for (const JpegSpec& spec :
       {JpegSpec{.precision = 12}, JpegSpec{.dnl = true},
        JpegSpec{
            .precision = 16, .process = Process::kLossless, .sampling = {{}}},
        JpegSpec{.sampling = {{}}, .differential_frames = {{}}}}) {
    const SpiffFile file = SpiffOfJpeg(spec);
    const Recording result = DecodeEveryWay(file.Bytes());
    EXPECT_EQ(result.pixels.height, 24);
    EXPECT_EQ(Difference(result.pixels, Decode(file.image).pixels), "");
    EXPECT_THAT(result.WarningNames(), IsEmpty());
  }
}

TEST(SpiffImageTest, TheHeaderOverridesTheStreamsColorHints) {
  const JpegSpec spec = {.sampling = {{}, {}, {}}};
  SpiffFile file = SpiffOfJpeg(spec);
  JpegFile stream = JpegFile::Parse(file.image);
  file.image = stream.InsertAfter(marker::kSoi, AdobePiece(0)).Bytes();
  const Raster as_rgb = LibjpegPixels(file);
  file.image = BuildJpeg(spec)
                   .InsertAfter(marker::kApp0, TextPiece(marker::kCom, "hi"))
                   .Bytes();
  file.color_space = 10;
  const Recording result = Decode(file.Bytes());
  EXPECT_EQ(Difference(result.pixels, as_rgb), "");
  EXPECT_EQ(result.FindField("comment", "text"), FieldValue("hi"));
}

TEST(SpiffImageTest, RegistrationSitesTheChroma) {
  SpiffFile file = SpiffOfJpeg();
  file.entries = {{3, {0x00, 0x11, 0x11}}};
  const Recording centred = Decode(file.Bytes());
  EXPECT_EQ(Difference(centred.pixels, LibjpegPixels(file)), "");
  EXPECT_TRUE(centred.header->has_coefficients);

  // Cb lies on the even rows and columns, and Cr on the odd columns of those.
  file.entries = {{3, {0x00, 0x00, 0x02}}};
  const Recording sited = DecodeEveryWay(
      file.Bytes(), {.request = {.format = PixelFormat::kStored8}});
  const std::vector<Raster> planes =
      DecodeWithLibjpeg(file.image, {.want = Want::kPlanes}).planes;
  EXPECT_FALSE(sited.header->has_coefficients);
  for (uint32_t y = 0; y < 12; ++y) {
    for (uint32_t x = 0; x < 16; ++x) {
      ASSERT_EQ(sited.pixels.row(2 * y)[2 * x * 3 + 1], planes[1].row(y)[x]);
      ASSERT_EQ(sited.pixels.row(2 * y)[(2 * x + 1) * 3 + 2],
                planes[2].row(y)[x]);
    }
  }
}

TEST(SpiffImageTest, RegistrationShiftsUncompressedComponents) {
  // Green lies half a pixel to the right, and blue a pixel and a half down.
  SpiffFile file = {.components = 3,
                    .height = 4,
                    .color_space = 10,
                    .entries = {{3, {0x00, 0x01, 0x30}}}};
  SetRawSamples({1, 10, 10, 2, 30, 0, 3, 0, 20, 4, 8, 0,
                 5, 0,  40, 6, 0,  0, 7, 0, 80, 8, 0, 0},
                file);
  EXPECT_THAT(DecodeEveryWay(file.Bytes()).pixels.bytes,
              ElementsAre(1, 10, 10, 2, 20, 0, 3, 0, 10, 4, 4, 0, 5, 0, 15, 6,
                          0, 0, 7, 0, 30, 8, 0, 0));
}

TEST(SpiffImageTest, OrientationTurnsThenMirrors) {
  // Stored as 1 2 above 3 4.
  const std::array<std::vector<uint8_t>, 4> turned = {
      {{1, 2, 3, 4}, {3, 1, 4, 2}, {4, 3, 2, 1}, {2, 4, 1, 3}}};
  const DecodeSetup setup = {
      .request = {.format = PixelFormat::kGray8, .orient = true},
      .buffer_padding = 1};
  for (uint8_t turns = 0; turns < 4; ++turns) {
    const std::vector<uint8_t>& t = turned[turns];
    EXPECT_EQ(Decode(SpiffFile{.entries = {{4, {turns, 0}}}}.Bytes(), setup)
                  .pixels.bytes,
              t);
    EXPECT_THAT(Decode(SpiffFile{.entries = {{4, {turns, 1}}}}.Bytes(), setup)
                    .pixels.bytes,
                ElementsAre(t[1], t[0], t[3], t[2]));
  }
}

TEST(SpiffImageTest, ThumbnailsOfEveryCompression) {
  Random random(7);
  std::vector<SpiffFile> thumbnails = BilevelFiles(RandomPage(random, 30, 20));
  thumbnails.push_back(SpiffOfJpeg({.width = 9, .height = 7}));
  thumbnails.emplace_back();
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    SpiffFile file = {.trailer = {'e', 'n', 'd'}};
    for (const SpiffFile& thumbnail : thumbnails)
      file.entries.push_back(ThumbnailEntry(thumbnail, place));
    file.entries.push_back({4, {2, 0}});
    const Recording listing = DecodeEveryWay(file.Bytes());
    EXPECT_THAT(listing.WarningNames(), IsEmpty());
    ASSERT_EQ(listing.thumbnails.size(), thumbnails.size());
    EXPECT_EQ(listing.thumbnails[4].coding, "mmr");
    for (uint32_t index = 0; index < thumbnails.size(); ++index) {
      SCOPED_TRACE(index);
      const Recording result =
          DecodeEveryWay(file.Bytes(), {.options = {.thumbnail = index}});
      ASSERT_TRUE(result.status.ok()) << result.status.ToString();
      EXPECT_EQ(result.pixels.height, listing.thumbnails[index].height);
      EXPECT_EQ(
          Difference(result.pixels, Decode(thumbnails[index].Bytes()).pixels),
          "");
      EXPECT_EQ(result.header->orientation, Orientation::kRotate180);
      EXPECT_THAT(result.WarningNames(), IsEmpty());
    }
    EXPECT_EQ(
        Decode(file.Bytes(), {.options = {.thumbnail = 99}}).status.code(),
        Code::kNoSuchThumbnail);
  }
}

TEST(SpiffImageTest, FeaturesAndLimitsApply) {
  const auto without = [](Feature feature, const SpiffFile& file) {
    return Decode(file.Bytes(),
                  {.options = {.features = FeatureSet::All().Without(feature)}})
        .status.code();
  };
  EXPECT_EQ(without(Feature::kSpiffContainer, {}), Code::kFeatureDisabled);
  EXPECT_EQ(without(Feature::kUncompressed, {}), Code::kFeatureDisabled);
  EXPECT_EQ(without(Feature::kFax, SpiffOfBilevel(1, 1, 3, {0x80})),
            Code::kFeatureDisabled);
  EXPECT_EQ(without(Feature::kJbig, SpiffOfBilevel(1, 1, 4, {})),
            Code::kFeatureDisabled);
  EXPECT_EQ(Decode(SpiffFile{.width = UINT32_MAX, .height = UINT32_MAX}.Bytes())
                .status.code(),
            Code::kPixelLimit);
  EXPECT_EQ(
      Decode(
          SpiffFile{.components = 255, .width = 1 << 28, .height = 1}.Bytes())
          .status.code(),
      Code::kMemoryLimit);
  EXPECT_EQ(Decode(SpiffFile{}.Bytes(), {.options = {.page = 1}}).status.code(),
            Code::kNoSuchPage);
}

TEST(SpiffImageTest, ABlankLayeredPageAt600DpiIsWithinTheWorkLimit) {
  constexpr int kTypicalDifferential = 0x10;
  const Bitmap page = Bitmap::Blank(4960, 7016);
  const SpiffFile file = SpiffOfBilevel(
      page.width, page.height, 4,
      EncodeWithJbigkit(page,
                        {.top_layer = 4, .options = kTypicalDifferential}));
  const Recording result =
      Decode(file.Bytes(), {.request = {.want = Want::kValidation}});
  EXPECT_TRUE(result.status.ok()) << result.status.ToString();
}

// UTF-16 text starts with eight zero bits, which with padding look like an EOL.
TEST(SpiffImageTest, FaxDataEndsAtIndirectData) {
  for (int width = 1; width <= 16; ++width) {
    SpiffFile file = SpiffOfBilevel(
        width, 2, 1, EncodeWithNetpbm(Bitmap::Blank(width, 2), ""));
    file.entries = {
        StringEntry(6, 255, std::string_view("\0H\0i", 4), Place::kIndirect)};
    EXPECT_EQ(DecodeEveryWay(file.Bytes()).FindField("spiff_title", "text"),
              FieldValue("Hi"));
  }
}

TEST(SpiffImageTest, ScanEndsAreReported) {
  const JpegSpec spec = {.process = Process::kProgressive};
  EXPECT_EQ(Decode(SpiffOfJpeg(spec).Bytes()).scans.size(),
            BuildJpeg(spec).Count(marker::kSos));
}

TEST(SpiffImageTest, ASpaceThatDoesNotSuitTheDataIsGuessed) {
  for (const uint8_t space : {0, 15}) {
    SpiffFile file = SpiffOfJpeg();
    file.color_space = space;
    EXPECT_EQ(
        Difference(DecodeEveryWay(file.Bytes()).pixels, LibjpegPixels(file)),
        "");
  }
  // One white row of eight pixels, in MMR: V0 and EOFB.
  SpiffFile fax = SpiffOfBilevel(8, 1, 3, {0x80, 0x08, 0x00, 0x80});
  fax.color_space = 8;
  EXPECT_EQ(DecodeEveryWay(fax.Bytes()).pixels.bytes,
            std::vector<uint8_t>(24, 255));
}

TEST(SpiffImageTest, AThumbnailOfNoStatedSpaceMayHaveThreeComponents) {
  SpiffFile thumbnail = SpiffOfJpeg({.width = 8, .height = 8});
  thumbnail.color_space = 2;
  SpiffFile file = SpiffOfJpeg();
  file.entries = {ThumbnailEntry(thumbnail, Place::kDirect)};
  const Recording result = DecodeEveryWay(
      file.Bytes(), {.options = {.strict = true, .thumbnail = 0}});
  EXPECT_EQ(Difference(result.pixels, LibjpegPixels(thumbnail)), "");
}

TEST(SpiffImageTest, AnIgnoredDnlDoesNotContradictTheHeader) {
  SpiffFile file = SpiffOfJpeg();
  file.image = JpegFile::Parse(file.image)
                   .InsertBefore(marker::kEoi, {marker::kDnl, {1, 0}})
                   .Bytes();
  EXPECT_THAT(DecodeEveryWay(file.Bytes()).WarningNames(),
              ElementsAre("bad-dnl"));
}

TEST(SpiffImageTest, EachFrameOfAHierarchyMayHaveItsDnl) {
  const SpiffFile file =
      SpiffOfJpeg({.sampling = {{}}, .dnl = true, .differential_frames = {{}}});
  EXPECT_THAT(DecodeEveryWay(file.Bytes()).WarningNames(), IsEmpty());
}

}  // namespace
}  // namespace sluice::test
