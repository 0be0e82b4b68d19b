// One broken rule at a time, and the code it gets.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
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
    const Recording decoded = Decode(file.Bytes());
    EXPECT_EQ(decoded.WarningNames(), result.WarningNames());
    EXPECT_FALSE(decoded.pixels.bytes.empty());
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
      {Code::kSpiffHeader, {.bits = 7, .image = {1, 4, 3, 4}}},
      {Code::kSpiffColorSpace, {.color_space = 6}},
      {Code::kSpiffColorSpace, {.color_space = 200}},
      {Code::kSpiffColorSpace, {.color_space = 10}},
      {Code::kSpiffColorSpace, {.color_space = 0}},
      {Code::kSpiffResolution, {.resolution_unit = 3}},
      {Code::kSpiffResolution, {.vertical_resolution = 0}},
      {Code::kSpiffHeaderMismatch, With(jpeg, &SpiffFile::width, 31)},
      {Code::kSpiffHeaderMismatch, With(jpeg, &SpiffFile::height, 0)},
      {Code::kSpiffHeaderMismatch,
       With(With(jpeg, &SpiffFile::color_space, 2), &SpiffFile::components, 4)},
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
       {.entries = {TimeStamp("1996/07\xFF"
                              "0312:34:56.789Z")}}},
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

TEST(SpiffRulesTest, EverySpaceHasItsNumberOfComponents) {
  for (const auto& [space, needed] :
       std::vector<std::pair<uint8_t, uint8_t>>{{1, 3},
                                                {3, 3},
                                                {4, 3},
                                                {8, 1},
                                                {9, 3},
                                                {10, 3},
                                                {11, 3},
                                                {12, 4},
                                                {13, 4},
                                                {14, 3}}) {
    for (uint8_t components = 2; components <= 5; ++components) {
      ExpectDeviations(
          {{components == needed ? Code::kOk : Code::kSpiffColorSpace,
            {.components = components,
             .color_space = space,
             .image = std::vector<uint8_t>(4 * components)}}});
    }
  }
}

TEST(SpiffRulesTest, TimeStampsFollowTheCalendarAndTheClock) {
  for (const std::string_view good :
       {"2000-02-2900:00:00.000Z", "1996-02-2912:00:00.000Z",
        "1999-12-3123:59:59.999Z"}) {
    ExpectDeviations({{Code::kOk, {.entries = {TimeStamp(good)}}}});
  }
  for (const std::string_view bad :
       {"1900-02-2900:00:00.000Z", "2001-02-2900:00:00.000Z",
        "2001-04-3100:00:00.000Z", "2001-00-0100:00:00.000Z",
        "2001-01-0000:00:00.000Z", "2001-01-3200:00:00.000Z",
        "2001-01-0124:00:00.000Z", "2001-01-0100:60:00.000Z",
        "2001-01-0100:00:60.000Z", "2001-01-0100:00:00.000+"}) {
    SCOPED_TRACE(bad);
    ExpectDeviations({{Code::kSpiffEntryValue, {.entries = {TimeStamp(bad)}}}});
  }
}

TEST(SpiffRulesTest, OnlyThePaddingBitsOfARowMustBeZero) {
  Random random(4);
  for (int round = 0; round < 24; ++round) {
    SpiffFile file = {.components = random.Pick<uint8_t>({1, 3}),
                      .width = static_cast<uint32_t>(random.Between(1, 9)),
                      .color_space = 2,
                      .bits = random.Pick<uint8_t>({1, 2, 4, 12})};
    const size_t samples = size_t{file.width} * file.components;
    SetRawSamples(std::vector<uint16_t>(2 * samples, 0xFFFF), file);
    ExpectDeviations({{Code::kOk, file}});
    const size_t used = samples * file.bits % 8;
    if (used == 0) continue;
    const Raster expected = Decode(file.Bytes()).pixels;
    const size_t last = file.image.size() / random.Between(1, 2) - 1;
    file.image[last] |= 1 << random.Below(8 - used);
    ExpectDeviations({{Code::kSpiffRowPadding, file}});
    const Recording result = DecodeEveryWay(file.Bytes());
    EXPECT_EQ(result.warnings.at(0).offset(), file.ImageOffset() + last);
    EXPECT_EQ(Difference(result.pixels, expected), "");
  }
}

