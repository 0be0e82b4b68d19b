// What the caller may keep, drop or refuse, and the names in the report.

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/random.h"
#include "tests/support/rewrite/png_reference.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/uploads.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test::keeping {
namespace {

using enum Content;

constexpr uint16_t kCopyrightTag = 33432;
const SanitizeOptions kKeepAll = {.keep = kKeepableContent};

std::string KeptText(const Blob& file, std::string_view name) {
  const Rewritten clean = Sanitize(file, kKeepAll);
  const Recording decoded = Decode(clean.bytes, {.options = {.strict = true}});
  EXPECT_TRUE(decoded.status.ok() && clean.active_content.empty());
  return std::get<std::string>(
      decoded.FindField("exif", name).value_or(FieldValue("")));
}

Blob WithText(uint16_t tag, std::string_view text) {
  return PhotoWith({}, {ExifPiece({.picture = {TextTag(tag, text)}})}).Bytes();
}

Blob PhonePhoto() {
  JpegFile file = PhotoWith(
      {.width = 64, .height = 32},
      {ExifPiece({.picture = {TextTag(271, "TOKEN"),
                              {274, field_type::kShort, {6}},
                              {282, field_type::kRational, {300, 1}},
                              {283, field_type::kRational, {300, 1}},
                              TextTag(306, "2024:02:29 23:59:59TOKEN"),
                              TextTag(315, "TOKEN"),
                              TextTag(kCopyrightTag, "A. Author"),
                              {0x8825, field_type::kLong, {}, Blob(6)}},
                  .shot = {TextTag(0x9003, "2023:01:02 03:04:05"),
                           TextTag(0x927C, "TOKEN"), TextTag(0xA431, "TOKEN")},
                  .thumbnail =
                      JpegThumbnailTags(BuildJpeg({.jfif = false}).Bytes())}),
       PanoramaPiece("p:StitchingSoftware='TOKEN' p:PosePitchDegrees='TOKEN' "
                     "p:PoseRollDegrees='-1.257'"),
       IccPiece(1, 1, MakeProfile(ProfileKind::kRgbMatrix, 4, "TOKEN")),
       TextPiece(0xEB, "JP..jumbjumdc2paTOKEN"),
       TextPiece(marker::kCom, "TOKEN")});
  file.Find(marker::kEoi).tail =
      Join({Ascii("TOKEN"), BigEndian(24, 4), Ascii("ftypmp42")});
  return file.Bytes();
}

TEST(Content, TheReportNamesWhatIsRemovedAndKept) {
  constexpr ContentSet kPrivate = {kGps,         kSerialNumber, kCamera,
                                   kMakerNotes,  kComment,      kThumbnail,
                                   kMotionVideo, kC2pa};
  constexpr ContentSet kValues = {kCopyright, kDate, kPanorama};
  const Rewritten plain = SanitizeEveryWay(PhonePhoto());
  EXPECT_EQ(plain.removed_content, kPrivate.With(kValues));
  EXPECT_EQ(plain.kept_content, kDroppableContent);
  const Rewritten kept = SanitizeEveryWay(PhonePhoto(), kKeepAll);
  EXPECT_EQ(kept.removed_content, kPrivate);
  EXPECT_EQ(kept.kept_content, kDroppableContent.With(kValues));
  EXPECT_FALSE(kept.Holds("TOKEN"));
  const Rewritten again = Sanitize(kept.bytes, kKeepAll);
  EXPECT_TRUE(again.bytes == kept.bytes && again.removed.empty() &&
              again.removed_content.empty());
  EXPECT_TRUE(Sanitize(BuildJpeg().Bytes()).removed_content.empty());
}

TEST(Content, OnlyAVideoAfterThePictureIsAMotionVideo) {
  const auto found = [](const Blob& file) {
    return SanitizeEveryWay(file).removed_content.Has(kMotionVideo);
  };
  const auto box = [](std::string_view brand) {
    return Join({BigEndian(24, 4), Ascii("ftyp"), Ascii(brand)});
  };
  const Blob photo = BuildJpeg().Bytes();
  EXPECT_TRUE(found(Join({photo, box("isom")})));
  EXPECT_FALSE(found(Join({photo, box("heic")})));
  EXPECT_FALSE(found(Join({photo, Ascii("some ftypisom")})));
  EXPECT_FALSE(found(
      Join({PhotoWith({}, {{marker::kCom, box("isom")}}).Bytes(), Blob(20)})));
}

TEST(Drop, EachValueGoesAlone) {
  for (const Content content : {kProfile, kDensity, kOrientation}) {
    const Rewritten clean = SanitizeEveryWay(PhonePhoto(), {.drop = {content}});
    EXPECT_EQ(clean.kept_content, kDroppableContent.Without({content}));
    EXPECT_TRUE(clean.removed_content.Has(content));
    const ImageInfo info = Decode(clean.bytes).header.value_or(ImageInfo());
    EXPECT_EQ(clean.Holds("ICC_PROFILE"), content != kProfile);
    EXPECT_EQ(info.density.x == 300, content != kDensity);
    EXPECT_EQ(info.orientation == Orientation::kRotate90,
              content != kOrientation);
  }
  EXPECT_EQ(Sanitize(PhonePhoto(), {.drop = kDroppableContent}).bytes,
            Sanitize(PhonePhoto(), {.strip_all = true}).bytes);
}

TEST(Keep, CopyrightIsOneBoundedLineOfPlainText) {
  const auto kept = [](std::string_view text) {
    return KeptText(WithText(kCopyrightTag, text), "copyright");
  };
  EXPECT_EQ(kept("\xC2\xA9 Zo\xC3\xAB"), "\xC2\xA9 Zo\xC3\xAB");
  EXPECT_EQ(kept("\xA9 Latin-1"), "\xC2\xA9 Latin-1");
  EXPECT_EQ(kept(" a\r\n\x1B"
                 "b\xE2\x80\xAE"
                 "c "),
            "a b c");
  EXPECT_EQ(kept("<script>x</script> <?php y"), "(script)x(/script) (?php y");
  EXPECT_EQ(kept(std::string(255, 'a') + "\xC2\xA9"), std::string(255, 'a'));
  EXPECT_EQ(kept("%PDF-1.4"), "");
  EXPECT_TRUE(Sanitize(WithText(kCopyrightTag, "%PDF-"), kKeepAll)
                  .Warned(Code::kNotCarriedOver));
}

TEST(Keep, RandomCopyrightsStayTheSameOnceChecked) {
  Random random(1);
  for (int i = 0; i < 100; ++i) {
    std::string text;
    for (int count = random.Between(1, 300); count > 0; --count) {
      text += random.Pick({"a", " ", "<", "\n", "\xC2\x85", "\xF0\x9F\x98\x80",
                           "&lt;", "\xFF"});
    }
    const std::string once =
        KeptText(WithText(kCopyrightTag, text), "copyright");
    EXPECT_LE(once.size(), 256);
    EXPECT_EQ(once.find_first_of("<\n"), std::string::npos);
    EXPECT_EQ(KeptText(WithText(kCopyrightTag, once), "copyright"), once);
  }
}

TEST(Keep, OnlyARealDateIsKept) {
  const auto kept = [](std::string_view text) {
    return KeptText(WithText(306, text), "date_time");
  };
  EXPECT_EQ(kept("2000:02:29 00:00:60"), "2000:02:29 00:00:60");
  EXPECT_EQ(kept("2021-12-31T23:59:59+01:00"), "2021:12:31 23:59:59");
  EXPECT_EQ(kept("2021<12?31=23`59`59"), "2021:12:31 23:59:59");
  for (const std::string_view bad :
       {"1900:02:29 00:00:00", "2021:04:31 00:00:00", "2021:13:01 00:00:00",
        "2021:01:01 24:00:00", "2021:01:01", "0000:00:00 00:00:00",
        "2021:0a:01 00:00:00"})
    EXPECT_EQ(kept(bad), "") << bad;
}

TEST(Keep, ValuesComeFromXmpAndSpiffToo) {
  const Blob xmp =
      PhotoWith({},
                {XmpWith("dc", "http://purl.org/dc/elements/1.1/",
                         "xmlns:e='http://ns.adobe.com/exif/1.0/' "
                         "e:DateTimeOriginal='2020-05-06T07:08:09Z'",
                         "<dc:rights><rdf:Alt><rdf:li>&#169; A &amp; &#x42; "
                         "&lt;c&gt; &no;</rdf:li></rdf:Alt></dc:rights>")})
          .Bytes();
  EXPECT_EQ(KeptText(xmp, "copyright"), "\xC2\xA9 A & B (c) &no;");
  EXPECT_EQ(KeptText(xmp, "date_time_original"), "2020:05:06 07:08:09");
  const Rewritten spiff =
      SanitizeEveryWay(SpiffWithEveryEntry(Place::kDirect).Bytes(), kKeepAll);
  EXPECT_TRUE(spiff.kept_content.Has(kCopyright) &&
              spiff.kept_content.Has(kDate));
}

TEST(Keep, APanoramaFollowsThePicturesSize) {
  const Blob file =
      PhotoWith(
          {.width = 64, .height = 32},
          {PanoramaPiece("p:PoseRollDegrees='-1.257' p:PosePitchDegrees='91'")})
          .Bytes();
  const Rewritten half =
      SanitizeEveryWay(file, {.fit = Size{32, 32}, .keep = {kPanorama}});
  for (const std::string_view part :
       {R"(GPano:ProjectionType="equirectangular")", R"(ImageWidthPixels="32")",
        R"(ImageHeightPixels="16")", R"(FullPanoWidthPixels="64")",
        R"(LeftPixels="8")", R"(TopPixels="4")", R"(PoseRollDegrees="-1.26")"})
    EXPECT_TRUE(half.Holds(part)) << part;
  EXPECT_FALSE(half.Holds("Pitch"));
  const Blob unknown =
      PhotoWith({}, {PanoramaPiece("p:ProjectionType='other'")}).Bytes();
  EXPECT_FALSE(Sanitize(unknown, kKeepAll).Holds("GPano"));
}

TEST(Keep, PngHasThemToo) {
  const Rewritten clean = SanitizeEveryWay(
      PhonePhoto(), {.format = SanitizeFormat::kPng, .keep = kKeepableContent});
  EXPECT_EQ(ReadWithLibpng(clean.bytes).complaint, "");
  EXPECT_TRUE(clean.Holds("A. Author") && clean.Holds("2023:01:02") &&
              clean.Holds("GPano"));
}

TEST(Refuse, EachRefusesOnlyItsOwnKind) {
  Blob cut = BuildJpeg().Bytes();
  cut.resize(cut.size() - 50);
  JpegFile active = BuildJpeg({.width = 400, .height = 400, .quantizer = 1});
  std::ranges::copy(std::string("%PDF-"),
                    active.Find(marker::kDqt).payload.begin() + 60);
  const Blob deviant = BuildJpeg().RemoveAll(marker::kEoi).Bytes();
  const SanitizeOptions damaged = {.refuse = {.damaged = true}};
  const SanitizeOptions content = {.refuse = {.active_content = true}};
  for (const Rewritten& refused :
       {SanitizeEveryWay(cut, damaged), Sanitize(active.Bytes(), content)}) {
    EXPECT_EQ(refused.status.kind(), StatusKind::kInvalid);
    EXPECT_TRUE(refused.bytes.empty());
  }
  EXPECT_TRUE(Sanitize(cut, content).status.ok());
  EXPECT_TRUE(Sanitize(active.Bytes(), damaged).status.ok());
  EXPECT_TRUE(Sanitize(deviant, {.refuse = {true, true}}).status.ok());
  EXPECT_FALSE(Sanitize(deviant, {.decode = {.strict = true}}).status.ok());
}

}  // namespace
}  // namespace sluice::test::keeping
