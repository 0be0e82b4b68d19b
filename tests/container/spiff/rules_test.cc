// One broken rule at a time, and the code it gets.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string_view>
#include <utility>
#include <vector>

#include "tests/support/bilevel/references.h"
#include "tests/support/decode.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

using RuleCases = std::vector<std::pair<Code, SpiffFile>>;

Recording Validate(const SpiffFile& file, bool strict = false) {
  return DecodeEveryWay(file.Bytes(), {.options = {.strict = strict},
                                       .request = {.want = Want::kValidation}});
}

// Code::kOk stands for no warning.
void ExpectDeviations(const RuleCases& cases) {
  for (size_t i = 0; i < cases.size(); ++i) {
    SCOPED_TRACE(testing::Message() << "case " << i);
    const auto& [code, file] = cases[i];
    const Recording result = Validate(file);
    EXPECT_TRUE(result.status.ok() && !result.summary.damaged)
        << result.status.ToString();
    if (code == Code::kOk) {
      EXPECT_THAT(result.WarningNames(), IsEmpty());
    } else {
      EXPECT_THAT(result.WarningNames(), ElementsAre(CodeName(code)));
    }
    EXPECT_EQ(Validate(file, /*strict=*/true).status.code(), code);
  }
}

template <typename T>
SpiffFile With(SpiffFile file, T SpiffFile::* member,
               std::type_identity_t<T> value) {
  file.*member = std::move(value);
  return file;
}

SpiffFile InProfile(uint8_t profile, SpiffFile file) {
  return With(std::move(file), &SpiffFile::profile, profile);
}

SpiffFile JpegWith(std::vector<SpiffEntry> entries) {
  return With(SpiffOfJpeg(), &SpiffFile::entries, std::move(entries));
}

SpiffEntry TimeStamp(std::string_view text) {
  return {8, {text.begin(), text.end()}};
}

TEST(SpiffRulesTest, FatalFaults) {
  const RuleCases cases = {
      {Code::kSpiffVersion, {.major_version = 2}},
      {Code::kSpiffHeader, {.width = 0}},
      {Code::kSpiffHeader, {.height = 0}},
      {Code::kSpiffHeader, {.components = 0}},
      {Code::kSpiffHeader, {.bits = 0}},
      {Code::kSpiffHeader, {.bits = 17}},
      {Code::kSpiffHeader, {.compression = 3}},
      {Code::kSpiffCompression, {.compression = 7}},
      {Code::kSpiffEndEntry, {.end_entry = {}}},
      {Code::kSpiffDirectory, {.end_entry = {0xFF, 0xE8, 0, 5, 0, 0, 0, 2}}},
  };
  for (const auto& [code, file] : cases)
    EXPECT_EQ(Validate(file).status.code(), code);
}

TEST(SpiffRulesTest, Header) {
  const SpiffFile jpeg = SpiffOfJpeg();
  const SpiffFile no_end = With(jpeg, &SpiffFile::end_entry, {});
  ExpectDeviations({
      {Code::kOk, {.minor_version = 9, .header_extension = {1, 2, 3}}},
      {Code::kSpiffHeader, {.header_extension = {1, 2, 3}}},
      {Code::kSpiffHeader, {.bits = 7}},
      {Code::kSpiffColorSpace, {.color_space = 6}},
      {Code::kSpiffColorSpace, {.color_space = 200}},
      {Code::kSpiffColorSpace, {.color_space = 10}},
      {Code::kSpiffColorSpace, {.color_space = 0}},
      {Code::kSpiffResolution, {.resolution_unit = 3}},
      {Code::kSpiffResolution, {.vertical_resolution = 0}},
      {Code::kSpiffHeaderMismatch, With(jpeg, &SpiffFile::width, 31)},
      {Code::kSpiffHeaderMismatch, With(jpeg, &SpiffFile::height, 0)},
      {Code::kSpiffHeaderMismatch, With(jpeg, &SpiffFile::components, 4)},
      {Code::kSpiffHeaderMismatch, With(jpeg, &SpiffFile::bits, 12)},
      {Code::kSpiffHeaderMismatch,
       With(SpiffOfJpeg({.dnl = true}), &SpiffFile::height, 25)},
      {Code::kSpiffEndEntry, {.end_entry = {0xFF, 0xE8, 0, 6, 0, 0, 0, 1}}},
      {Code::kSpiffEndEntry, no_end},
      {Code::kSpiffEndEntry, With(no_end, &SpiffFile::image,
                                  {jpeg.image.begin() + 2, jpeg.image.end()})},
  });
}

