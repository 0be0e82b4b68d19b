// SPIFF and TIFF input, and everything that becomes PNG.

#include <gtest/gtest.h>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/png_reference.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

Rewritten ExpectPng(const Blob& file, PixelFormat format,
                    const SanitizeOptions& options = {}) {
  Rewritten clean = SanitizeEveryWay(file, options);
  EXPECT_TRUE(clean.status.ok()) << clean.status.ToString();
  EXPECT_EQ(clean.media_type, "image/png");
  const LibpngResult png = ReadWithLibpng(clean.bytes);
  EXPECT_EQ(png.complaint, "");
  EXPECT_EQ(png.format, format);
  EXPECT_EQ(Difference(png.pixels,
                       Decode(file, {.request = {.format = format}}).pixels),
            "");
  return clean;
}

void ExpectPngOnly(const Blob& file, PixelFormat format, bool lossless = true) {
  EXPECT_EQ(ExpectPng(file, format).lossless, lossless);
  const Rewritten refused = Sanitize(file, {.format = SanitizeFormat::kJpeg});
  EXPECT_EQ(refused.status.code(), Code::kNeedsPng);
  EXPECT_TRUE(refused.bytes.empty());
}

TEST(ToPng, ProcessesAndShapesThatBrowsersLack) {
  const std::vector<std::pair<JpegSpec, PixelFormat>> cases = {
      {{.precision = 12}, PixelFormat::kRgb16},
      {{.precision = 12, .sampling = {{1, 1}}, .dnl = true},
       PixelFormat::kGray16},
      {{.precision = 5, .process = Process::kLossless, .sampling = {{1, 1}}},
       PixelFormat::kGray8},
      {{.precision = 16,
        .process = Process::kLossless,
        .sampling = {{1, 1}, {1, 1}, {1, 1}}},
       PixelFormat::kRgb16},
      {{.sampling = {{1, 1}}, .differential_frames = {{}}},
       PixelFormat::kGray8},
      {{.sampling = {{3, 1}, {2, 1}, {1, 1}}}, PixelFormat::kRgb8},
      {{.width = 65501, .height = 1, .sampling = {{1, 1}}, .quantizer = 200},
       PixelFormat::kGray8}};
  for (size_t i = 0; i < cases.size(); ++i) {
    SCOPED_TRACE(i);
    ExpectPngOnly(BuildJpeg(cases[i].first).Bytes(), cases[i].second);
  }
}

TEST(ToPng, BilevelPagesInBothPolarities) {
  SpiffFile file = SpiffOfBilevel(13, 2, 0, {0xA5, 0xF7, 0x0F, 0x10});
  ExpectPngOnly(file.Bytes(), PixelFormat::kBilevel);
  file.color_space = 15;
  ExpectPngOnly(file.Bytes(), PixelFormat::kBilevel);
}

TEST(ToPng, UnusualColor) {
  SpiffFile studio = SpiffOfJpeg();
  studio.color_space = 4;
  ExpectPngOnly(studio.Bytes(), PixelFormat::kRgb8);
  const JpegSpec four = {.height = 16,
                         .sampling = {{1, 1}, {1, 1}, {1, 1}, {1, 1}}};
  ExpectPngOnly(SpiffOfJpeg(four).Bytes(), PixelFormat::kRgb8,
                /*lossless=*/false);
  ExpectPngOnly(BuildJpeg({.sampling = {{1, 1}, {1, 1}}}).Bytes(),
                PixelFormat::kGray8,
                /*lossless=*/false);
  ExpectPngOnly(WriteWithLibtiff({.part = four, .photometric = 2}),
                PixelFormat::kRgba8);
}

TEST(ToPng, CoefficientsThatHuffmanCodingCannotHold) {
  JpegFile file = BuildJpeg({.sampling = {{1, 1}}, .quantizer = 1});
  Blob& table = file.Find(marker::kDqt).payload;
  table = {0x10};
  // A prime, so the coefficients would have to take all of it.
  for (int i = 0; i < 64; ++i) table = Join({table, BigEndian(257, 2)});
  ExpectPngOnly(file.Bytes(), PixelFormat::kGray8);
  EXPECT_EQ(Sanitize(file.Bytes()).warnings, Decode(file.Bytes()).warnings);

  const Rewritten streamed = Sanitize(file.Bytes(), {.stream = true});
  EXPECT_TRUE(streamed.damaged && streamed.Warned(Code::kCoefficientsClamped));
  EXPECT_FALSE(streamed.lossless);
  EXPECT_TRUE(
      Decode(streamed.bytes, {.options = {.strict = true}}).status.ok());
}

TEST(ToPng, TiffPartsWithDifferentTables) {
  for (const int columns : {1, 2}) {
    const Blob file =
        WriteWithLibtiff({.columns = columns, .mixed_tables = true});
    ExpectPngOnly(file, PixelFormat::kRgb8);
    ExpectPng(file, PixelFormat::kRgb8, {.stream = true});
  }
}