TEST(SpiffRulesTest, FillerBeforeIndirectDataMustBeZero) {
  const SpiffEntry title = StringEntry(6, 1, "abc", Place::kIndirect);
  const SpiffEntry thumbnail = ThumbnailEntry({}, Place::kIndirect);
  constexpr size_t kFillerSize = 9;
  // The last position leaves the filler clean.
  for (size_t dirty = 0; dirty <= kFillerSize; ++dirty) {
    const Code code = dirty == kFillerSize ? Code::kOk : Code::kSpiffFiller;
    const auto fill = [dirty](std::vector<uint8_t>& bytes) {
      for (size_t i = 0; i < kFillerSize; ++i) bytes.push_back(i == dirty);
    };
    for (auto [first, second] :
         {std::pair{title, title}, {title, thumbnail}, {thumbnail, title}}) {
      fill(*first.indirect);
      ExpectDeviations({{code, {.entries = {first, second}}}});
    }
    SpiffFile after_image = JpegWith({title});
    fill(after_image.image);
    ExpectDeviations({{code, after_image}});
  }
}

TEST(SpiffRulesTest, OnceOnlyAndJpegOnlyEntries) {
  SpiffFile indexed = SpiffOfJpeg();
  AddScanIndex(Place::kDirect, Place::kDirect, indexed);
  const SpiffEntry transfer = {2, {1}};
  const SpiffEntry tiles = {14, BigEndianWords({0, 2, 80, 90})};
  for (const SpiffEntry& entry :
       {transfer, SpiffEntry{3, {0, 0, 0}}, SpiffEntry{4, {0, 0}},
        TimeStamp("1996-07-0312:34:56.789Z"), SpiffEntry{11, {0, 0}}, tiles,
        indexed.entries[0]}) {
    EXPECT_TRUE(Validate(JpegWith({entry, entry}))
                    .FindWarning(Code::kSpiffEntryRepeated))
        << entry.tag;
  }
  for (const SpiffEntry& entry : {transfer, tiles, indexed.entries[0]}) {
    EXPECT_TRUE(
        Validate({.entries = {entry}}).FindWarning(Code::kSpiffEntryMisplaced))
        << entry.tag;
  }
}

TEST(SpiffRulesTest, AMessageNamesTheOneCause) {
  const SpiffEntry stamp = TimeStamp("1996-07-0312:34:61.789Z");
  const std::vector<std::pair<SpiffFile, std::string>> cases = {
      {{.width = 0}, "the picture's width is zero"},
      {{.height = 0}, "the picture's height is zero"},
      {{.resolution_unit = 3}, "the SPIFF resolution unit is unknown"},
      {{.horizontal_resolution = 0}, "the horizontal SPIFF resolution is zero"},
      {{.profile = 1}, "SPIFF profile 1 needs JPEG data"},
      {InProfile(4, SpiffOfJpeg()), "SPIFF profile 4 needs colour space 14"},
      {InProfile(2, SpiffOfJpeg({.arithmetic = true})),
       "SPIFF profile 2 allows no arithmetic coding"},
      {{.entries = {stamp}}, "the time stamp's second cannot be 61"},
      {{.entries = {{6}}},
       "the SPIFF title entry is too short, and is ignored"},
      {{.entries = {{2, {1}}}},
       "the SPIFF transfer characteristics entry is only for JPEG data"},
      {{.entries = {{.tag = 99, .data = {1}, .padded = false}}},
       "an unknown SPIFF entry is not padded to a multiple of four bytes"}};
  for (const auto& [file, message] : cases)
    EXPECT_EQ(Validate(file, /*strict=*/true).status.message(), message);
}