TEST(SpiffRulesTest, Profiles) {
  const SpiffFile progressive = SpiffOfJpeg({.process = Process::kProgressive});
  const Bitmap page = Bitmap::FromText({"#..#", ".##.", "#..#", ".##."});
  const SpiffFile t85 = SpiffOfBilevel(4, 4, 4, EncodeWithJbigkit(page, {}));
  ExpectDeviations({
      {Code::kOk, InProfile(1, SpiffOfJpeg())},
      {Code::kOk, InProfile(2, SpiffOfJpeg())},
      {Code::kOk, InProfile(2, progressive)},
      {Code::kOk, InProfile(3, t85)},
      {Code::kOk, InProfile(4, With(SpiffOfJpeg({.precision = 12}),
                                    &SpiffFile::color_space, 14))},
      {Code::kSpiffProfile, {.profile = 1}},
      {Code::kSpiffProfile, {.profile = 3}},
      {Code::kSpiffProfile, {.profile = 5}},
      {Code::kSpiffProfile, InProfile(1, progressive)},
      {Code::kSpiffProfile,
       InProfile(1, SpiffOfJpeg({.scans = {{{0}}, {{1, 2}}}}))},
      {Code::kSpiffProfile,
       InProfile(1, With(SpiffOfJpeg(), &SpiffFile::color_space, 10))},
      {Code::kSpiffProfile,
       InProfile(2, SpiffOfJpeg({.process = Process::kProgressive,
                                 .arithmetic = true}))},
      {Code::kSpiffProfile, InProfile(2, JpegWith({{4, {0, 0}}}))},
      {Code::kSpiffProfile,
       InProfile(1, JpegWith({StringEntry(6, 1, "a", Place::kIndirect)}))},
      {Code::kSpiffProfile,
       InProfile(3, With(t85, &SpiffFile::color_space, 15))},
      {Code::kSpiffProfile,
       InProfile(3, With(t85, &SpiffFile::image,
                         EncodeWithJbigkit(page, {.top_layer = 1})))},
      {Code::kSpiffProfile, InProfile(4, SpiffOfJpeg())},
  });
}

TEST(SpiffRulesTest, Entries) {
  ExpectDeviations({
      {Code::kOk, {.entries = {{0xE00002}, {0xE00002}, {17}}}},
      {Code::kSpiffEntryTag, {.entries = {{0x01000002}}}},
      {Code::kSpiffEntryLength, {.entries = {{16, {0}}}}},
      {Code::kSpiffEntryLength, {.entries = {{4, BigEndianWords({0, 0})}}}},
      {Code::kSpiffEntryLength,
       {.entries = {ThumbnailEntry({.width = 9}, Place::kDirect)}}},
      {Code::kSpiffEntryPadding, {.entries = {{4, {0, 0, 1}}}}},
      {Code::kSpiffEntryPadding,
       {.entries = {{.tag = 4, .data = {0, 0}, .padded = false}}}},
      {Code::kSpiffEntryRepeated, {.entries = {{11, {0, 0}}, {11, {0, 0}}}}},
      {Code::kSpiffEntryMisplaced, {.entries = {{2, {1}}}}},
      {Code::kSpiffEntryMisplaced, {.entries = {{3, {0}}}}},
      {Code::kSpiffEntryValue, JpegWith({{2, {3}}})},
      {Code::kSpiffEntryValue, JpegWith({{2, {9}}})},
      {Code::kSpiffEntryValue, {.entries = {{4, {4, 0}}}}},
      {Code::kSpiffEntryValue, {.entries = {{4, {0, 2}}}}},
      {Code::kSpiffEntryValue, {.entries = {{11, {4, 0}}}}},
      {Code::kSpiffEntryValue,
       {.entries = {TimeStamp("1996-13-0312:34:56.789Z")}}},
      {Code::kSpiffEntryValue,
       {.entries = {TimeStamp("1996/07/0312:34:56.78\xFF\xFF")}}},
      {Code::kSpiffEntryValue, {.entries = {StringEntry(6, 0, "a")}}},
      {Code::kSpiffString, {.entries = {StringEntry(6, 3, "\xA5")}}},
      {Code::kSpiffString, {.entries = {{6, {0, 0, 0, 0, 1, 'a', 'b', 'c'}}}}},
      {Code::kSpiffThumbnail,
       {.entries = {ThumbnailEntry({.width = 1, .bits = 16}, Place::kDirect)}}},
      {Code::kSpiffThumbnail,
       {.entries = {ThumbnailEntry({.width = 0, .image = {}},
                                   Place::kDirect)}}},
      {Code::kSpiffIndirectOffset,
       {.entries = {ThumbnailEntry({.width = 9}, Place::kIndirect)}}},
  });
}