TEST(ToPng, KeepsOrientationDensityAndProfile) {
  const Blob profile = MakeProfile(ProfileKind::kRgbMatrix, 4, "text");
  JpegFile file = BuildJpeg({.jfif = false});
  file.InsertAfter(marker::kSoi, IccPiece(1, 1, profile));
  file.InsertAfter(marker::kSoi,
                   ExifPiece({.picture = {{274, field_type::kShort, {8}}}}));
  file.InsertAfter(marker::kSoi, JfifWith({1, 2, 1, 0, 254, 0, 127, 0, 0}));
  const LibpngResult png =
      ReadWithLibpng(ExpectPng(file.Bytes(), PixelFormat::kRgb8,
                               {.format = SanitizeFormat::kPng})
                         .bytes);
  EXPECT_EQ(png.columns_per_metre, 10000);
  EXPECT_EQ(png.rows_per_metre, 5000);
  EXPECT_EQ(png.exif, BuildExif({.picture = {{274, field_type::kShort, {8}}}}));
  EXPECT_EQ(ColorsThrough(png.profile), ColorsThrough(profile));

  const LibpngResult bare =
      ReadWithLibpng(Sanitize(file.Bytes(), {.format = SanitizeFormat::kPng,
                                             .strip_all = true})
                         .bytes);
  EXPECT_TRUE(bare.exif.empty() && bare.profile.empty() &&
              bare.rows_per_metre == 0);
}

TEST(ToPng, DropsAProfileOfInks) {
  JpegFile file = BuildJpeg({.sampling = {{1, 1}, {1, 1}, {1, 1}, {1, 1}}});
  file.InsertAfter(
      marker::kSoi,
      IccPiece(1, 1, MakeProfile(ProfileKind::kCmykTable, 2, "text")));
  EXPECT_TRUE(Sanitize(file.Bytes()).Holds("A2B0"));
  EXPECT_TRUE(ExpectPng(file.Bytes(), PixelFormat::kRgb8,
                        {.format = SanitizeFormat::kPng})
                  .Warned(Code::kProfileDropped));
}

TEST(ToPng, WritesWhileReadingOnRequest) {
  const SpiffFile noise = {
      .width = 400, .height = 400, .image = Random(1).Bytes(160'000)};
  EXPECT_GT(ExpectPng(noise.Bytes(), PixelFormat::kGray8, {.stream = true})
                .written_early,
            0);
  EXPECT_EQ(Sanitize(noise.Bytes()).written_early, 0);
}

TEST(ToJfif, SpiffKeepsItsCoefficients) {
  const Rewritten clean = SanitizeEveryWay(SpiffOfJpeg().Bytes());
  EXPECT_TRUE(clean.Holds("JFIF") && !clean.Holds("SPIFF"));
  EXPECT_TRUE(
      DecodeWithLibjpeg(clean.bytes, {.want = Want::kCoefficients})
          .coefficients ==
      DecodeWithLibjpeg(BuildJpeg().Bytes(), {.want = Want::kCoefficients})
          .coefficients);
}

// What libjpeg-turbo reads from each part, put side by side.
std::vector<RecordedCoefficients> JoinedCoefficients(const Mosaic& mosaic) {
  std::vector<RecordedCoefficients> joined(mosaic.part.sampling.size());
  for (int index = 0; index < mosaic.columns * mosaic.rows; ++index) {
    JpegSpec spec = mosaic.part;
    spec.seed += index;
    const auto part = DecodeWithLibjpeg(BuildJpeg(spec).Bytes(),
                                        {.want = Want::kCoefficients})
                          .coefficients;
    for (size_t i = 0; i < joined.size(); ++i) {
      joined[i].quantizers = part[i].quantizers;
      joined[i].rows.resize(part[i].rows.size() * mosaic.rows);
      size_t y = index / mosaic.columns * part[i].rows.size();
      for (const auto& run : part[i].rows) {
        auto& row = joined[i].rows[y++];
        row.insert(row.end(), run.begin(), run.end());
      }
    }
  }
  return joined;
}

TEST(ToJfif, TiffStripsAndTilesBecomeOneFrame) {
  for (const Mosaic& mosaic : {Mosaic(), Mosaic{.columns = 3}}) {
    for (const bool stream : {false, true}) {
      const Rewritten clean =
          SanitizeEveryWay(WriteWithLibtiff(mosaic), {.stream = stream});
      EXPECT_TRUE(clean.lossless && clean.Holds("JFIF"));
      const LibjpegResult read =
          DecodeWithLibjpeg(clean.bytes, {.want = Want::kCoefficients});
      EXPECT_EQ(read.warnings, 0);
      EXPECT_TRUE(read.coefficients == JoinedCoefficients(mosaic));
      EXPECT_TRUE(Sanitize(clean.bytes, {.stream = stream}).bytes ==
                  clean.bytes);
    }
  }
}

TEST(ToPng, StartingOverTakesTheSameMemoryForEveryChunking) {
  const Blob file = WriteWithLibtiff(
      {.part = {.width = 256, .height = 64, .quantizer = 1, .jfif = false},
       .mixed_tables = true});
  const Rewritten whole = Sanitize(file);
  EXPECT_EQ(whole.media_type, "image/png");
  for (const size_t size : {1, 1000}) {
    EXPECT_EQ(Sanitize(file, {}, Chunking::Fixed(size)).peak_memory,
              whole.peak_memory);
  }
}

}  // namespace
}  // namespace sluice::test