TEST(SpiffRulesTest, ClausesAreThoseOfAnnexF) {
  EXPECT_EQ(CodeClause(Code::kSpiffProfile), "T.84 F.1.2");
  EXPECT_EQ(CodeClause(Code::kSpiffColorSpace), "T.84 F.2.1.1");
  EXPECT_EQ(CodeClause(Code::kSpiffEndEntry), "T.84 F.2.2.3");
  EXPECT_EQ(CodeClause(Code::kSpiffString), "T.84 F.2.3.2.1");
  EXPECT_EQ(CodeClause(Code::kSpiffThumbnail), "T.84 F.2.3.2.5");
  EXPECT_EQ(CodeClause(Code::kSpiffTileIndex), "T.84 F.2.3.2.14");
  EXPECT_EQ(CodeClause(Code::kSpiffScanIndex), "T.84 F.2.3.2.15");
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
    SpiffFile file = SpiffOfJpeg({.scans = {{{0}}, {{1, 2}}},
                                  .restart_interval = 3,
                                  .tables = HuffmanTables::kStandard});
    MoveTablesToFront(file);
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

TEST(SpiffRulesTest, RestartMarkersAreCountedWithoutAList) {
  // The low bytes of the only scan's list and count.
  constexpr size_t kList = 19;
  constexpr size_t kCount = 23;
  SpiffFile file = SpiffOfJpeg({.restart_interval = 1});
  AddScanIndex(Place::kDirect, Place::kIndirect, file);
  file.trailer.clear();
  std::vector<uint8_t>& words = file.entries[0].data;
  words[kList - 1] = words[kList] = 0;
  ExpectDeviations({{Code::kOk, file}});
  for (const uint8_t count : {0, 2, 4}) {
    words[kCount] = count;
    ExpectDeviations({{Code::kSpiffScanIndex, file}});
  }
  SpiffFile plain = SpiffOfJpeg();
  AddScanIndex(Place::kDirect, Place::kDirect, plain);
  plain.entries[0].data[kList] = 68;
  ExpectDeviations({{Code::kSpiffScanIndex, plain}});
}

TEST(SpiffRulesTest, IndexedScansHaveTheirTablesAtTheStartOrAllRepeated) {
  SpiffFile file = SpiffOfJpeg(
      {.scans = {{{0}}, {{1}}, {{2}}}, .tables = HuffmanTables::kStandard});
  MoveTablesToFront(file);
  const JpegFile front = JpegFile::Parse(file.image);
  const auto indexed = [&](const JpegFile& stream) {
    SpiffFile copy = With(file, &SpiffFile::image, stream.Bytes());
    AddScanIndex(Place::kDirect, Place::kDirect, copy);
    return copy;
  };
  const JpegFile tables = JpegFile(front).TakeTables();
  JpegFile repeated = front;
  JpegFile without_quantizers = front;
  for (const JpegPiece& piece : tables.pieces) {
    if (piece.payload.empty()) continue;
    for (const size_t scan : {1, 2}) {
      repeated.InsertBefore(marker::kSos, piece, scan);
      if (piece.marker == marker::kDht)
        without_quantizers.InsertBefore(marker::kSos, piece, scan);
    }
  }
  const JpegPiece comment = TextPiece(marker::kCom, "late");
  const JpegPiece restarts = {marker::kDri, {0, 0}};
  ExpectDeviations({
      {Code::kOk, indexed(front)},
      {Code::kOk, indexed(repeated)},
      {Code::kSpiffScanIndex, indexed(without_quantizers)},
      {Code::kSpiffScanIndex,
       indexed(JpegFile(front).InsertBefore(marker::kSos, comment, 2))},
      {Code::kSpiffScanIndex,
       indexed(JpegFile(repeated).InsertBefore(marker::kSos, restarts, 1))},
  });
}

TEST(SpiffRules, NoWrongEntryLengthLeadsToAThumbnail) {
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    SpiffFile file = SpiffOfJpeg({.width = 40});
    file.entries = {
        ThumbnailEntry(SpiffOfJpeg({.width = 8, .height = 8}), place)};
    std::vector<uint8_t> bytes = file.Bytes();
    int refused_as_embedded = 0;
    for (size_t length = 0; length < bytes.size(); ++length) {
      bytes[38] = length >> 8;
      bytes[39] = length & 0xFF;
      const Recording seen = Decode(bytes);
      EXPECT_TRUE(!seen.status.ok() || seen.pixels.width == 40) << length;
      refused_as_embedded +=
          seen.status.code() == Code::kEmbeddedPicture ? 1 : 0;
    }
    EXPECT_GT(refused_as_embedded, 0);
  }
}

}  // namespace
}  // namespace sluice::test