TEST(SpiffRulesTest, TileIndex) {
  for (const SpiffEntry& entry :
       {SpiffEntry{14, BigEndianWords({0, 2, 90, 80})},
        SpiffEntry{14, BigEndianWords({0, 2}), BigEndianWords({90, 80})}}) {
    const Recording result = Validate(JpegWith({entry}));
    EXPECT_EQ(result.FindField("spiff_tile", "offset", 1), FieldValue(80));
    // The offsets descend, and the stream has no tiles.
    EXPECT_THAT(result.WarningNames(),
                ElementsAre("spiff-tile-index", "spiff-tile-index"));
  }
}

TEST(SpiffRulesTest, EveryWordOfAScanIndexIsChecked) {
  using enum Place;
  for (const auto& [scans, restarts] : {std::pair{kDirect, kDirect},
                                        {kDirect, kIndirect},
                                        {kIndirect, kIndirect}}) {
    SpiffFile file =
        SpiffOfJpeg({.scans = {{{0}}, {{1, 2}}}, .restart_interval = 3});
    AddScanIndex(scans, restarts, file);
    ExpectDeviations({{Code::kOk, file}});
    const Recording listing =
        DecodeEveryWay(file.Bytes(), {.request = {.want = Want::kMetadata}});
    EXPECT_THAT(listing.WarningNames(), IsEmpty());
    EXPECT_EQ(listing.FindField("spiff_scan", "restart_count", 0),
              FieldValue(3));
    EXPECT_NE(listing.segments.back().kind, SegmentKind::kTrailer);
    for (std::vector<uint8_t>* words : {&file.entries[0].data, &file.trailer}) {
      for (size_t at = 3; at < words->size(); at += 4) {
        ++(*words)[at];
        EXPECT_FALSE(Validate(file, /*strict=*/true).status.ok()) << at;
        --(*words)[at];
      }
    }
  }
}

TEST(SpiffRulesTest, IndexedScansNeedTheirTablesAtHand) {
  SpiffFile file = SpiffOfJpeg(
      {.scans = {{{0}}, {{1}}, {{2}}}, .tables = HuffmanTables::kStandard});
  JpegFile stream = JpegFile::Parse(file.image);
  const JpegFile tables = stream.TakeTables();
  for (const JpegPiece& piece : tables.pieces) {
    if (!piece.payload.empty()) stream.InsertAfter(marker::kSoi, piece);
  }
  const auto indexed = [&] {
    SpiffFile copy = With(file, &SpiffFile::image, stream.Bytes());
    AddScanIndex(Place::kDirect, Place::kDirect, copy);
    return copy;
  };
  ExpectDeviations({{Code::kOk, indexed()}});
  stream.InsertBefore(marker::kSos, stream.Find(marker::kDht), 1);
  ExpectDeviations({{Code::kSpiffScanIndex, indexed()}});
}

}  // namespace
}  // namespace sluice::test
