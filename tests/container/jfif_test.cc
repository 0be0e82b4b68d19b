#include <gtest/gtest.h>

#include <string_view>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"

namespace sluice::test {
namespace {

using std::string_view_literals::operator""sv;
using Pieces = std::vector<JpegPiece>;
using Names = std::vector<std::string_view>;

// A file with `pieces` right after SOI, and no other application segment.
JpegFile FileWith(const Pieces& pieces, JpegSpec spec = {}) {
  spec.jfif = false;
  JpegFile file = BuildJpeg(spec);
  file.pieces.insert(file.pieces.begin() + 1, pieces.begin(), pieces.end());
  return file;
}

JpegSpec WithIds(const Blob& identifiers) {
  return {.sampling = std::vector<Sampling>(identifiers.size()),
          .identifiers = identifiers};
}

JpegPiece OrientationPiece(uint64_t value) {
  return ExifPiece({.picture = {{0x0112, field_type::kShort, {value}}}});
}

TEST(Jfif, ChoosesColorsAsLibjpegDoes) {
  const std::vector<Pieces> hints = {{},
                                     {JfifPiece()},
                                     {JfifWith({1, 2, 0, 0, 1})},
                                     {AdobePiece(0)},
                                     {AdobePiece(1)},
                                     {AdobePiece(7)},
                                     {AdobePiece(1), AdobePiece(0)},
                                     {TextPiece(0xEE, "Adobe")},
                                     {JfifPiece(), AdobePiece(0)}};
  for (const Pieces& pieces : hints) {
    for (const Blob& ids : {Blob{1, 2, 3}, Ascii("RGB"), Ascii("rgb")}) {
      const Blob file = FileWith(pieces, WithIds(ids)).Bytes();
      EXPECT_EQ(Difference(Decode(file).pixels, DecodeWithLibjpeg(file).pixels),
                "")
          << &pieces - hints.data() << " " << ids[0];
    }
  }
}

TEST(Jfif, NamesTheOtherColorSpaces) {
  const auto space = [](const Pieces& pieces, const JpegSpec& spec,
                        bool inverted = true) {
    return Decode(FileWith(pieces, spec).Bytes(),
                  {.options = {.inverted_cmyk = inverted},
                   .request = {.want = Want::kNothing}})
        .header.value()
        .color_space;
  };
  const JpegSpec four = WithIds({1, 2, 3, 4});
  EXPECT_EQ(space({}, four), ColorSpace::kCmykInverted);
  EXPECT_EQ(space({AdobePiece(0)}, four, false), ColorSpace::kCmyk);
  EXPECT_EQ(space({AdobePiece(2)}, four), ColorSpace::kYcckInverted);
  EXPECT_EQ(space({JfifPiece(), AdobePiece(1)}, four, false),
            ColorSpace::kYcck);
  EXPECT_EQ(space({AdobePiece(1)}, WithIds({1})), ColorSpace::kGray);
  EXPECT_EQ(space({}, WithIds({1, 2})), ColorSpace::kUnknown);
  JpegSpec lossless = WithIds({1, 2, 3});
  lossless.process = Process::kLossless;
  EXPECT_EQ(space({}, lossless), ColorSpace::kRgb);
  EXPECT_EQ(space({JfifPiece()}, lossless), ColorSpace::kYCbCr);
}

TEST(Jfif, EachBrokenRuleIsOneDeviationThatCostsNoPixel) {
  struct Case {
    std::string_view code;
    Pieces pieces;
    JpegSpec spec = {};
  };
  const JpegPiece jfif = JfifPiece();
  const JpegPiece jfxx = JfxxWith({0x13, 1, 1, 9, 9, 9});
  const std::vector<Case> cases = {
      {"jfif-not-first", {TextPiece(marker::kCom, ""), jfif}},
      {"jfif-repeated", {jfif, jfif}},
      {"jfif-length", {JfifWith({1, 2, 0, 0, 1, 0, 1, 0})}},
      {"jfif-length", {JfifWith({1, 2, 0, 0, 1, 0, 1, 0, 0, 0})}},
      {"jfif-length", {JfifWith({1, 2, 0, 0, 1, 0, 1, 9, 9, 0})}},
      {"jfif-version", {JfifWith({2, 1, 0, 0, 1, 0, 1, 0, 0})}},
      {"jfif-units", {JfifWith({1, 2, 3, 0, 1, 0, 1, 0, 0})}},
      {"jfif-component-count", {jfif}, WithIds({1, 2, 3, 4})},
      {"jfif-component-ids", {jfif}, WithIds({0, 1, 2})},
      {"jfif-precision", {jfif}, {.precision = 12}},
      {"jfif-color-conflict", {jfif, AdobePiece(0)}},
      {"jfxx-misplaced", {jfxx}},
      {"jfxx-misplaced", {jfif, XmpPiece(""), jfxx}},
      {"jfxx-length", {jfif, JfxxWith({})}},
      {"jfxx-length", {jfif, JfxxWith({0x11, 1, 1, 0})}},
      {"jfxx-thumbnail", {jfif, JfxxWith({0x10, 1, 2})}},
      {"jfxx-thumbnail", {jfif, JfxxWith(Join({{0x10}, BuildJpeg().Bytes()}))}},
      {"jfxx-thumbnail",
       {jfif, JfxxWith(Join(
                  {{0x10},
                   BuildJpeg({.process = Process::kProgressive, .jfif = false})
                       .Bytes()}))}},
      {"jfxx-thumbnail",
       {jfif, JfxxWith(Join(
                  {{0x10},
                   BuildJpeg({.arithmetic = true, .jfif = false}).Bytes()}))}},
      {"adobe-length", {TextPiece(0xEE, "Adobe")}},
      {"adobe-transform", {AdobePiece(2)}},
      {"exif-structure", {TextPiece(0xE1, "Exif\0"sv)}},
      {"exif-value", {OrientationPiece(9)}},
      {"icc-chunks", {TextPiece(0xE2, "ICC_PROFILE\0\1"sv)}},
      {"icc-profile", {IccPiece(1, 1, Blob(200))}},
      {"mpf-structure", {MpfPiece({1, 2, 3})}},
      {"mpf-image-missing", {MpfPiece(BuildMpf(100000, 10))}},
      {"mpf-image-missing", {MpfPiece(BuildMpf(1, 10))}},
  };
  const DecodeSetup stored = {.request = {.format = PixelFormat::kStored8}};
  for (const Case& c : cases) {
    SCOPED_TRACE(testing::Message() << &c - cases.data() << " " << c.code);
    const Blob file = FileWith(c.pieces, c.spec).Bytes();
    const Recording seen = DecodeEveryWay(file, stored);
    ASSERT_EQ(seen.WarningNames(), Names{c.code});
    EXPECT_TRUE(seen.status.ok() && !seen.summary.damaged);
    EXPECT_EQ(seen.pixels, Decode(FileWith({}, c.spec).Bytes(), stored).pixels);
    const Status strict = Decode(file, {.options = {.strict = true}}).status;
    EXPECT_EQ(CodeName(strict.code()), c.code);
  }
}

TEST(Jfif, OnlyAPedantObjectsToTheHabitsOfCameras) {
  std::vector<Tag> overlong = JpegThumbnailTags(BuildJpeg().Bytes());
  overlong.back().values[0] += 100;
  const std::vector<std::pair<std::string_view, Pieces>> cases = {
      {"jfif-length",
       {JfifWith(Join({{1, 1, 0, 0, 1, 0, 1, 0, 0}, Ascii("AMPF")}))}},
      {"jfif-not-first", {OrientationPiece(1), JfifPiece()}},
      {"jfif-not-first", {XmpPiece(""), MpfPiece(BuildExif({})), JfifPiece()}},
      {"jfif-density", {JfifWith({1, 2, 1, 0, 1, 0, 0, 0, 0})}},
      {"exif-value", {OrientationPiece(0)}},
      {"exif-value",
       {ExifPiece({.picture = {{0x011A, field_type::kLong, {72}}}})}},
      {"exif-structure", {ExifPiece({.thumbnail = overlong})}},
      {"exif-repeated", {ExifPiece({}), ExifPiece({})}},
  };
  for (const auto& [code, pieces] : cases) {
    SCOPED_TRACE(code);
    const Blob file = FileWith(pieces).Bytes();
    const Recording seen = DecodeEveryWay(file, {.options = {.strict = true}});
    ASSERT_EQ(seen.WarningNames(), Names{code});
    EXPECT_TRUE(seen.status.ok() && seen.warnings[0].ordinary());
    EXPECT_EQ(seen.warnings[0].severity(), Severity::kNote);
    const Warning objection =
        Decode(file, {.options = {.pedantic = true}}).warnings.at(0);
    EXPECT_TRUE(objection.severity() == Severity::kDeviation &&
                !objection.ordinary());
    const Status refusal =
        Decode(file, {.options = {.strict = true, .pedantic = true}}).status;
    EXPECT_EQ(CodeName(refusal.code()), code);
  }
}

TEST(Jfif, SaysThatLosslessColorUnderJfifIsInDoubt) {
  JpegSpec spec = WithIds({1, 2, 3});
  spec.process = Process::kLossless;
  const auto warnings = [&](const Pieces& pieces) {
    return Decode(FileWith(pieces, spec).Bytes()).WarningNames();
  };
  EXPECT_EQ(warnings({JfifPiece()}), Names{"ambiguous-color"});
  EXPECT_EQ(warnings({JfifPiece(), AdobePiece(1)}), Names{});
  EXPECT_EQ(warnings({}), Names{});
}

TEST(Jfif, NamesAGainMapThatIsThere) {
  const auto format = [](Pieces pieces, const Blob& second) {
    constexpr size_t kIndexOffset = 10;
    pieces.insert(pieces.begin(), MpfPiece(BuildMpf(0, 0)));
    const size_t end = FileWith(pieces).Bytes().size();
    pieces[0] = MpfPiece(BuildMpf(end - kIndexOffset, second.size()));
    return DecodeEveryWay(Join({FileWith(pieces).Bytes(), second}))
        .FindField("gain_map", "format");
  };
  const JpegPiece iso =
      TextPiece(0xE2, "urn:iso:std:iso:ts:21496:-1\0\0\0\0\0"sv);
  const JpegPiece ultra =
      XmpPiece("xmlns:hdrgm='http://ns.adobe.com/hdr-gain-map/1.0/'");
  const Blob plain = BuildJpeg().Bytes();
  const Blob apple =
      FileWith({XmpPiece("hhdrg urn:com:apple:photo:2020:aux:hdrgainmap")})
          .Bytes();
  EXPECT_EQ(format({ultra, iso}, plain), FieldValue("iso-21496-1"));
  EXPECT_EQ(format({ultra}, plain), FieldValue("ultra-hdr"));
  EXPECT_EQ(format({}, apple), FieldValue("apple"));
  EXPECT_EQ(format({}, plain), std::nullopt);
  EXPECT_EQ(format({ultra, iso}, {}), std::nullopt);
}

TEST(Jfif, OrdinaryLayoutsPassInStrictMode) {
  const std::vector<Pieces> layouts = {
      {},
      {JfifPiece(), OrientationPiece(6), XmpPiece("<x/>"), AdobePiece(1)},
      {OrientationPiece(6), OrientationPiece(1)},
      {JfifPiece(), JfxxWith({0x77, 1}), JfxxWith({0x13, 1, 1, 9, 9, 9})},
      {TextPiece(0xE0, "AVI1"), IccPiece(1, 1, BuildIccProfile("CMYK"))},
      {MpfPiece(BuildExif({}))}};
  for (const Pieces& pieces : layouts) {
    const Status status =
        Decode(FileWith(pieces).Bytes(), {.options = {.strict = true}}).status;
    EXPECT_TRUE(status.ok()) << status.ToString();
  }
}

TEST(Jfif, DensityComesFromJfifUnlessItSaysLittle) {
  const JpegPiece exif =
      ExifPiece({.picture = {{0x011A, field_type::kRational, {240, 1}},
                             {0x011B, field_type::kRational, {240, 1}}}});
  const auto density = [&](uint8_t unit, uint8_t x, uint8_t y) {
    const JpegPiece jfif = JfifWith({1, 2, unit, 0, x, 0, y, 0, 0});
    return Decode(FileWith({jfif, exif}).Bytes()).header.value().density;
  };
  EXPECT_EQ(density(1, 72, 96), (Density{DensityUnit::kPerInch, 72, 96}));
  EXPECT_EQ(density(2, 40, 40), (Density{DensityUnit::kPerCentimeter, 40, 40}));
  EXPECT_EQ(density(0, 2, 1), (Density{DensityUnit::kAspectRatio, 2, 1}));
  EXPECT_EQ(density(0, 1, 1), (Density{DensityUnit::kPerInch, 240, 240}));
  EXPECT_EQ(density(1, 0, 0), (Density{DensityUnit::kPerInch, 240, 240}));
}

TEST(Jfif, TheFirstReadableOrientationBeforeTheScanCounts) {
  const auto orientation = [](const JpegFile& file) {
    return static_cast<uint64_t>(
        Decode(file.Bytes()).header.value().orientation);
  };
  for (uint64_t value = 1; value <= 8; ++value) {
    EXPECT_EQ(orientation(FileWith(
                  {XmpPiece(""), TextPiece(0xE1, "Exif\0\0x"sv), ExifPiece({}),
                   OrientationPiece(value), OrientationPiece(9 - value)})),
              value);
  }
  JpegFile late = FileWith({}, {.process = Process::kProgressive});
  late.InsertAfter(marker::kSos, OrientationPiece(6));
  EXPECT_EQ(orientation(late), 1U);
  EXPECT_EQ(Decode(late.Bytes()).WarningNames(), Names{"late-metadata"});
}

TEST(Jfif, AProbeHearsAllThatPrecedesThePicture) {
  const Blob profile = BuildIccProfile();
  const Recording seen = DecodeEveryWay(
      FileWith({JfifWith({1, 1, 1, 0, 100, 0, 50, 0, 0}), XmpPiece("<x/>"),
                IccPiece(2, 2, {profile.begin() + 50, profile.end()}),
                TextPiece(marker::kCom, "one"),
                IccPiece(1, 2, {profile.begin(), profile.begin() + 50}),
                TextPiece(marker::kCom, "tw\xF6\0"sv), AdobePiece(1)})
          .Bytes(),
      {.request = {.want = Want::kNothing}});
  EXPECT_EQ(seen.FindField("jfif", "version"), FieldValue("1.01"));
  EXPECT_EQ(seen.FindField("jfif", "units"), FieldValue("inch"));
  EXPECT_EQ(seen.FindField("jfif", "pixel_aspect_ratio"), FieldValue(0.5));
  EXPECT_EQ(seen.FindField("comment", "text", 1), FieldValue("twö"));
  EXPECT_EQ(seen.FindField("adobe", "transform"), FieldValue(1));
  EXPECT_EQ(seen.FindField("icc", "description"), FieldValue("Example"));
  ASSERT_EQ(seen.metadata.size(), 4U);
  EXPECT_EQ(seen.metadata[0].data, Ascii("<x/>"));
  EXPECT_EQ(seen.metadata[0].offset, 20U + 4 + 29);
  EXPECT_EQ(seen.metadata[2].data, Ascii("tw\xF6\0"sv));
  EXPECT_EQ(seen.metadata[3].data, profile);
}

TEST(Jfif, ListsTheImagesOfAMultiPictureFile) {
  constexpr size_t kIndexOffset = 10;
  const Blob preview = BuildJpeg({.width = 8, .height = 8}).Bytes();
  const size_t end = FileWith({MpfPiece(BuildMpf(0, 0))}).Bytes().size();
  const Blob index = BuildMpf(end - kIndexOffset, preview.size());
  const Recording seen =
      DecodeEveryWay(Join({FileWith({MpfPiece(index)}).Bytes(), preview}),
                     {.options = {.strict = true}});
  ASSERT_TRUE(seen.status.ok()) << seen.status.ToString();
  EXPECT_EQ(seen.FindField("mpf_image", "type", 0), FieldValue("primary"));
  EXPECT_EQ(seen.FindField("mpf_image", "type", 1), FieldValue("preview"));
  EXPECT_EQ(seen.FindField("mpf_image", "offset", 1),
            FieldValue(static_cast<int64_t>(end)));
  EXPECT_EQ(seen.segments.back().kind, SegmentKind::kTrailer);
  EXPECT_EQ(seen.segments.back().offset, end);
  EXPECT_EQ(seen.segments.back().size, preview.size());
}

TEST(Jfif, TheMetadataLimitCountsWhatIsParsed) {
  const auto code = [](const Pieces& pieces, uint64_t limit) {
    return Decode(FileWith(pieces).Bytes(),
                  {.options = {.limits = {.max_metadata = limit}}})
        .status.code();
  };
  const Pieces comments(25, TextPiece(marker::kCom, ""));
  EXPECT_EQ(code(comments, 100), Code::kOk);
  EXPECT_EQ(code(comments, 99), Code::kMetadataLimit);
  EXPECT_EQ(code({JfifPiece(), AdobePiece(1), {0xE9, Blob(500)}}, 0),
            Code::kOk);
  for (const JpegPiece& piece :
       {OrientationPiece(1), XmpPiece(""), IccPiece(1, 1, BuildIccProfile()),
        MpfPiece(BuildExif({})), JfxxWith({0x13, 1, 1, 9, 9, 9})}) {
    EXPECT_EQ(code({piece}, 10), Code::kMetadataLimit);
  }
}

TEST(Jfif, TakesTablesFromTheOptionsAndHasOnePage) {
  JpegFile file = BuildJpeg();
  const Raster expected = DecodeWithLibjpeg(file.Bytes()).pixels;
  const Blob tables = file.TakeTables().Bytes();
  EXPECT_EQ(Decode(file.Bytes(), {.options = {.jpeg_tables = tables}}).pixels,
            expected);
  EXPECT_EQ(Decode(file.Bytes(), {.options = {.page = 1}}).status.code(),
            Code::kNoSuchPage);
}

}  // namespace
}  // namespace sluice::test
