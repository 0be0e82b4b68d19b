// Fields and indirect data.

#include <charls/charls.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <string>
#include <tuple>

#include "tests/support/decode.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using ExpectedField =
    std::tuple<std::string_view, std::string_view, FieldValue>;

void ExpectFields(const Recording& result,
                  const std::vector<ExpectedField>& fields) {
  for (const auto& [group, name, value] : fields) {
    EXPECT_EQ(result.FindField(group, name), value) << group << "." << name;
  }
}

TEST(SpiffDirectoryTest, EveryEntryIsReported) {
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    SpiffFile file = SpiffWithEveryEntry(place);
    file.horizontal_resolution = 0x00648000;
    file.trailer = {1, 2, 3};
    const Recording result = DecodeEveryWay(file.Bytes());
    ASSERT_TRUE(result.status.ok());
    EXPECT_THAT(result.WarningNames(), IsEmpty());
    ExpectFields(result, {{"spiff", "width", 17},
                          {"spiff", "height", 9},
                          {"spiff", "color_space", "ycbcr-jfif"},
                          {"spiff", "compression", "jpeg"},
                          {"spiff", "transfer", "gamma-2.2"},
                          {"spiff", "quarter_turns", 1},
                          {"spiff", "mirror", false},
                          {"spiff", "date", "1996-07-03"},
                          {"spiff", "time", "12:34:56.789Z"},
                          {"spiff", "authenticity", "master"},
                          {"spiff", "copyright_id", 9},
                          {"spiff_thumbnail", "color_space", "gray"},
                          {"spiff_title", "text", "Café"},
                          {"spiff_description", "text", "Мир"},
                          {"spiff_version", "text", "é"},
                          {"spiff_creator", "text", "Ω"},
                          {"spiff_copyright", "text", "© me"},
                          {"spiff_contact", "text", "€"},
                          {"spiff_contact", "country", 276},
                          {"spiff_contact", "identifier", 3},
                          {"spiff_set_reference", "third", 3},
                          {"spiff_unknown", "tag", 0xE00001},
                          {"spiff_unknown", "owner", "application"}});
    EXPECT_EQ(result.FindField("spiff_registration", "down", 1), FieldValue(1));
    EXPECT_EQ(result.FindField("spiff_registration", "right", 2),
              FieldValue(1));
    EXPECT_EQ(result.header->density,
              (Density{DensityUnit::kPerInch, 100.5, 72}));
    EXPECT_EQ(result.header->transfer, Transfer::kGamma22);

    uint64_t covered = 0;
    for (const RecordedSegment& segment : result.segments) {
      EXPECT_EQ(segment.offset, covered) << segment.name;
      covered += segment.size;
    }
    EXPECT_EQ(covered, file.Bytes().size());
    EXPECT_EQ(result.segments.back().kind, SegmentKind::kTrailer);
  }
}

TEST(SpiffDirectoryTest, EveryCutIsAnErrorOrAWarning) {
  const SpiffFile file = SpiffWithEveryEntry(Place::kIndirect);
  const std::vector<uint8_t> bytes = file.Bytes();
  // The last string may do without its two bytes of padding.
  for (size_t size = 12; size < bytes.size() - 2; ++size) {
    const Recording result = DecodeEveryWay(std::span(bytes).first(size));
    if (size < file.ImageOffset()) {
      EXPECT_EQ(result.status.code(), Code::kTruncated) << size;
    } else if (size >= file.ImageOffset() + file.image.size()) {
      EXPECT_TRUE(result.status.ok() && !result.summary.damaged) << size;
    }
    EXPECT_TRUE(!result.status.ok() || !result.warnings.empty()) << size;
  }
}

SpiffEntry TitleAt(uint64_t location) {
  return {6, BigEndianWords({location, 1 << 24})};
}

TEST(SpiffDirectoryTest, IndirectDataMayOverlapAndComeInAnyOrder) {
  SpiffFile file = {.entries = {TitleAt(0), TitleAt(0), TitleAt(0)},
                    .trailer = {'o', 'n', 'e', 0, 0, 't', 'w', 'o', 0}};
  const size_t tail = file.ImageOffset() + file.image.size();
  file.entries = {TitleAt(tail + 5), TitleAt(tail + 1), TitleAt(tail)};
  const Recording result = DecodeEveryWay(file.Bytes());
  EXPECT_THAT(result.WarningNames(), IsEmpty());
  EXPECT_EQ(result.FindField("spiff_title", "text", 0), FieldValue("two"));
  EXPECT_EQ(result.FindField("spiff_title", "text", 1), FieldValue("ne"));
  EXPECT_EQ(result.FindField("spiff_title", "text", 2), FieldValue("one"));
}

