// Turning, shrinking, reencoding and converting to sRGB. The command's tests
// compare these with jpegtran, cjpeg and Pillow.

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/rewrite/png_reference.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/rewrite/uploads.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test::reshaping {
namespace {

Raster UprightPixels(const Blob& file,
                     PixelFormat format = PixelFormat::kRgb8) {
  return Decode(file, {.request = {.format = format, .orient = true},
                       .buffer_padding = 0})
      .pixels;
}

double MeanError(const Raster& a, const Raster& b) {
  if (a.width != b.width || a.height != b.height || a.bytes.empty()) return 255;
  double sum = 0;
  for (size_t i = 0; i < a.bytes.size(); ++i)
    sum += std::abs(a.bytes[i] - b.bytes[i]);
  return sum / static_cast<double>(a.bytes.size());
}

// Each plane is a slope of its own, which survives subsampling and shrinking.
Blob Slopes(const JpegSpec& spec, int orientation = 1) {
  Planes planes;
  for (size_t i = 0; i < spec.sampling.size(); ++i) {
    SamplePlane& plane = planes.emplace_back(spec.width, spec.height);
    for (int at = 0; at < spec.width * spec.height; ++at) {
      const int across = at % spec.width * 40 / spec.width;
      const int down = at / spec.width * 40 / spec.height;
      plane.samples[at] =
          (i == 0 ? 60 + 2 * across + down : 108 + (i == 1 ? across : down))
          << (spec.precision - 8);
    }
  }
  JpegFile file = BuildJpeg(spec, planes);
  return file.InsertAfter(marker::kSoi, OrientationPiece(orientation)).Bytes();
}

TEST(Upright, WholeBlocksTurnWithoutLoss) {
  const std::vector<JpegSpec> specs = {
      {.width = 48, .height = 32},
      {.width = 32,
       .height = 8,
       .process = Process::kProgressive,
       .sampling = {{2, 1}, {1, 1}, {1, 1}}},
      {.width = 8, .height = 24, .arithmetic = true, .sampling = {{2, 2}}}};
  for (const JpegSpec& spec : specs) {
    for (int orientation = 1; orientation <= 8; ++orientation) {
      SCOPED_TRACE(orientation);
      const Blob file =
          PhotoWith(spec, {OrientationPiece(orientation)}).Bytes();
      const Rewritten turned =
          SanitizeEveryWay(file, {.upright = Upright::kWhole});
      EXPECT_TRUE(turned.lossless && turned.warnings.empty());
      EXPECT_FALSE(turned.Holds("Exif"));
      // The inverse DCT rounds its two directions differently.
      EXPECT_LT(MeanError(Decode(turned.bytes).pixels, UprightPixels(file)),
                0.5);
    }
  }
}

TEST(Upright, APartialEdgeThatWouldMoveIsRecompressedOrTrimmed) {
  for (const std::vector<Sampling>& sampling :
       std::vector<std::vector<Sampling>>{{{2, 2}, {1, 1}, {1, 1}},
                                          {{1, 2}, {1, 1}, {1, 1}},
                                          {{4, 1}, {1, 1}, {1, 1}},
                                          {{1, 1}},
                                          {{2, 1}, {1, 1}, {1, 1}, {2, 1}}}) {
    for (int orientation = 2; orientation <= 8; ++orientation) {
      SCOPED_TRACE(orientation);
      const Blob file = Slopes(
          {.width = 45, .height = 35, .sampling = sampling, .quantizer = 2},
          orientation);
      const Rewritten turned =
          SanitizeEveryWay(file, {.upright = Upright::kWhole});
      // Transposing leaves the partial edges at the right and the bottom.
      EXPECT_EQ(turned.lossless, orientation == 5);
      EXPECT_LT(MeanError(Decode(turned.bytes).pixels, UprightPixels(file)),
                1.2);
      const Rewritten trimmed =
          SanitizeEveryWay(file, {.upright = Upright::kTrim});
      EXPECT_TRUE(trimmed.lossless);
      EXPECT_EQ(trimmed.Warned(Code::kEdgeTrimmed), orientation != 5);
    }
  }
}

TEST(Upright, RecompressingUsesTheFilesOwnQuantizers) {
  const Request request = {.want = Want::kCoefficients};
  for (const Process process : {Process::kBaseline, Process::kProgressive}) {
    const Blob file =
        Slopes({.width = 21, .process = process, .quantizer = 9}, 3);
    const Rewritten turned =
        SanitizeEveryWay(file, {.upright = Upright::kWhole});
    for (size_t i = 0; i < 3; ++i) {
      EXPECT_EQ(
          Decode(turned.bytes, {.request = request}).coefficients[i].quantizers,
          Decode(file, {.request = request}).coefficients[i].quantizers);
    }
  }
}

TEST(Upright, APictureBelowOneBlockIsNotTrimmedAway) {
  const Rewritten turned = SanitizeEveryWay(
      Slopes({.width = 5, .height = 3}, 6), {.upright = Upright::kTrim});
  EXPECT_EQ(turned.size, (Size{3, 5}));
  EXPECT_FALSE(turned.lossless);
}

TEST(Upright, PngIsTurnedExactlyAndTheDensityFollows) {
  JpegFile file =
      PhotoWith({.width = 19, .jfif = false},
                {JfifWith({1, 2, 2, 0, 10, 0, 20, 0, 0}), OrientationPiece(8)});
  const Rewritten turned =
      SanitizeEveryWay(file.Bytes(), {.format = SanitizeFormat::kPng,
                                      .upright = Upright::kTrim,
                                      .refuse = {.active_content = true}});
  const LibpngResult png = ReadWithLibpng(turned.bytes);
  EXPECT_TRUE(turned.lossless && png.exif.empty());
  EXPECT_EQ(Difference(png.pixels, UprightPixels(file.Bytes())), "");
  EXPECT_EQ(png.columns_per_metre, 2000);
  EXPECT_EQ(png.rows_per_metre, 1000);
}

TEST(Reshaping, ALateHeightGivesTheSameFile) {
  const JpegSpec spec = {.width = 40, .height = 27};
  JpegSpec late = spec;
  late.dnl = true;
  const std::vector<JpegPiece> exif = {OrientationPiece(6)};
  for (const SanitizeOptions& options : std::vector<SanitizeOptions>{
           {.upright = Upright::kWhole},
           {.upright = Upright::kTrim},
           {.fit = Size{9, 9}},
           {.reencode = true},
           {.format = SanitizeFormat::kPng, .fit = Size{30, 30}}}) {
    const Blob expected =
        Sanitize(PhotoWith(spec, exif).Bytes(), options).bytes;
    ASSERT_FALSE(expected.empty());
    for (const int declared : {0, 64}) {
      const Blob file =
          PhotoWith(late, exif).SetFrameSize(40, declared).Bytes();
      const Rewritten clean = SanitizeEveryWay(file, options);
      EXPECT_TRUE(clean.bytes == expected)
          << declared << clean.status.ToString();
      EXPECT_EQ(clean.warnings.size() - clean.Warned(Code::kEdgeTrimmed),
                Decode(file).warnings.size());
    }
  }
}

TEST(Reshaping, ASecondReadingNeedsTheInputHeld) {
  JpegFile file = PhotoWith(
      {.width = 21},
      std::vector(8, TextPiece(marker::kCom, std::string(60000, 'x'))));
  file.InsertAfter(marker::kApp0, OrientationPiece(3));
  const Rewritten refused = SanitizeEveryWay(
      file.Bytes(), {.decode = {.limits = {.max_memory = 1 << 20}},
                     .upright = Upright::kWhole});
  EXPECT_EQ(refused.status.code(), Code::kMemoryLimit);
  EXPECT_TRUE(refused.bytes.empty());
}

TEST(Fit, KeepsTheShapeAndNeverEnlarges) {
  const Blob file = Slopes({.width = 96, .height = 64}, 6);
  const auto size = [&file](uint32_t width, uint32_t height) {
    return SanitizeEveryWay(file, {.fit = Size{width, height}}).size;
  };
  EXPECT_EQ(size(48, 48), (Size{32, 48}));
  EXPECT_EQ(size(10, 1000), (Size{10, 15}));
  EXPECT_EQ(size(64, 95), (Size{63, 95}));
  EXPECT_EQ(size(1, 1), (Size{1, 1}));
  const Rewritten fits = Sanitize(file, {.fit = Size{64, 500}});
  EXPECT_TRUE(fits.lossless);
  EXPECT_EQ(fits.bytes, Sanitize(file, {.upright = Upright::kWhole}).bytes);
}

TEST(Fit, ShrinksSlopesToTheSameSlopes) {
  for (int orientation = 1; orientation <= 8; ++orientation) {
    const Raster expected = UprightPixels(Slopes(
        {.width = 20, .height = 15, .sampling = {{}, {}, {}}, .quantizer = 1},
        orientation));
    for (const int factor : {2, 5, 21}) {
      const Blob file =
          Slopes({.width = 20 * factor, .height = 15 * factor}, orientation);
      const Rewritten small =
          Sanitize(file, {.fit = Size{20, 20}, .quality = 100});
      EXPECT_LT(MeanError(Decode(small.bytes).pixels, expected), 4.5)
          << orientation << " " << factor;
    }
  }
}

TEST(Fit, HoldsFewRowsAndMeetsAGivenWorkLimit) {
  const Blob file = Slopes(
      {.width = 512, .height = 1024, .sampling = {{}}, .quantizer = 30}, 6);
  EXPECT_LT(Sanitize(file, {.fit = Size{256, 256}}).peak_memory, 300 << 10);
  const Options enough_to_decode = {
      .limits = {.max_work = Decode(file).summary.work}};
  EXPECT_TRUE(Sanitize(file, {.decode = enough_to_decode}).status.ok());
  EXPECT_EQ(
      Sanitize(file, {.decode = enough_to_decode, .fit = Size{1000, 1000}})
          .status.code(),
      Code::kWorkLimit);
}

TEST(Fit, AVeryWidePictureOfFewBytesMeetsTheWorkLimit) {
  const auto code = [](int width) {
    return Sanitize(SpiffOfBilevel(width, 1, 0, Blob(width / 8)).Bytes(),
                    {.fit = Size{9, 9}})
        .status.code();
  };
  EXPECT_EQ(code(65536), Code::kOk);
  EXPECT_EQ(code(1 << 20), Code::kWorkLimit);
}

TEST(Reencode, JpegTakesEveryKindOfPicture) {
  const std::vector<Blob> files = {
      Slopes({.precision = 12}),
      Slopes(
          {.precision = 16, .process = Process::kLossless, .sampling = {{}}}),
      Slopes({.sampling = {{3, 1}, {2, 1}, {2, 1}}}),
      Slopes({.sampling = {{}}, .differential_frames = {{}}}),
      SpiffOfBilevel(13, 2, 0, {0xA5, 0xF0, 0x0F, 0x10}).Bytes(),
      WriteWithLibtiff(
          {.part = {.width = 32, .height = 16, .sampling = {{}}, .jfif = false},
           .photometric = 1,
           .mixed_tables = true})};
  for (const Blob& file : files) {
    const Raster expected = Decode(file).pixels;
    for (SanitizeOptions options :
         std::vector<SanitizeOptions>{{.upright = Upright::kWhole},
                                      {.fit = Size{99, 99}},
                                      {.reencode = true},
                                      {.to_srgb = true}}) {
      options.format = SanitizeFormat::kJpeg;
      const Rewritten clean = SanitizeEveryWay(file, options);
      EXPECT_EQ(clean.media_type, "image/jpeg") << clean.status.ToString();
      EXPECT_FALSE(clean.lossless);
      EXPECT_LT(MeanError(Decode(clean.bytes).pixels, expected), 8);
    }
    EXPECT_EQ(Sanitize(file, {.reencode = true}).media_type, "image/jpeg");
    EXPECT_EQ(SanitizeEveryWay(file, {.fit = Size{5, 5}}).status, Status());
  }
}

TEST(Reencode, TheUploadersQuantizersAreGone) {
  JpegFile file = BuildJpeg({.width = 8, .height = 8, .sampling = {{}}},
                            {SamplePlane(8, 8, 128)});
  std::ranges::copy(std::string("<?php echo 1;"),
                    file.Find(marker::kDqt).payload.begin() + 9);
  EXPECT_TRUE(Sanitize(file.Bytes()).Holds("<?php"));
  const Rewritten clean = Sanitize(file.Bytes(), {.reencode = true});
  EXPECT_TRUE(clean.status.ok() && clean.active_content.empty() &&
              !clean.Holds("php"));
}

TEST(Reencode, StreamingWritesBeforeTheEnd) {
  const Blob file =
      BuildJpeg({.width = 400, .height = 400, .quantizer = 1}).Bytes();
  const Rewritten streamed = Sanitize(file, {.stream = true, .quality = 100});
  EXPECT_GT(streamed.written_early, 0);
  EXPECT_EQ(Decode(streamed.bytes).pixels,
            Decode(Sanitize(file, {.quality = 100}).bytes).pixels);
}

TEST(ToSrgb, LeavesNoProfileAndChangesOnlyWhatItMust) {
  const Blob untagged = BuildJpeg().Bytes();
  EXPECT_EQ(Sanitize(untagged, {.to_srgb = true}).bytes,
            Sanitize(untagged).bytes);
  for (const auto& [kind, components] :
       std::vector<std::pair<ProfileKind, size_t>>{
           {ProfileKind::kGray, 1},
           {ProfileKind::kRgbMatrix, 1},
           {ProfileKind::kRgbMatrix, 3},
           {ProfileKind::kRgbTable, 3},
           {ProfileKind::kCmykTable, 4}}) {
    const Blob file = PhotoWith({.sampling = std::vector<Sampling>(components)},
                                {IccPiece(1, 1, MakeProfile(kind, 4, "text"))})
                          .Bytes();
    const Rewritten clean =
        SanitizeEveryWay(file, {.strip_all = true, .to_srgb = true});
    EXPECT_TRUE(clean.status.ok() && !clean.lossless &&
                !clean.Holds("ICC_PROFILE"));
    EXPECT_FALSE(clean.Warned(Code::kProfileDropped) ||
                 clean.removed_content.Has(Content::kProfile));
  }
  const Blob broken =
      PhotoWith({}, {IccPiece(1, 1, BuildIccProfile())}).Bytes();
  EXPECT_TRUE(
      Sanitize(broken, {.to_srgb = true}).Warned(Code::kProfileDropped));
}

TEST(ToSrgb, AgreesWithLittleCmsOnEveryKindOfProfile) {
  for (const ProfileKind kind :
       {ProfileKind::kGray, ProfileKind::kRgbMatrix, ProfileKind::kRgbTable,
        ProfileKind::kCmykTable}) {
    const bool inks = kind == ProfileKind::kCmykTable;
    const size_t components = kind == ProfileKind::kGray ? 1 : inks ? 4 : 3;
    for (const int version : {2, 4}) {
      const Blob profile = MakeProfile(kind, version, "text");
      const Blob file =
          PhotoWith({.sampling = std::vector<Sampling>(components)},
                    {IccPiece(1, 1, profile)})
              .Bytes();
      const PixelFormat format = inks              ? PixelFormat::kCmyk8
                                 : components == 1 ? PixelFormat::kGray8
                                                   : PixelFormat::kRgb8;
      const Blob expected = InSrgb(
          profile, Decode(file, {.request = {.format = format}}).pixels.bytes);
      const Raster got =
          ReadWithLibpng(
              Sanitize(file, {.format = SanitizeFormat::kPng, .to_srgb = true})
                  .bytes)
              .pixels;
      const size_t step = components == 1 ? 3 : 1;
      ASSERT_EQ(got.bytes.size() * step, expected.size());
      int worst = 0;
      for (size_t i = 0; i < got.bytes.size(); ++i)
        worst = std::max(worst, std::abs(got.bytes[i] - expected[i * step]));
      EXPECT_LE(worst, 1) << static_cast<int>(kind) << " " << version;
    }
  }
}

TEST(Reshaping, OptionsOutOfRangeAreAMisuse) {
  for (const SanitizeOptions& options :
       std::vector<SanitizeOptions>{{.fit = Size{0, 5}},
                                    {.quality = 0},
                                    {.quality = 101},
                                    {.keep = {Content::kGps}},
                                    {.drop = {Content::kDate}}}) {
    EXPECT_EQ(Sanitize(BuildJpeg().Bytes(), options).status.code(),
              Code::kBadRequest);
  }
}

}  // namespace
}  // namespace sluice::test::reshaping
