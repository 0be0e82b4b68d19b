// The sanitizer keeps colour, and says what else it loses.

#include <gtest/gtest.h>

#include <string_view>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/png_reference.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"

namespace sluice::test::losses {
namespace {

using std::string_view_literals::operator""sv;

Blob With(const std::vector<JpegPiece>& pieces, JpegSpec spec = {}) {
  spec.jfif = false;
  JpegFile file = BuildJpeg(spec);
  file.pieces.insert(file.pieces.begin() + 1, pieces.begin(), pieces.end());
  return file.Bytes();
}

Blob ProfileOf(const Blob& file) {
  for (const RecordedMetadata& item : Decode(file).metadata) {
    if (item.kind == MetadataKind::kIccProfile) return item.data;
  }
  return {};
}

TEST(Losses, AGainMapIsNamed) {
  const Blob file =
      With({TextPiece(0xE2, "urn:iso:std:iso:ts:21496:-1\0\0\0\0\0"sv)});
  const Blob hdr = Join({file, BuildJpeg().Bytes()});
  EXPECT_TRUE(SanitizeEveryWay(hdr).Warned(Code::kGainMapDropped));
  EXPECT_TRUE(Sanitize(file).warnings.empty());
}

TEST(Losses, StrippingSaysWhatChangesTheLook) {
  const auto turned = [](uint64_t orientation) {
    return With({ExifPiece(
        {.picture = {{0x0112, field_type::kShort, {orientation}}}})});
  };
  const SanitizeOptions strip = {.strip_all = true};
  EXPECT_TRUE(
      SanitizeEveryWay(turned(6), strip).Warned(Code::kOrientationDropped));
  EXPECT_TRUE(Sanitize(turned(1), strip).warnings.empty());
  EXPECT_TRUE(Sanitize(turned(6)).warnings.empty());
  EXPECT_TRUE(Sanitize(With({ExifPiece(AdobeRgbExif())}), strip)
                  .Warned(Code::kProfileDropped));
}

TEST(Losses, AnExifDensityThatDisagreesIsNoted) {
  const auto noted = [](uint8_t unit, uint8_t x, uint8_t y) {
    const JpegPiece exif =
        ExifPiece({.picture = {{0x011A, field_type::kRational, {72, 1}},
                               {0x011B, field_type::kRational, {72, 1}}}});
    return SanitizeEveryWay(
               With({JfifWith({1, 2, unit, 0, x, 0, y, 0, 0}), exif}))
        .Warned(Code::kDensityConflict);
  };
  EXPECT_TRUE(noted(1, 96, 96));
  EXPECT_TRUE(noted(1, 72, 96));
  EXPECT_TRUE(noted(2, 72, 72));
  EXPECT_TRUE(noted(0, 2, 1));
  EXPECT_FALSE(noted(1, 72, 72));
  EXPECT_FALSE(noted(2, 28, 28));
  EXPECT_FALSE(noted(0, 1, 1));
}

TEST(Losses, AdobeRgbNamedInExifBecomesAProfile) {
  const Blob file = With({ExifPiece(AdobeRgbExif())});
  EXPECT_EQ(Decode(file).FindField("exif", "color_space"),
            FieldValue("adobe-rgb"));
  ASSERT_FALSE(ColorsThrough(ProfileOf(file)).empty());
  EXPECT_EQ(ColorsThrough(ProfileOf(SanitizeEveryWay(file).bytes)),
            ColorsThrough(ProfileOf(file)));

  const Blob embedded = MakeProfile(ProfileKind::kRgbMatrix, 2, "its own");
  EXPECT_EQ(
      ProfileOf(With({ExifPiece(AdobeRgbExif()), IccPiece(1, 1, embedded)})),
      embedded);
  ExifSpec basic = AdobeRgbExif();
  basic.interoperability = {TextTag(1, "R98")};
  EXPECT_TRUE(ProfileOf(With({ExifPiece(basic)})).empty());
}

TEST(Losses, AGrayPictureKeepsAnRgbProfile) {
  const Blob table = MakeProfile(ProfileKind::kRgbTable, 4, "text");
  const Blob file = With({IccPiece(1, 1, table)}, {.sampling = {{1, 1}}});
  const Rewritten jpeg = SanitizeEveryWay(file);
  EXPECT_TRUE(jpeg.warnings.empty());
  EXPECT_EQ(ColorsThrough(ProfileOf(jpeg.bytes)), ColorsThrough(table));

  const LibpngResult png =
      ReadWithLibpng(Sanitize(file, {.format = SanitizeFormat::kPng}).bytes);
  EXPECT_EQ(png.complaint, "");
  EXPECT_EQ(png.format, PixelFormat::kRgb8);
  EXPECT_EQ(ColorsThrough(png.profile), ColorsThrough(table));
}

TEST(Losses, ARefusalOfJpegNamesItsCause) {
  const auto cause = [](const JpegSpec& spec) {
    return Sanitize(BuildJpeg(spec).Bytes(), {.format = SanitizeFormat::kJpeg})
        .status.message();
  };
  EXPECT_NE(cause({.precision = 12}).find("8 bits"), std::string::npos);
  EXPECT_NE(cause({.process = Process::kLossless}).find("no DCT"),
            std::string::npos);
  EXPECT_NE(cause({.sampling = {{3, 1}, {2, 1}, {2, 1}}}).find("sampling"),
            std::string::npos);
}

}  // namespace
}  // namespace sluice::test::losses