TEST(SpiffDirectoryTest, ABadOffsetNeverCostsThePicture) {
  SpiffFile file = {
      .width = 100, .height = 20, .image = std::vector<uint8_t>(2000, 'x')};
  for (const uint32_t location : {6U, 44U, 100U, 5000U, UINT32_MAX}) {
    file.entries = {TitleAt(location)};
    const Recording result = DecodeEveryWay(
        file.Bytes(), {.options = {.limits = {.max_metadata = 200}},
                       .request = {.format = PixelFormat::kGray8}});
    EXPECT_TRUE(result.status.ok());
    EXPECT_EQ(result.pixels.bytes, file.image);
    EXPECT_THAT(result.WarningNames(), ElementsAre("spiff-indirect-offset"));
    EXPECT_FALSE(result.FindField("spiff_title", "text"));
  }
  for (const uint64_t location : {6, 5000}) {
    file.entries = {{5, BigEndianWords({location, 0x10001, 0x08080000})}};
    EXPECT_EQ(DecodeEveryWay(file.Bytes(), {.options = {.thumbnail = 0}})
                  .status.code(),
              Code::kSpiffIndirectOffset);
  }
}

TEST(SpiffDirectoryTest, EntriesAndIndirectDataCountAsMetadata) {
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    const SpiffFile file = {
        .entries = {StringEntry(6, 1, std::string(300, 'x'), place)}};
    EXPECT_EQ(DecodeEveryWay(file.Bytes(),
                             {.options = {.limits = {.max_metadata = 200}}})
                  .status.code(),
              Code::kMetadataLimit);
  }
}

TEST(SpiffDirectoryTest, ReadsWhatCharlsWritesAndNamesJpegLs) {
  charls::jpegls_encoder encoder;
  std::vector<uint8_t> file(1000);
  encoder.frame_info({4, 3, 8, 3}).destination(file);
  encoder.write_standard_spiff_header(
      charls::spiff_color_space::rgb,
      charls::spiff_resolution_units::dots_per_centimeter, 3 << 16, 5 << 16);
  const std::string title = "\0\0\0\0\1a title\0\0\0\0"s;
  encoder.write_spiff_entry(charls::spiff_entry_tag::image_title, title.data(),
                            title.size());
  const std::array<uint8_t, 4> orientation = {3, 1};
  encoder.write_spiff_entry(charls::spiff_entry_tag::image_orientation,
                            orientation.data(), orientation.size());
  file.resize(encoder.encode(std::vector<uint8_t>(4 * 3 * 3, 7)));

  const Recording result = DecodeEveryWay(file);
  EXPECT_EQ(result.status.kind(), StatusKind::kUnsupported);
  EXPECT_THAT(result.status.message(), HasSubstr("JPEG-LS"));
  EXPECT_THAT(result.WarningNames(), IsEmpty());
  ExpectFields(result, {{"spiff", "width", 4},
                        {"spiff", "height", 3},
                        {"spiff", "components", 3},
                        {"spiff", "color_space", "rgb"},
                        {"spiff", "compression", "jpeg-ls"},
                        {"spiff", "resolution_unit", "centimeter"},
                        {"spiff", "vertical_resolution", 3.0},
                        {"spiff", "horizontal_resolution", 5.0},
                        {"spiff_title", "text", "a title"},
                        {"spiff", "quarter_turns", 3},
                        {"spiff", "mirror", true}});
}

TEST(SpiffDirectoryTest, AnAbsentTransferEntryMeansBt709WhereOneCouldApply) {
  for (const uint8_t space : {1, 2, 3, 4, 9, 10, 11, 14}) {
    SpiffFile file = SpiffOfJpeg();
    file.color_space = space;
    const Recording result = Decode(file.Bytes());
    const bool applies = space != 2 && space != 11 && space != 14;
    EXPECT_EQ(result.header->default_transfer,
              applies ? Transfer::kBt709 : Transfer::kUnspecified);
    EXPECT_EQ(
        result.FindField("spiff", "default_transfer") == FieldValue("bt709"),
        applies);
    EXPECT_EQ(result.header->transfer, Transfer::kUnspecified);
  }
  SpiffFile gray = SpiffOfJpeg({.sampling = {{}}});
  EXPECT_EQ(Decode(gray.Bytes()).header->default_transfer, Transfer::kBt709);
  // Code 2 says that the curve is unknown, and raw data can have no entry.
  gray.entries = {{2, {2}}};
  for (const SpiffFile& file : {gray, SpiffFile()}) {
    EXPECT_EQ(Decode(file.Bytes()).header->default_transfer,
              Transfer::kUnspecified);
  }
}

TEST(SpiffDirectoryTest, AStringThatTheImageRunsThroughIsNotReportedInPart) {
  SpiffFile file = SpiffOfJpeg();
  file.image.resize(file.image.size() - 2);
  file.entries = {StringEntry(6, 1, std::string(100, 'a'), Place::kIndirect)};
  const Recording result = DecodeEveryWay(file.Bytes());
  EXPECT_TRUE(result.FindWarning(Code::kSpiffIndirectOffset));
  EXPECT_EQ(result.FindField("spiff_title", "text"), std::nullopt);
}

}  // namespace
}  // namespace sluice::test
