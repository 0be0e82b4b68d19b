#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/rewrite/converting.h"
#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/old_style_builder.h"

namespace sluice::test {
namespace {

TEST(Convert, KeepsThePixelsBetweenAnyTwoContainers) {
  const std::vector<JpegSpec> specs = {
      {.width = 37, .height = 21},
      {.process = Process::kProgressive, .arithmetic = true},
      {.sampling = {{2, 2}}, .dnl = true},
      {.sampling = {{1, 1}, {1, 1}, {1, 1}},
       .identifiers = {'R', 'G', 'B'},
       .jfif = false},
      {.precision = 12, .quantizer = 300},
      {.precision = 16,
       .process = Process::kLossless,
       .sampling = {{1, 1}, {1, 1}, {1, 1}},
       .restart_interval = 2}};
  for (size_t i = 0; i < specs.size(); ++i) {
    const Blob file = BuildJpeg(specs[i]).Bytes();
    const Raster pixels =
        Decode(file, {.request = {.format = PixelFormat::kRgb16}}).pixels;
    for (const Container first : kContainers) {
      for (const Container second : kContainers) {
        SCOPED_TRACE(testing::Message() << i << ": " << static_cast<int>(first)
                                        << " to " << static_cast<int>(second));
        const Recording read =
            DecodeStrictly(Converted(Converted(file, first), second));
        EXPECT_EQ(read.header.value().container, second);
        EXPECT_EQ(Difference(read.pixels, pixels), "");
      }
    }
  }
}

JpegFile DescribedJpeg(int orientation,
                       const std::vector<Tag>& thumbnail = {}) {
  JpegFile file = BuildJpeg({.jfif = false});
  file.InsertAfter(marker::kSoi, TextPiece(marker::kCom, "caf\xC3\xA9"));
  file.InsertAfter(marker::kSoi, TextPiece(marker::kCom, "first"));
  file.InsertAfter(
      marker::kSoi,
      ExifPiece({.picture = {{274,
                              field_type::kShort,
                              {static_cast<uint64_t>(orientation)}}},
                 .thumbnail = thumbnail}));
  return file.InsertAfter(marker::kSoi,
                          JfifWith({1, 2, 1, 1, 44, 0, 150, 0, 0}));
}

TEST(Convert, CarriesOrientationAndDensity) {
  for (int orientation = 1; orientation <= 8; ++orientation) {
    Blob file = DescribedJpeg(orientation).Bytes();
    for (const Container target :
         {Container::kSpiff, Container::kTiff, Container::kJpeg}) {
      file = Converted(file, target);
      const ImageInfo info = DecodeStrictly(file).header.value();
      EXPECT_EQ(static_cast<int>(info.orientation), orientation);
      EXPECT_EQ(info.density, (Density{DensityUnit::kPerInch, 300, 150}));
    }
  }
}

TEST(Convert, CarriesTextAndProfile) {
  const Blob profile = MakeProfile(ProfileKind::kRgbMatrix, 2, "text");
  const Blob spiff =
      Converted(DescribedJpeg(1)
                    .InsertAfter(marker::kApp0, IccPiece(1, 1, profile))
                    .Bytes(),
                Container::kSpiff);
  EXPECT_EQ(DecodeStrictly(spiff).FindField("spiff_description", "text", 1),
            FieldValue("caf\xC3\xA9"));
  const Recording back = DecodeStrictly(
      Converted(Converted(spiff, Container::kTiff), Container::kJpeg));
  EXPECT_EQ(back.FindField("comment", "text"),
            FieldValue("first\ncaf\xC3\xA9"));
  EXPECT_EQ(back.metadata.back().data, profile);

  SpiffFile titled = SpiffOfJpeg();
  titled.entries = {StringEntry(6, 1, "title", Place::kIndirect),
                    StringEntry(12, 1, "\xA9 us")};
  const Blob tiff = Converted(titled.Bytes(), Container::kTiff);
  EXPECT_EQ(DecodeStrictly(tiff).FindField("tiff", "document_name"),
            FieldValue("title"));
  EXPECT_EQ(DecodeStrictly(Converted(tiff, Container::kSpiff))
                .FindField("spiff_copyright", "text"),
            FieldValue("\xC2\xA9 us"));
}

TEST(Convert, CarriesTheThumbnail) {
  for (const std::vector<Tag>& tags :
       {JpegThumbnailTags(
            BuildJpeg({.width = 9, .height = 7, .jfif = false}).Bytes()),
        RgbThumbnailTags(3, 1, Random(1).Bytes(9))}) {
    const Blob file = DescribedJpeg(1, tags).Bytes();
    const Raster expected = DecodeStrictly(file, 0).pixels;
    const Blob spiff = Converted(file, Container::kSpiff);
    EXPECT_EQ(Difference(DecodeStrictly(spiff, 0).pixels, expected), "");
    EXPECT_EQ(
        Difference(DecodeStrictly(Converted(spiff, Container::kJpeg), 0).pixels,
                   expected),
        "");

    const Blob tiff = Converted(spiff, Container::kTiff);
    EXPECT_EQ(DecodeStrictly(tiff).pages.size(), 1);
    const LibtiffResult read = ReadWithLibtiff(tiff);
    EXPECT_EQ(read.complaint, "");
    EXPECT_EQ(Difference(read.directories.at(1).pixels,
                         Decode(file, {.options = {.thumbnail = 0}}).pixels),
              "");
  }
}

TEST(Convert, SaysWhatItLeavesBehind) {
  JpegFile with_xmp = BuildJpeg();
  with_xmp.InsertAfter(marker::kApp0, XmpPiece("<x/>"));
  const JpegFile with_large_thumbnail =
      DescribedJpeg(1, RgbThumbnailTags(256, 1, Blob(768)));
  for (const JpegFile& file : {with_xmp, with_large_thumbnail}) {
    const Rewritten result = Convert(file.Bytes(), {});
    EXPECT_TRUE(result.Warned(Code::kNotCarriedOver));
    EXPECT_TRUE(DecodeStrictly(result.bytes).thumbnails.empty());
  }
  EXPECT_TRUE(Convert(DescribedJpeg(6).Bytes(), {}).warnings.empty());
}

TEST(Convert, OtherReadersAgree) {
  const Blob file = DescribedJpeg(3).Bytes();
  const Raster pixels = DecodeWithLibjpeg(file).pixels;
  const LibtiffResult tiff = ReadWithLibtiff(Converted(file, Container::kTiff));
  EXPECT_EQ(tiff.complaint, "");
  const LibtiffPage& page = tiff.directories.at(0);
  EXPECT_EQ(Difference(page.pixels, pixels), "");
  EXPECT_EQ(page.description, "first\ncaf\xC3\xA9");
  EXPECT_EQ(page.orientation, 3);
  EXPECT_EQ(page.x_resolution, 300);
  EXPECT_EQ(page.y_resolution, 150);

  for (const Container target : {Container::kJpeg, Container::kSpiff}) {
    const LibjpegResult read = DecodeWithLibjpeg(Converted(file, target));
    EXPECT_EQ(read.warnings, 0);
    EXPECT_EQ(Difference(read.pixels, pixels), "");
  }
}

TEST(Convert, WritesTheSpiffHeaderOfTheStandard) {
  const Blob spiff = Converted(DescribedJpeg(6).RemoveAll(marker::kCom).Bytes(),
                               Container::kSpiff);
  SpiffFile expected = SpiffOfJpeg();
  expected.horizontal_resolution = 300 << 16;
  expected.vertical_resolution = 150 << 16;
  expected.entries = {{3, {0x00, 0x11, 0x11}}, {4, {1, 0}}};
  expected.image = {0xFF, marker::kSoi};
  const Blob start = expected.Bytes();
  ASSERT_GT(spiff.size(), start.size());
  EXPECT_EQ(Blob(spiff.begin(), spiff.begin() + start.size()), start);
}

TEST(Convert, JoinsTiffTiles) {
  const Blob file =
      WriteWithLibtiff({.part = {.height = 16,
                                 .sampling = {{1, 1}, {1, 1}, {1, 1}},
                                 .jfif = false},
                        .columns = 2});
  EXPECT_EQ(
      Difference(DecodeWithLibjpeg(Converted(file, Container::kJpeg)).pixels,
                 ReadWithLibtiff(file).directories.at(0).pixels),
      "");
}

TEST(Convert, NamesTheOneCauseOfARefusal) {
  const Blob inverted_inks = BuildJpeg({.sampling = FullSampling(4)}).Bytes();
  const JpegSpec lossless = {.process = Process::kLossless,
                             .sampling = {{1, 1}}};
  const auto spiff = [](uint8_t space, std::vector<SpiffEntry> entries = {}) {
    SpiffFile file = SpiffOfJpeg();
    file.color_space = space;
    file.entries = std::move(entries);
    return file.Bytes();
  };
  Blob cut = BuildJpeg(lossless).Bytes();
  cut.resize(cut.size() - 50);
  struct Case {
    Blob file;
    Container target;
    std::string_view cause;
  };
  const std::vector<Case> cases = {
      {inverted_inks, Container::kSpiff, "inverted CMYK"},
      {inverted_inks, Container::kTiff, "inverted CMYK"},
      {spiff(9), Container::kTiff, "PhotoYCC"},
      {spiff(14), Container::kJpeg, "CIELab"},
      {spiff(4), Container::kJpeg, "full range"},
      {spiff(1), Container::kJpeg, "matrix"},
      {spiff(3, {{3, {0, 0, 0}}}), Container::kJpeg, "site chroma"},
      {spiff(3, {{3, {0, 0x10, 0x01}}}), Container::kTiff, "site chroma"},
      {BuildJpeg({.sampling = {{3, 1}, {1, 1}, {1, 1}}}).Bytes(),
       Container::kTiff, "1, 2 or 4 times"},
      {BuildJpeg({.sampling = {{1, 1}}, .differential_frames = {{}}}).Bytes(),
       Container::kTiff, "hierarchical"},
      {BuildJpeg({.precision = 10,
                  .process = Process::kLossless,
                  .sampling = {{1, 1}}})
           .Bytes(),
       Container::kSpiff, "bits, not 10"},
      {cut, Container::kSpiff, "no faults"},
      {SpiffFile().Bytes(), Container::kJpeg, "not coded as JPEG"},
      {BuildTiffPage({.photometric = 2, .jpeg = {.sampling = FullSampling(4)}})
           .Bytes(),
       Container::kTiff, "alpha"},
      {BuildTiffPage({.rows = 8}).Bytes(), Container::kJpeg, "whole MCUs"},
      {WriteWithLibtiff({.mixed_tables = true}), Container::kJpeg,
       "quantisers"},
      {WriteWithLibtiff({.part = lossless, .photometric = 1}), Container::kJpeg,
       "cannot be joined"}};
  for (const auto& [file, target, cause] : cases) {
    const Rewritten result = ConvertEveryWay(file, target);
    EXPECT_EQ(result.status.code(), Code::kCannotConvert) << cause;
    EXPECT_THAT(result.status.message(),
                testing::HasSubstr(std::string(cause)));
    EXPECT_TRUE(result.bytes.empty());
  }
}

TEST(Convert, MakesAValidFileOfADamagedOne) {
  Blob cut = BuildJpeg().Bytes();
  cut.resize(cut.size() - 50);
  for (const Container target : kContainers) {
    const Rewritten result = Convert(cut, {.target = target});
    EXPECT_TRUE(result.damaged);
    EXPECT_EQ(DecodeStrictly(result.bytes).height, 24);
  }
}

TiffSpec LosslessStrips(int rows) {
  return {.width = 16,
          .height = 16,
          .rows = rows,
          .photometric = 2,
          .jpeg = {.process = Process::kLossless, .sampling = FullSampling(3)}};
}

TEST(Convert, CopiesOnlyTheTablesOfJpegTables) {
  const Raster pixels =
      DecodeStrictly(BuildTiffPage(LosslessStrips(16)).Bytes()).pixels;
  for (const JpegPiece& extra :
       {AdobePiece(1), JpegPiece{marker::kDri, {0, 16}}}) {
    TiffPage page = BuildTiffPage(LosslessStrips(16));
    JpegFile strip = JpegFile::Parse(page.blobs[0]);
    page.SetBytes(tiff_tag::kJpegTables,
                  strip.TakeTables().InsertAfter(marker::kSoi, extra).Bytes());
    page.blobs[0] = strip.Bytes();
    EXPECT_EQ(DecodeStrictly(Converted(page.Bytes(), Container::kJpeg)).pixels,
              pixels);
  }
  // So short that it stands in the directory entry.
  TiffPage page = BuildTiffPage(LosslessStrips(16));
  page.SetBytes(tiff_tag::kJpegTables, Blob{0xFF, 0xD8, 0xFF, 0xD9});
  EXPECT_EQ(DecodeStrictly(Converted(page.Bytes(), Container::kJpeg)).pixels,
            pixels);
}

TEST(Convert, RefusesAStripThatIsNotTheWholeStream) {
  TiffPage sparse = BuildTiffPage(LosslessStrips(8));
  sparse.Find(tiff_tag::kStripOffsets).values[0] = {0};
  sparse.Find(tiff_tag::kStripByteCounts).values[0] = {0};
  for (const TiffPage& page :
       {sparse, BuildOldStylePage({LosslessStrips(16), OldHeader::kTags})}) {
    DecodeStrictly(page.Bytes());
    EXPECT_EQ(ConvertEveryWay(page.Bytes(), Container::kJpeg).status.code(),
              Code::kCannotConvert);
  }
}

TEST(Convert, LeavesOutTheRestartIntervalOfATablesOnlyStream) {
  const JpegFile picture =
      BuildJpeg({.process = Process::kLossless, .sampling = {{}}});
  const JpegFile tables = {
      {{marker::kSoi}, {marker::kDri, {0, 32}}, {marker::kEoi}}};
  EXPECT_EQ(DecodeStrictly(Converted(Join({tables.Bytes(), picture.Bytes()}),
                                     Container::kJpeg))
                .pixels,
            DecodeStrictly(picture.Bytes()).pixels);
}

TEST(Convert, LeavesOutAFrameHeaderAfterTheLastScan) {
  JpegFile file = BuildJpeg({.process = Process::kLossless, .sampling = {{}}});
  const Raster pixels = DecodeStrictly(file.Bytes()).pixels;
  file.InsertBefore(marker::kEoi, file.Frame());
  EXPECT_EQ(DecodeStrictly(Converted(file.Bytes(), Container::kSpiff)).pixels,
            pixels);
}

}  // namespace
}  // namespace sluice::test
