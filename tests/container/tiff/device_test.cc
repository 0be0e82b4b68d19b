// Frames that slide scanners, cameras and old scanners write against the rules.

#include <random>
#include <string>

#include "tests/container/tiff/helpers.h"
#include "tests/support/tiff/device_pages.h"
#include "tests/support/tiff/old_style_builder.h"

namespace sluice::test {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(TiffOversizedFrames, TakeTheirSizeFromTheTags) {
  constexpr int kLongSide = 65536 + 64;
  const DecodeSetup gray = InFormat(PixelFormat::kGray8);
  const Raster block = SoundPixels(RepeatedBlock());
  for (const bool wide : {true, false}) {
    const int width = wide ? kLongSide : 8;
    const int height = wide ? 8 : kLongSide;
    for (const int field : {0, 64, 65535}) {
      SCOPED_TRACE(field);
      const FileBytes file =
          BuildOversizedPage(width, height, wide ? field : 8, wide ? 8 : field)
              .Bytes();
      const Recording result = Decode(file, gray);
      ASSERT_THAT(result.WarningNames(), ElementsAre("tiff-frame-size"));
      EXPECT_EQ(Difference(result, Decode(file, gray, Chunking::Seeded(field))),
                "");
      ASSERT_EQ(result.pixels.width, width);
      ASSERT_EQ(result.pixels.height, height);
      for (uint32_t at = 0; at < kLongSide; at += 8) {
        ASSERT_EQ(
            CropRaster(result.pixels, {wide ? at : 0, wide ? 0 : at, 8, 8}, 1),
            block);
      }
    }
  }
}

TEST(TiffOversizedFrames, BothSidesMayBeZero) {
  const FileBytes file = BuildOversizedPage(65536, 8, 0, 0).Bytes();
  const Recording result = DecodeEveryWay(file, Wanting(Want::kValidation));
  EXPECT_THAT(result.WarningNames(), ElementsAre("tiff-frame-size"));
  EXPECT_FALSE(result.summary.damaged);
  EXPECT_EQ(Decode(BuildOversizedPage(64, 8, 0, 8).Bytes()).status.code(),
            Code::kBadFrameHeader);
}

TEST(TiffReshapedFrames, KeepTheOrderOfTheirSamples) {
  std::mt19937 random(1);
  for (int round = 0; round < 24; ++round) {
    const size_t samples = round % 3 == 2 ? 3 : 1;
    TiffSpec spec =
        Plain(samples == 1 ? 1 : 2, samples,
              {.width = 32, .height = 32, .tile_width = round % 2 * 16});
    spec.jpeg.process = Process::kLossless;
    spec.jpeg.precision = random() % 2 == 0 ? 8 : 14;
    spec.jpeg.seed = random();
    const int components = 1 << random() % 3;
    const int rows = 4 << random() % 3;
    SCOPED_TRACE(round);
    TiffPage page = BuildReshapedPage(spec, rows, components);
    const FileBytes plain = BuildTiffPage(spec).Bytes();
    const PixelFormat format =
        samples == 1 ? PixelFormat::kGray16 : PixelFormat::kRgb16;
    const Recording result = DecodeSound(page.Bytes(), InFormat(format));
    EXPECT_THAT(result.warnings, IsEmpty());
    EXPECT_EQ(result.pixels.Words(), Interleave(TiffPicture(spec)));
    EXPECT_EQ(DecodeSound(page.Bytes(), Wanting(Want::kPlanes)).planes,
              Decode(plain, Wanting(Want::kPlanes)).planes);
  }
}

TEST(TiffReshapedFrames, AreADeviationOutsideDngAndReportTheirOwnRows) {
  TiffSpec spec = Plain(1, 1, {.width = 32, .height = 16});
  spec.jpeg.process = Process::kLossless;
  TiffPage page = BuildReshapedPage(spec, 4, 2).Remove(tag::kDngVersion);
  const Recording whole = DecodeEveryWay(page.Bytes());
  EXPECT_THAT(whole.WarningNames(), ElementsAre("tiff-frame-size"));
  EXPECT_EQ(whole.pixels, Decode(BuildTiffPage(spec).Bytes()).pixels);
  // The last row of the frame holds four rows of the strip.
  page.blobs[0].resize(page.blobs[0].size() - 8);
  EXPECT_THAT(DecodeEveryWay(page.Bytes()).damaged_rows,
              ElementsAre(RowRange{12, 4}));
}

TEST(TiffOldStyleOffset, IsCorrected) {
  for (const OldStyleSpec& spec :
       {OldStyleSpec{{.rows = 48}}, OldStyleSpec{}, OldStyleSpec{Tiled()},
        OldStyleSpec{.header = OldHeader::kWithoutScan}}) {
    const Raster sound = Decode(BuildOldStylePage(spec).Bytes()).pixels;
    for (const int64_t error : {-12, -1, 1, 2, 6, 20, 100, 99999}) {
      // Without a scan header, nothing ties a far header to the strips.
      if (error == 99999 && spec.header == OldHeader::kWithoutScan) continue;
      SCOPED_TRACE(error);
      TiffPage page = BuildOldStylePage(spec);
      page.Find(tag::kJpegInterchangeFormat).values[0].number =
          static_cast<uint64_t>(error);
      const Recording result = DecodeEveryWay(page.Bytes());
      EXPECT_THAT(result.WarningNames(), Contains("tiff-old-style-header"));
      EXPECT_FALSE(result.summary.damaged);
      EXPECT_EQ(Difference(result.pixels, sound), "");
    }
  }
}

TEST(TiffOldStyleOffset, NeverSettlesOnAThumbnail) {
  const OldStyleSpec spec = {{.rows = 48}};
  TiffPage page = BuildOldStylePage(spec);
  const Raster sound = Decode(page.Bytes()).pixels;
  const FileBytes thumbnail = BuildJpeg({.width = 8, .height = 8}).Bytes();
  page.blobs[0].insert(page.blobs[0].begin(), thumbnail.begin(),
                       thumbnail.end());
  page.Find(tag::kJpegInterchangeFormat).values[0].number = 6;
  EXPECT_EQ(Difference(DecodeEveryWay(page.Bytes()).pixels, sound), "");
}

const JpegPiece& Jfif() {
  static const JpegPiece piece = BuildJpeg().Find(marker::kApp0);
  return piece;
}

JpegPiece Adobe(uint8_t transform) {
  return {0xEE, {'A', 'd', 'o', 'b', 'e', 0, 100, 0, 0, 0, 0, transform}};
}

FileBytes Hinted(TiffSpec spec, const std::vector<JpegPiece>& hints) {
  spec.edit_stream = [&hints](JpegFile& stream, size_t) {
    for (const JpegPiece& hint : hints) stream.InsertAfter(marker::kSoi, hint);
  };
  return BuildTiffPage(spec).Bytes();
}

TEST(TiffColorHints, TheTagDecidesAndBothAreNamed) {
  struct Conflict {
    TiffSpec spec;
    JpegPiece hint;
    std::string hinted;
    std::string tagged;
  };
  for (const auto& [spec, hint, hinted, tagged] :
       std::vector<Conflict>{{Plain(2, 3), Jfif(), "YCbCr", "RGB"},
                             {Plain(2, 3), Adobe(1), "YCbCr", "RGB"},
                             {Plain(6, 3), Adobe(0), "RGB", "YCbCr"},
                             {Plain(8, 3), Jfif(), "YCbCr", "CIELab"},
                             {Plain(5, 4), Adobe(2), "YCCK", "CMYK"}}) {
    const Recording result = DecodeEveryWay(Hinted(spec, {hint}));
    ASSERT_TRUE(result.FindWarning(Code::kTiffColorConflict));
    const Warning warning = *result.FindWarning(Code::kTiffColorConflict);
    EXPECT_EQ(warning.severity(), Severity::kDeviation);
    EXPECT_THAT(warning.message(), AllOf(HasSubstr(hinted), HasSubstr(tagged)));
    EXPECT_EQ(result.pixels, Decode(BuildTiffPage(spec).Bytes()).pixels);
  }
}

TEST(TiffColorHints, ThoseThatAgreePass) {
  for (const FileBytes& file :
       {Hinted({}, {Jfif(), Adobe(1)}), Hinted(Plain(1, 1), {Jfif()}),
        Hinted(Plain(2, 3), {Adobe(0)}), Hinted(Plain(5, 4), {Adobe(0)}),
        Hinted(Plain(8, 3), {Adobe(0)}),
        Hinted(Plain(2, 3, {.planar = true}), {Jfif()})}) {
    EXPECT_THAT(DecodeSound(file).warnings, IsEmpty());
  }
  EXPECT_TRUE(DecodeSound(Hinted(Plain(2, 3), {Jfif(), Adobe(0)}))
                  .warnings.at(0)
                  .ordinary());
}

}  // namespace
}  // namespace sluice::test
