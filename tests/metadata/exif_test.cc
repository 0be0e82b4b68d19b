#include "decoder/metadata/exif.h"

#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <vector>

#include "tests/support/metadata/builder.h"
#include "tests/support/random.h"
#include "tests/support/recording_sink.h"

namespace sluice::test {
namespace {

namespace type = field_type;

constexpr uint16_t kOrientationTag = 0x0112;

Tag Turned() { return {kOrientationTag, type::kShort, {6}}; }

ExifSpec CameraSpec() {
  return {.picture = {Turned(),
                      TextTag(0x010F, "Caf\xE9 Optics  "),
                      {0x011A, type::kRational, {300, 1}},
                      {0x011B, type::kRational, {301, 2}},
                      {0x8825, type::kLong, {0}}},
          .shot = {TextTag(0x9003, "2020:01:02 03:04:05")},
          .thumbnail = JpegThumbnailTags({0xFF, 0xD8, 0xFF, 0xD9})};
}

TEST(Exif, ReadsACamerasFieldsInBothByteOrders) {
  for (const bool big_endian : {true, false}) {
    ExifSpec spec = CameraSpec();
    spec.big_endian = big_endian;
    const Blob data = BuildExif(spec);
    const Exif exif = ParseExif({data, 100});
    EXPECT_TRUE(exif.fault.ok()) << exif.fault.ToString();
    EXPECT_EQ(exif.orientation, Orientation::kRotate90);
    EXPECT_EQ(exif.density, (Density{DensityUnit::kPerInch, 300, 150.5}));
    ASSERT_TRUE(exif.thumbnail);
    EXPECT_EQ(exif.thumbnail->data.offset(), 100 + data.size() - 4);
    EXPECT_EQ(exif.thumbnail->data.size(), 4U);

    RecordingSink sink;
    Context context({}, sink);
    ASSERT_TRUE(ReportExifFields(context, exif, 0).ok());
    const Recording& seen = sink.recording();
    EXPECT_EQ(seen.FindField("exif", "make"), FieldValue("Café Optics"));
    EXPECT_EQ(seen.FindField("exif", "date_time_original"),
              FieldValue("2020:01:02 03:04:05"));
    EXPECT_EQ(seen.FindField("exif", "has_gps"), FieldValue(true));
    EXPECT_EQ(seen.FindField("exif", "model"), std::nullopt);
  }
}

TEST(Exif, ReadsAnOrientationOfAnyNumericType) {
  const std::vector<Tag> tags = {
      {kOrientationTag, type::kByte, {6}},
      {kOrientationTag, type::kLong, {6}},
      {kOrientationTag, type::kSignedShort, {6}},
      {kOrientationTag, type::kSignedLong, {6}},
      {kOrientationTag, type::kShort, {6, 1, 1}},
      {kOrientationTag, type::kRational, {12, 2}},
      {kOrientationTag, type::kFloat, {std::bit_cast<uint32_t>(6.0F)}},
      {kOrientationTag, type::kDouble, {std::bit_cast<uint64_t>(6.0)}}};
  for (const Tag& tag : tags) {
    for (const bool big_endian : {true, false}) {
      const Exif exif = ParseExif({BuildExif({big_endian, {tag}}), 0});
      EXPECT_EQ(exif.orientation, Orientation::kRotate90) << tag.type;
      EXPECT_EQ(exif.fault, Invalid(Code::kExifValue, 10));
    }
  }
}

TEST(Exif, PassesOverAnUnusableOrientation) {
  const std::vector<Tag> tags = {
      {kOrientationTag, type::kShort, {0}},
      {kOrientationTag, type::kShort, {9}},
      {kOrientationTag, type::kShort, {}},
      {kOrientationTag, type::kLong, {0x103}},
      {kOrientationTag, type::kRational, {3, 0}},
      {kOrientationTag, type::kRational, {7, 2}},
      {kOrientationTag, type::kDouble, {std::bit_cast<uint64_t>(1e300)}},
      {kOrientationTag, type::kFloat, {std::bit_cast<uint32_t>(NAN)}},
      {kOrientationTag, 99, {3}}};
  for (const Tag& tag : tags) {
    EXPECT_FALSE(ParseExif({BuildExif({.picture = {tag}}), 0}).orientation);
    const Exif exif = ParseExif({BuildExif({.picture = {tag, Turned()}}), 0});
    EXPECT_EQ(exif.orientation, Orientation::kRotate90);
    const bool zero = tag.values == std::vector<uint64_t>{0};
    EXPECT_EQ(zero ? exif.habit.value().code : exif.fault.code(),
              Code::kExifValue);
  }
}

TEST(Exif, ThePicturesFirstOrientationCounts) {
  const Tag other = {kOrientationTag, type::kShort, {3}};
  for (const ExifSpec& spec :
       {ExifSpec{.picture = {Turned(), other}},
        ExifSpec{.picture = {Turned()}, .shot = {other}},
        ExifSpec{.shot = {Turned()}, .thumbnail = {other}}}) {
    EXPECT_EQ(ParseExif({BuildExif(spec), 0}).orientation,
              Orientation::kRotate90);
  }
}

TEST(Exif, BadPointersDoNotCostTheOrientation) {
  for (const uint32_t target : {8U, 1U, 9999U, 0xFFFFFFFFU}) {
    for (const ExifSpec& spec :
         {ExifSpec{.picture = {Turned()}, .link = target},
          ExifSpec{.picture = {{0x8769, type::kLong, {target}}, Turned()}}}) {
      const Exif exif = ParseExif({BuildExif(spec), 0});
      EXPECT_EQ(exif.orientation, Orientation::kRotate90);
      EXPECT_EQ(exif.fault.code(), Code::kExifStructure) << target;
    }
  }
}

TEST(Exif, EveryCutKeepsTheOrientationThatArrived) {
  constexpr size_t kFirstEntryEnd = 22;
  const Blob data = BuildExif(CameraSpec());
  for (size_t size = 0; size < data.size(); ++size) {
    const Exif exif = ParseExif({std::span(data).first(size), 0});
    EXPECT_EQ(exif.orientation.has_value(), size >= kFirstEntryEnd) << size;
    EXPECT_FALSE(exif.fault.ok()) << size;
  }
}

TEST(Exif, NoiseAfterTheOrientationNeverCostsIt) {
  Random random(2);
  const Blob original = BuildExif(CameraSpec());
  for (int round = 0; round < 5000; ++round) {
    Blob data = original;
    for (int i = random.Between(1, 12); i > 0; --i) {
      data[22 + random.Below(data.size() - 22)] = random.Next() & 0xFF;
    }
    ASSERT_EQ(ParseExif({data, 0}).orientation, Orientation::kRotate90);
  }
}

TEST(Exif, ResolutionFollowsItsUnit) {
  const auto density = [](uint64_t unit, uint64_t denominator) {
    return ParseExif(
               {BuildExif(
                    {.picture = {{0x011A, type::kRational, {40, denominator}},
                                 {0x011B, type::kShort, {20}},
                                 {0x0128, type::kShort, {unit}}}}),
                0})
        .density;
  };
  EXPECT_EQ(density(1, 1), (Density{DensityUnit::kAspectRatio, 40, 20}));
  EXPECT_EQ(density(3, 4), (Density{DensityUnit::kPerCentimeter, 10, 20}));
  EXPECT_EQ(density(2, 0), Density{});
  EXPECT_EQ(density(7, 1), Density{});
}

TEST(Exif, TheEditorsCopyrightStandsInForABlankOne) {
  const Blob data =
      BuildExif({.picture = {TextTag(0x8298, {" \0An editor", 11})}});
  RecordingSink sink;
  Context context({}, sink);
  ASSERT_TRUE(ReportExifFields(context, ParseExif({data, 0}), 0).ok());
  EXPECT_EQ(sink.recording().FindField("exif", "copyright"),
            FieldValue(std::string("An editor")));
}

}  // namespace
}  // namespace sluice::test
