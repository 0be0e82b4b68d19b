// A kept gain map has the same pixels and numbers, and nothing else.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/uploads.h"

namespace sluice::test::gain_map {
namespace {

constexpr std::array kForms = {GainMapForm::kIso, GainMapForm::kUltraHdr,
                               GainMapForm::kAppleNote, GainMapForm::kAppleXmp};
const SanitizeOptions kKeepMap = {.keep = {Content::kGainMap}};

JpegFile MapOf(int width, int height,
               const std::vector<JpegPiece>& pieces = {}) {
  return PhotoWith(
      {.width = width, .height = height, .sampling = {{}}, .seed = 2}, pieces);
}

Recording DecodeMap(const Blob& file) {
  return Decode(file, {.options = {.strict = true, .page = 1}});
}

Size MapSize(const Rewritten& clean) {
  const Raster pixels = DecodeMap(clean.bytes).pixels;
  return {pixels.width, pixels.height};
}

std::vector<double> NumbersOf(const Blob& file) {
  std::vector<double> numbers;
  for (const RecordedField& field : Decode(file).fields) {
    const double* number = std::get_if<double>(&field.value);
    if (number != nullptr && field.group.starts_with("gain_map"))
      numbers.push_back(*number);
  }
  return numbers;
}

TEST(GainMap, EveryFormKeepsItsNumbersAndPixelsAndNoToken) {
  for (const GainMapForm form : kForms) {
    SCOPED_TRACE(static_cast<int>(form));
    const std::vector<JpegPiece> tokens = {
        TextPiece(marker::kCom, "TOKEN"), XmpWith("t", "TOKEN", "t:a='TOKEN'"),
        ExifPiece({.picture = {TextTag(33432, "TOKEN")}}),
        IccPiece(1, 1, MakeProfile(ProfileKind::kRgbMatrix, 4, "TOKEN"))};
    const Blob file =
        Join({HdrPhoto(form, PhotoWith({}, tokens), MapOf(16, 12, tokens)),
              Ascii("TOKEN")});
    const Rewritten clean = SanitizeEveryWay(file, kKeepMap);
    EXPECT_TRUE(clean.lossless && clean.kept_content.Has(Content::kGainMap));
    EXPECT_FALSE(clean.Holds("TOKEN") || clean.Warned(Code::kGainMapDropped));
    EXPECT_EQ(
        Decode(clean.bytes, {.options = {.strict = true, .pedantic = true}})
            .pixels,
        Decode(file).pixels);
    EXPECT_EQ(DecodeMap(clean.bytes).pixels, DecodeMap(file).pixels);
    const std::vector<double> before = NumbersOf(file);
    const std::vector<double> after = NumbersOf(clean.bytes);
    ASSERT_TRUE(before.size() >= 2 && after.size() == before.size());
    for (size_t i = 0; i < before.size(); ++i)
      EXPECT_NEAR(after[i], before[i], 1e-6);
    EXPECT_EQ(Sanitize(clean.bytes, kKeepMap).bytes, clean.bytes);
    EXPECT_TRUE(Sanitize(file).removed_content.Has(Content::kGainMap));
  }
}

TEST(GainMap, TheIndexAndTheDirectoryGiveTheTrueSizes) {
  const Rewritten clean = Sanitize(
      HdrPhoto(GainMapForm::kUltraHdr, BuildJpeg(), MapOf(8, 6)), kKeepMap);
  const Recording decoded = Decode(clean.bytes);
  ASSERT_EQ(decoded.pages.size(), 2);
  const auto start = static_cast<int64_t>(decoded.pages[1].offset);
  const auto size = static_cast<int64_t>(clean.bytes.size()) - start;
  EXPECT_EQ(decoded.FindField("mpf_image", "size", 0), FieldValue(start));
  EXPECT_EQ(decoded.FindField("mpf_image", "offset", 1), FieldValue(start));
  EXPECT_EQ(decoded.FindField("mpf_image", "size", 1), FieldValue(size));
  EXPECT_TRUE(clean.Holds("Item:Length=\"" + std::to_string(size) + "\""));
  EXPECT_TRUE(clean.Holds(R"(hdrgm:GainMapMin="-0.25")"));
}

TEST(GainMap, BytesPlantedInItsFractionsAreGone) {
  constexpr int32_t kToke = 0x544F4B45;
  const Blob file = BuildMpo(
      BuildJpeg(), {},
      MapOf(8, 6,
            {IsoGainMapPiece(0x40, {0, 1, kToke, kToke - 9, 0, 1, kToke,
                                    kToke / 2, 1, 1, 0, 1, 0, 1})})
          .Bytes());
  const Rewritten clean = Sanitize(file, kKeepMap);
  EXPECT_TRUE(clean.kept_content.Has(Content::kGainMap));
  EXPECT_FALSE(clean.Holds("TOK"));
}

TEST(GainMap, ItTurnsAsThePictureDoesWhateverItsOwnExifSays) {
  const JpegFile picture =
      PhotoWith({.width = 64, .height = 32}, {OrientationPiece(6)});
  for (const int height : {16, 12}) {
    const Blob file = HdrPhoto(GainMapForm::kIso, picture,
                               MapOf(32, height, {OrientationPiece(3)}));
    const SanitizeOptions options = {.upright = Upright::kWhole,
                                     .keep = {Content::kGainMap}};
    const Rewritten clean = SanitizeEveryWay(file, options);
    EXPECT_EQ(clean.lossless, height == 16);
    const Blob alone =
        Sanitize(MapOf(32, height, {OrientationPiece(6)}).Bytes(), options)
            .bytes;
    EXPECT_EQ(DecodeMap(clean.bytes).pixels, Decode(alone).pixels);
  }
}

TEST(GainMap, ItShrinksAndIsTrimmedInProportion) {
  const Blob file =
      HdrPhoto(GainMapForm::kAppleNote,
               PhotoWith({.width = 80, .height = 40}, {OrientationPiece(6)}),
               MapOf(40, 20));
  SanitizeOptions options = kKeepMap;
  options.upright = Upright::kTrim;
  const Rewritten trimmed = SanitizeEveryWay(file, options);
  EXPECT_EQ(trimmed.size, (Size{32, 80}));
  EXPECT_EQ(MapSize(trimmed), (Size{16, 40}));
  options.fit = {20, 20};
  EXPECT_EQ(MapSize(SanitizeEveryWay(file, options)), (Size{5, 10}));
}

TEST(GainMap, ItIsReencodedButNeverConvertedToSrgb) {
  const JpegPiece profile =
      IccPiece(1, 1, MakeProfile(ProfileKind::kGray, 4, "text"));
  const Blob file =
      HdrPhoto(GainMapForm::kIso, BuildJpeg(), MapOf(16, 12, {profile}));
  const Rewritten clean = SanitizeEveryWay(
      file, {.reencode = true, .to_srgb = true, .keep = {Content::kGainMap}});
  EXPECT_FALSE(clean.Holds("ICC_PROFILE"));
  EXPECT_EQ(
      DecodeMap(clean.bytes).pixels,
      Decode(Sanitize(MapOf(16, 12).Bytes(), {.reencode = true}).bytes).pixels);
}

TEST(GainMap, OneThatCannotBeKeptCostsOnlyItself) {
  const Blob whole = HdrPhoto(GainMapForm::kIso, BuildJpeg(), MapOf(32, 24));
  const Blob cut(whole.begin(), whole.end() - 60);
  const Blob wild =
      BuildMpo(BuildJpeg(), {},
               MapOf(8, 6,
                     {IsoGainMapPiece(
                         0, {0, 1, 9999, 1, 0, 1, 9999, 1, 1, 1, 0, 1, 0, 1})})
                   .Bytes());
  for (const Blob& file : {cut, wild}) {
    const Rewritten clean = SanitizeEveryWay(file, kKeepMap);
    EXPECT_TRUE(clean.Warned(Code::kGainMapDropped) &&
                clean.removed_content.Has(Content::kGainMap));
    EXPECT_EQ(clean.bytes, Sanitize(file).bytes);
  }
  EXPECT_TRUE(Sanitize(whole, {.format = SanitizeFormat::kPng,
                               .keep = {Content::kGainMap}})
                  .Warned(Code::kGainMapDropped));
}

TEST(GainMap, ItMeetsTheLimitsAndTheRefusals) {
  JpegFile map = MapOf(64, 64);
  SanitizeOptions options = kKeepMap;
  options.decode.limits.max_pixels = 1000;
  EXPECT_EQ(
      SanitizeEveryWay(HdrPhoto(GainMapForm::kIso, BuildJpeg(), map), options)
          .status.code(),
      Code::kPixelLimit);
  std::ranges::copy(std::string("%PDF-"),
                    map.Find(marker::kDqt).payload.begin() + 60);
  options = {.stream = true,
             .keep = {Content::kGainMap},
             .refuse = {.active_content = true}};
  const Rewritten refused =
      SanitizeEveryWay(HdrPhoto(GainMapForm::kIso, BuildJpeg(), map), options);
  EXPECT_EQ(refused.status.code(), Code::kActiveContent);
  EXPECT_TRUE(refused.bytes.empty());
}

}  // namespace
}  // namespace sluice::test::gain_map
