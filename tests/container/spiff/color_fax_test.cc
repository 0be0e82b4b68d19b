// The gamut and illuminant of a colour fax (T.4 Annex E).

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "tests/support/decode.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

JpegPiece WideGamut() { return FaxPiece(1, {0, 100, 128, 255, 128, 255}); }

TEST(SpiffColorFaxTest, TheGamutIsSixSignedNumbers) {
  for (const int precision : {8, 12}) {
    SpiffFile file = SpiffOfColorFax(
        {.precision = precision},
        {FaxPiece(0, {1994, 200}), FaxPiece(1, {-5, 90, 120, 300, 100, 150})});
    file.profile = 4;
    const Recording result = DecodeEveryWay(file.Bytes());
    EXPECT_THAT(result.WarningNames(), IsEmpty());
    EXPECT_THAT(result.header->lab.offset, ElementsAre(-5, 120, 100));
    EXPECT_THAT(result.header->lab.range, ElementsAre(90, 300, 150));
    EXPECT_EQ(result.FindField("color_fax", "l_offset"), FieldValue(-5));
    EXPECT_EQ(result.FindField("color_fax", "b_range"), FieldValue(150));
  }
}

TEST(SpiffColorFaxTest, AThumbnailHasItsOwnGamut) {
  const SpiffFile thumbnail = SpiffOfColorFax({}, {WideGamut()});
  SpiffFile file = SpiffOfColorFax({}, {});
  file.entries = {ThumbnailEntry(thumbnail, Place::kDirect)};
  const Raster small =
      Decode(file.Bytes(), {.options = {.thumbnail = 0}}).pixels;
  EXPECT_EQ(Difference(small, Decode(thumbnail.Bytes()).pixels), "");
  EXPECT_NE(Difference(small, Decode(file.Bytes()).pixels), "");
}

TEST(SpiffColorFaxTest, Group4SegmentsCountAndOtherSpacesIgnoreThem) {
  JpegPiece gamut = WideGamut();
  gamut.payload[1] = '4';
  SpiffFile file = SpiffOfColorFax({}, {gamut});
  EXPECT_THAT(Decode(file.Bytes()).header->lab.range,
              ElementsAre(100, 255, 255));
  file.color_space = 3;
  EXPECT_EQ(Decode(file.Bytes()).header->lab, LabEncoding());
}

TEST(SpiffColorFaxTest, AnUnusableSegmentLeavesTheDefaults) {
  const Raster expected = Decode(SpiffOfColorFax({}, {}).Bytes()).pixels;
  const JpegPiece d50 = FaxPiece(2, {0x0044, 0x3530});
  const std::vector<std::vector<JpegPiece>> cases = {
      {FaxPiece(1, {0, 100, 128, 255, 128})},
      {FaxPiece(1, {0, 100, 128, 0, 128, 255})},
      {FaxPiece(1, {0, -100, 128, 255, 128, 255})},
      {FaxPiece(1, {0, 100, 128, 170, 96, 200}), WideGamut()},
      {FaxPiece(2, {0x0044})},
      {d50, d50}};
  for (const std::vector<JpegPiece>& segments : cases) {
    const Recording result =
        DecodeEveryWay(SpiffOfColorFax({}, segments).Bytes());
    EXPECT_THAT(result.WarningNames(), ElementsAre("spiff-fax-segment"));
    EXPECT_EQ(Difference(result.pixels, expected), "");
  }
  SpiffFile late = SpiffOfColorFax({}, {});
  late.image = JpegFile::Parse(late.image)
                   .InsertBefore(marker::kEoi, WideGamut())
                   .Bytes();
  EXPECT_THAT(Decode(late.Bytes()).WarningNames(),
              ElementsAre("late-metadata"));
}

TEST(SpiffColorFaxTest, WhatIsNotAppliedGetsANote) {
  const auto decode = [](const SpiffFile& file) {
    Recording result =
        DecodeEveryWay(file.Bytes(), {.options = {.strict = true}});
    EXPECT_TRUE(result.status.ok());
    EXPECT_THAT(result.WarningNames(), ElementsAre("spiff-fax-color"));
    return result;
  };
  const Recording d65 =
      decode(SpiffOfColorFax({}, {FaxPiece(2, {0x0044, 0x3635})}));
  EXPECT_EQ(d65.FindField("color_fax", "illuminant"), FieldValue("D65"));
  EXPECT_THAT(d65.header->lab.illuminant, ElementsAre(0, 'D', '6', '5'));
  EXPECT_EQ(decode(SpiffOfColorFax({}, {FaxPiece(2, {0x4354, 7500})}))
                .FindField("color_fax", "color_temperature"),
            FieldValue(7500));
  SpiffFile gray =
      SpiffOfColorFax({.sampling = {{}}}, {FaxPiece(1, {0, 100, 0, 0, 0, 0})});
  gray.profile = 4;
  EXPECT_EQ(decode(gray).header->color_space, ColorSpace::kGray);
}

}  // namespace
}  // namespace sluice::test
