#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

using Numbers = std::vector<double>;

// Decodes a photo with the segment `first`, whose second image has `second`.
Recording DecodeHdr(const JpegPiece& second,
                    const JpegPiece& first = ExifPiece({})) {
  const JpegSpec spec = {.width = 8, .height = 8};
  return DecodeEveryWay(
      BuildMpo(BuildJpeg(spec).InsertAfter(marker::kApp0, first), {},
               BuildJpeg(spec).InsertAfter(marker::kSoi, second).Bytes()));
}

// The two headrooms, and then five numbers for each channel.
Numbers ParametersOf(const Recording& seen) {
  Numbers numbers;
  for (const RecordedField& field : seen.fields) {
    const double* number = std::get_if<double>(&field.value);
    if (number != nullptr && field.group.starts_with("gain_map"))
      numbers.push_back(*number);
  }
  return numbers;
}

JpegPiece UltraHdrPiece(std::string_view rest) {
  return XmpPiece(
      "<rdf:Description xmlns:g = 'http://ns.adobe.com/hdr-gain-map/1.0/' " +
      std::string(rest));
}

TEST(GainMap, ReadsIsoFractions) {
  const Recording seen = DecodeHdr(
      IsoGainMapPiece(0x40, {0, 1, 5, 2, -1, 2, 9, 4, 1, 1, 1, 64, -1, 32}));
  EXPECT_EQ(ParametersOf(seen),
            (Numbers{0, 2.5, -0.5, 2.25, 1, 0.015625, -0.03125}));
  EXPECT_EQ(seen.FindField("gain_map", "format"), FieldValue("iso-21496-1"));
  EXPECT_EQ(seen.FindField("gain_map", "page"), FieldValue(int64_t{1}));
  EXPECT_EQ(seen.FindField("gain_map", "use_base_color_space"),
            FieldValue(true));
  EXPECT_TRUE(seen.warnings.empty());
  EXPECT_EQ(ParametersOf(DecodeHdr(IsoGainMapPiece(
                0x88, {2, 0, 6, 0, 2, 2, 0, 0, 0, 4, 2, 0, 0, 0, 6, 1, 0, 2}))),
            (Numbers{0, 3, 0, 1, 1, 0, 0, 0, 2, 1, 0, 0, 0, 3, 0.5, 0, 1}));
}

TEST(GainMap, ReadsEachFormOfXmp) {
  for (const std::string_view form :
       {R"(g:GainMapMax="2.5" x:Gamma="7" g:HDRCapacityMax='+25e-1'/>)",
        "><!-- <g:Gamma>7</g:Gamma> --><g:GainMapMax>\n 2.50 </g:GainMapMax>"
        "<g:Gamma/><g:HDRCapacityMax>2.5</g:HDRCapacityMax>"}) {
    EXPECT_EQ(ParametersOf(DecodeHdr(UltraHdrPiece(form))),
              (Numbers{0, 2.5, 0, 2.5, 1, 0.015625, 0.015625}));
  }
  EXPECT_EQ(ParametersOf(DecodeHdr(UltraHdrPiece(
                "g:HDRCapacityMax='4' g:OffsetSDR='.5' g:OffsetHDR='0' "
                "g:BaseRenditionIsHDR='True'><g:GainMapMax><rdf:Seq>"
                "<rdf:li>1</rdf:li><rdf:li>2</rdf:li><rdf:li>3</rdf:li>"
                "</rdf:Seq></g:GainMapMax>"))),
            (Numbers{4, 0, 0, 1, 1, 0, 0.5, 0, 2, 1, 0, 0.5, 0, 3, 1, 0, 0.5}));
}

TEST(GainMap, ReadsApplesHeadroom) {
  const std::string name = "<a>urn:com:apple:photo:2020:aux:hdrgainmap</a>";
  const auto stops = [&](const std::string& more, int headroom, int gain) {
    return ParametersOf(
               DecodeHdr(XmpPiece(name + more), AppleExifPiece(headroom, gain)))
        .at(1);
  };
  // These follow from the formula that Apple publishes.
  EXPECT_DOUBLE_EQ(stops("", 500, 5), 1.7);
  EXPECT_DOUBLE_EQ(stops("", 500, 1000), 1.5);
  EXPECT_DOUBLE_EQ(stops("", 1500, 0), 3);
  EXPECT_DOUBLE_EQ(stops("", 1500, 1000), 2);
  EXPECT_DOUBLE_EQ(stops("", 1500, 9000), 0);
  EXPECT_NEAR(stops("<d xmlns:h='http://ns.apple.com/HDRGainMap/1.0/' "
                    "h:HDRGainMapHeadroom='6'/>",
                    1500, 0),
              2.584962500721156, 1e-11);
}

TEST(GainMap, UnusableNumbersAreLeftOutWithANote) {
  for (const JpegPiece& piece :
       {IsoGainMapPiece(0, {0, 1, 5, 0, 0, 1, 1, 1, 1, 1, 0, 1, 0, 1}),
        IsoGainMapPiece(0, {0, 1, 5, 1, 2, 1, 1, 1, 1, 1, 0, 1, 0, 1}),
        IsoGainMapPiece(0, {0, 1, 5, 1, 0, 1, 1, 1, 0, 1, 0, 1, 0, 1}),
        IsoGainMapPiece(8, {1, 0, 5, 0, 1, 1, 0}),
        UltraHdrPiece("g:GainMapMax='1'/>"),
        UltraHdrPiece("g:GainMapMax='nan' g:HDRCapacityMax='1'/>"),
        UltraHdrPiece("g:GainMapMax='1e30' g:HDRCapacityMax='1'/>"),
        UltraHdrPiece("g:GainMapMax='1' g:HDRCapacityMax='-1'/>"),
        UltraHdrPiece("g:HDRCapacityMax='1'><g:GainMapMax><i>1</i><i>2</i>")}) {
    const Recording seen = DecodeHdr(piece);
    EXPECT_EQ(ParametersOf(seen), Numbers{});
    ASSERT_EQ(seen.warnings.size(), 1);
    EXPECT_EQ(seen.warnings[0].code(), Code::kGainMapParameters);
    EXPECT_EQ(seen.warnings[0].severity(), Severity::kNote);
  }
}

TEST(GainMap, MutatedParametersAreCheckedOrAbsent) {
  Random random(21496);
  int reported = 0;
  for (int round = 0; round < 400; ++round) {
    JpegPiece piece =
        round % 2 == 0 ? IsoGainMapPiece(8, {4, 0, 9, -1, 9, 4, 1, 1})
                       : UltraHdrPiece(
                             "g:HDRCapacityMax='4' g:Gamma='1.5'><g:GainMapMax>"
                             "2e0</g:GainMapMax><!-- -->");
    piece.payload[random.Below(piece.payload.size())] =
        random.Pick<uint8_t>({0, 0xFF, '<', '>', '=', '\'', '-', '9', '/'});
    const Numbers numbers = ParametersOf(DecodeHdr(piece));
    if (numbers.empty()) continue;
    ++reported;
    EXPECT_TRUE(numbers[0] >= 0 && numbers[1] >= 0 &&
                numbers[2] <= numbers[3] && numbers[4] > 0);
  }
  EXPECT_GT(reported, 40);
}

}  // namespace
}  // namespace sluice::test
