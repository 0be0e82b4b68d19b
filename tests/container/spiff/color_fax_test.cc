// The gamut and illuminant of a colour fax (T.4 Annex E).

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <lcms2.h>

#include <algorithm>
#include <cstddef>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

JpegPiece WideGamut() { return FaxPiece(1, {0, 100, 128, 255, 128, 255}); }

// From 0 to 255. `gamut` holds an offset and a range for each component.
std::vector<double> FaxByLittleCms(const std::vector<uint16_t>& samples,
                                   int precision,
                                   const std::vector<int>& gamut) {
  std::vector<double> lab;
  for (size_t i = 0; i < samples.size(); ++i) {
    const double zero = gamut[i % 3 * 2] * (1 << (precision - 8));
    lab.push_back((samples[i] - zero) * gamut[i % 3 * 2 + 1] /
                  ((1 << precision) - 1));
  }
  cmsHPROFILE from = cmsCreateLab4Profile(nullptr);
  cmsHPROFILE to = cmsCreate_sRGBProfile();
  cmsHTRANSFORM transform =
      cmsCreateTransform(from, TYPE_Lab_DBL, to, TYPE_RGB_DBL,
                         INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
  std::vector<double> rgb(lab.size());
  cmsDoTransform(transform, lab.data(), rgb.data(), lab.size() / 3);
  cmsDeleteTransform(transform);
  cmsCloseProfile(from);
  cmsCloseProfile(to);
  for (double& value : rgb) value = std::clamp(value, 0.0, 1.0) * 255;
  return rgb;
}

TEST(SpiffColorFaxTest, AnyGamutAgreesWithLittleCms) {
  Random random(3);
  for (const int precision : {8, 12, 8, 12}) {
    const std::vector<int> gamut = {
        random.Between(-20, -1),  random.Between(60, 90),
        random.Between(100, 150), random.Between(50, 200),
        random.Between(100, 150), random.Between(50, 200)};
    SpiffFile file =
        SpiffOfColorFax({.precision = precision},
                        {FaxPiece(0, {1994, 200}), FaxPiece(1, gamut)});
    file.profile = 4;
    const Recording result = DecodeEveryWay(file.Bytes());
    EXPECT_THAT(result.WarningNames(), IsEmpty());
    EXPECT_EQ(result.FindField("color_fax", "l_offset"), FieldValue(gamut[0]));
    EXPECT_EQ(result.FindField("color_fax", "b_range"), FieldValue(gamut[5]));
    const Recording stored = Decode(
        file.Bytes(),
        {.request = {.format = PixelFormat::kStored16, .keep_range = true}});
    const std::vector<double> expected =
        FaxByLittleCms(stored.pixels.Words(), precision, gamut);
    ASSERT_EQ(result.pixels.bytes.size(), 32 * 24 * 3);
    for (size_t i = 0; i < expected.size(); ++i)
      ASSERT_NEAR(result.pixels.bytes[i], expected[i], 1) << i;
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
