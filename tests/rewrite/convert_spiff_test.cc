// Converting to and from SPIFF. Expected bytes are those of T.84 Annex F.

#include <charls/charls.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/rewrite/converting.h"
#include "tests/support/random.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/builder.h"

namespace sluice::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// The data of each directory entry with that tag.
std::vector<Blob> EntriesOf(const Blob& file, uint32_t tag) {
  std::vector<Blob> entries;
  for (const RecordedSegment& segment : DecodeStrictly(file).segments) {
    if (segment.kind != SegmentKind::kEntry) continue;
    if (segment.tag == 1) break;
    if (segment.tag == tag) entries.push_back(segment.payload);
  }
  return entries;
}

Blob ToSpiff(const Blob& file) {
  Blob spiff = Converted(file, Container::kSpiff);
  EXPECT_EQ(Difference(DecodeStrictly(spiff).pixels, PixelsOf(file)), "");
  return spiff;
}

JpegSpec WithLuma(int horizontal, int vertical) {
  return {.sampling = {{horizontal, vertical}, {1, 1}, {1, 1}}};
}

TEST(ConvertSpiff, StatesTheCentredSitingOfJfif) {
  const auto registration = [](const JpegSpec& spec) {
    return EntriesOf(ToSpiff(BuildJpeg(spec).Bytes()), 3);
  };
  EXPECT_THAT(registration(WithLuma(2, 2)),
              ElementsAre(Blob{0, 0x11, 0x11, 0}));
  EXPECT_THAT(registration(WithLuma(2, 1)),
              ElementsAre(Blob{0, 0x01, 0x01, 0}));
  EXPECT_THAT(registration(WithLuma(1, 2)),
              ElementsAre(Blob{0, 0x10, 0x10, 0}));
  EXPECT_THAT(registration(WithLuma(4, 2)),
              ElementsAre(Blob{0, 0x13, 0x13, 0}));
  EXPECT_THAT(registration({.sampling = {{3, 2}, {1, 2}, {3, 1}}}),
              ElementsAre(Blob{0, 0x02, 0x10, 0}));
  EXPECT_THAT(registration(WithLuma(1, 1)), IsEmpty());
  EXPECT_THAT(registration({.sampling = {{2, 2}}}), IsEmpty());

  const JpegSpec thirds = {.sampling = {{3, 1}, {2, 1}, {2, 1}}};
  EXPECT_THAT(registration(thirds), IsEmpty());
  EXPECT_THAT(Losses(BuildJpeg(thirds).Bytes(), Container::kSpiff),
              ElementsAre(HasSubstr("siting")));
}

TEST(ConvertSpiff, KeepsItsOwnRegistration) {
  for (const Process process :
       {Process::kBaseline, Process::kProgressive, Process::kLossless}) {
    SpiffFile file = SpiffOfJpeg({.process = process});
    EXPECT_THAT(EntriesOf(ToSpiff(file.Bytes()), 3), IsEmpty());
    for (const Blob& shifts : {Blob{0, 0, 0, 0}, Blob{0, 0x11, 0x11, 0},
                               Blob{0x01, 0x10, 0x23, 0}}) {
      file.entries = {{3, shifts}};
      EXPECT_THAT(EntriesOf(ToSpiff(file.Bytes()), 3), ElementsAre(shifts));
    }
  }
}

TEST(ConvertSpiff, ARegistrationOfZerosIsTiffsCositing) {
  for (const Process process :
       {Process::kBaseline, Process::kProgressive, Process::kLossless}) {
    SpiffFile file = SpiffOfJpeg({.process = process});
    const Raster centered = PixelsOf(file.Bytes());
    file.entries = {{3, {0, 0, 0}}};
    const Raster cosited = PixelsOf(file.Bytes());
    ASSERT_NE(centered, cosited);

    const Blob tiff = Converted(file.Bytes(), Container::kTiff);
    const Recording read = DecodeStrictly(tiff);
    EXPECT_EQ(read.FindField("tiff", "ycbcr_positioning"), FieldValue(2));
    EXPECT_EQ(Difference(read.pixels, cosited), "");
    EXPECT_THAT(EntriesOf(ToSpiff(tiff), 3), ElementsAre(Blob(4)));
  }
}

TEST(ConvertSpiff, JoinsCositedStrips) {
  const Blob file = BuildTiffPage({.rows = 8, .jpeg = WithLuma(2, 1)})
                        .SetShorts(tiff_tag::kYCbCrPositioning, {2})
                        .Bytes();
  EXPECT_THAT(EntriesOf(ToSpiff(file), 3), ElementsAre(Blob(4)));
}

TEST(ConvertSpiff, ZerosWithoutSubsamplingSuitEveryTarget) {
  SpiffFile file = SpiffOfJpeg(WithLuma(1, 1));
  file.entries = {{3, {0, 0, 0}}};
  for (const Container target : kContainers) {
    const Rewritten result = ConvertWell(file.Bytes(), target);
    EXPECT_THAT(result.warnings, IsEmpty());
    EXPECT_EQ(DecodeStrictly(result.bytes).pixels, PixelsOf(file.Bytes()));
  }
}

constexpr size_t kProfileOffset = 14;
constexpr size_t kSpaceOffset = 24;

TEST(ConvertSpiff, KeepsStudioRangeThroughTiff) {
  for (const int precision : {8, 12}) {
    for (const uint8_t space : {1, 4}) {
      SpiffFile file = SpiffOfJpeg({.precision = precision});
      file.color_space = space;
      EXPECT_EQ(ToSpiff(file.Bytes())[kSpaceOffset], space);

      const Rewritten tiff = ConvertWell(file.Bytes(), Container::kTiff);
      EXPECT_THAT(tiff.warnings, IsEmpty());
      const Recording read = DecodeStrictly(tiff.bytes);
      EXPECT_EQ(Difference(read.pixels, PixelsOf(file.Bytes())), "");
      EXPECT_EQ(read.header.value().ycbcr.luma[0], space == 1 ? 0.2126 : 0.299);
      EXPECT_EQ(read.header.value().ycbcr.reference[1], 235 << (precision - 8));
      EXPECT_EQ(ToSpiff(tiff.bytes)[kSpaceOffset], space);
      EXPECT_THAT(Losses(tiff.bytes, Container::kSpiff), IsEmpty());
    }
  }
}

TEST(ConvertSpiff, TakesTiffsUsualSpellingOfStudioRangeWithANote) {
  const Blob file = BuildTiffPage({.rows = 37})
                        .SetRationals(tiff_tag::kReferenceBlackWhite,
                                      {16, 235, 128, 240, 128, 240})
                        .Bytes();
  EXPECT_EQ(Converted(file, Container::kSpiff)[kSpaceOffset], 4);
  EXPECT_THAT(Losses(file, Container::kSpiff),
              ElementsAre(HasSubstr("studio range")));
}

// The fields of the entries, less the character sets, which may change.
std::vector<std::string> DirectoryFields(const Blob& file) {
  std::vector<std::string> lines;
  for (const RecordedField& field : Decode(file).fields) {
    if (field.name == "character_set") continue;
    lines.push_back(field.group + std::to_string(field.index) + field.name +
                    testing::PrintToString(field.value));
  }
  std::ranges::sort(lines);
  return lines;
}

TEST(ConvertSpiff, KeepsEveryEntry) {
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    SpiffFile file = SpiffWithEveryEntry(place);
    file.entries.push_back(StringEntry(9, 1, "", place));
    file.entries.push_back(StringEntry(9, 1, "third"));
    file.entries.push_back({0x000123, {}});
    const Rewritten result = ConvertWell(file.Bytes(), Container::kSpiff);
    EXPECT_THAT(Messages(result, Code::kNotCarriedOver), IsEmpty());
    EXPECT_EQ(DirectoryFields(result.bytes), DirectoryFields(file.Bytes()));
    EXPECT_THAT(EntriesOf(result.bytes, 0xE00001),
                ElementsAre(Blob{'o', 'w', 'n', 0}));
    EXPECT_EQ(DecodeStrictly(result.bytes, 0).pixels,
              PixelsOf(file.Bytes(), 0));
    EXPECT_EQ(ToSpiff(result.bytes), result.bytes);
  }
}

TEST(ConvertSpiff, KeepsEntriesThatOnlySpellOutADefault) {
  SpiffFile file = SpiffOfJpeg();
  EXPECT_THAT(EntriesOf(ToSpiff(file.Bytes()), 2), IsEmpty());
  file.entries = {{2, {1}}, {4, {0, 0}}};
  const Blob spiff = ToSpiff(file.Bytes());
  EXPECT_THAT(EntriesOf(spiff, 2), ElementsAre(Blob{1, 0, 0, 0}));
  EXPECT_THAT(EntriesOf(spiff, 4), ElementsAre(Blob(4)));
}

TEST(ConvertSpiff, DropsFaultyEntriesAndIndexesWithANote) {
  SpiffFile file = SpiffOfJpeg();
  file.entries = {{8, Blob(23, 'x')},
                  {11, {1, 9}},
                  {11, {2, 9}},
                  {16, {1}},
                  {0x01000000, {1}}};
  AddScanIndex(Place::kDirect, Place::kDirect, file);
  EXPECT_THAT(EntriesOf(ToSpiff(file.Bytes()), 11),
              ElementsAre(Blob{1, 9, 0, 0}));
  EXPECT_THAT(
      Losses(file.Bytes(), Container::kSpiff),
      ElementsAre(HasSubstr("0x8 "), HasSubstr("0xB "), HasSubstr("0x10 "),
                  HasSubstr("0x1000000 "), HasSubstr("scan index")));

  // The decoder reports only the first eight of these.
  file.entries.assign(12, {0x01000000, {1}});
  EXPECT_THAT(EntriesOf(ToSpiff(file.Bytes()), 0x01000000), IsEmpty());
}

TEST(ConvertSpiff, UsesLatin1WhereTheTextFits) {
  const auto stored = [](std::string_view utf8) {
    JpegFile file = BuildJpeg();
    file.InsertAfter(marker::kApp0, TextPiece(marker::kCom, utf8));
    const Blob spiff = ToSpiff(file.Bytes());
    EXPECT_EQ(DecodeStrictly(spiff).FindField("spiff_description", "text"),
              FieldValue(std::string(utf8)));
    const Blob entry = EntriesOf(spiff, 7).at(0);
    return Blob(entry.begin() + 4, entry.end());
  };
  EXPECT_EQ(stored("ab"), (Blob{1, 'a', 'b', 0}));
  EXPECT_EQ(stored("\u00A9\u00FF"), (Blob{1, 0xA9, 0xFF, 0}));
  EXPECT_EQ(stored("\u0100"), (Blob{255, 0xC4, 0x80, 0}));
  EXPECT_EQ(stored("\u0085"), (Blob{255, 0xC2, 0x85, 0}));
  EXPECT_EQ(stored("\u20AC"), (Blob{255, 0xE2, 0x82, 0xAC, 0, 0, 0, 0}));
}

TEST(ConvertSpiff, MovesWhatOutgrowsAnEntryAfterThePicture) {
  SpiffFile large = {.width = 300, .height = 301};
  large.image = Random(1).Bytes(300 * 301);
  SpiffFile file = SpiffOfJpeg();
  // 65528 bytes is all that an entry holds, with five for the fields.
  for (const size_t size : {65522, 65523, 70001}) {
    const std::string text(size, 'a');
    file.entries = {StringEntry(7, 1, text, Place::kIndirect),
                    ThumbnailEntry(large, Place::kIndirect),
                    StringEntry(13, 255, text + "\u20AC", Place::kIndirect)};
    const Blob spiff = ToSpiff(file.Bytes());
    EXPECT_EQ(DirectoryFields(spiff), DirectoryFields(file.Bytes()));
    EXPECT_EQ(EntriesOf(spiff, 7).at(0).size(), size == 65522 ? 65528 : 8);
    EXPECT_EQ(DecodeStrictly(spiff, 0).pixels, PixelsOf(file.Bytes(), 0));
    EXPECT_THAT(ConvertWell(spiff, Container::kSpiff).warnings, IsEmpty());
  }
  EXPECT_THAT(Losses(file.Bytes(), Container::kJpeg),
              testing::Contains(HasSubstr("too long")));
}

TEST(ConvertSpiff, KeepsAllThumbnailsInEveryTarget) {
  SpiffFile file = SpiffOfJpeg();
  file.entries = {
      ThumbnailEntry(SpiffOfJpeg({.width = 9, .height = 7}), Place::kIndirect),
      ThumbnailEntry({}, Place::kDirect),
      // TIFF cannot hold this one as JPEG without breaking a rule.
      ThumbnailEntry(SpiffOfJpeg(WithLuma(1, 2)), Place::kDirect)};
  const Blob source = file.Bytes();
  for (const Container target : kContainers) {
    const Rewritten result = ConvertWell(source, target);
    EXPECT_THAT(result.warnings, IsEmpty());
    if (target != Container::kTiff) {
      const Blob again = ToSpiff(result.bytes);
      for (uint32_t i = 0; i < 3; ++i) {
        EXPECT_EQ(DecodeStrictly(result.bytes, i).pixels, PixelsOf(source, i));
        EXPECT_EQ(DecodeStrictly(again, i).pixels, PixelsOf(source, i));
      }
      continue;
    }
    const LibtiffResult read = ReadWithLibtiff(result.bytes);
    EXPECT_EQ(read.complaint, "");
    ASSERT_EQ(read.directories.size(), 4);
    for (uint32_t i = 0; i < 3; ++i) {
      EXPECT_EQ(
          Difference(read.directories[i + 1].pixels,
                     Decode(source, {.options = {.thumbnail = i}}).pixels),
          "");
    }
  }
  file.entries.assign(33, ThumbnailEntry({}, Place::kDirect));
  EXPECT_THAT(Losses(file.Bytes(), Container::kSpiff),
              ElementsAre(HasSubstr("after the first 32")));
}

TEST(ConvertSpiff, DeclaresAProfileWhereOneHolds) {
  const auto profile = [](const JpegSpec& spec) {
    return ToSpiff(BuildJpeg(spec).Bytes())[kProfileOffset];
  };
  EXPECT_EQ(profile({}), 1);
  EXPECT_EQ(profile({.sampling = {{1, 1}}}), 1);
  EXPECT_EQ(profile({.arithmetic = true}), 1);
  EXPECT_EQ(profile({.quantizer = 300}), 1);
  EXPECT_EQ(profile({.process = Process::kProgressive}), 2);
  EXPECT_EQ(profile({.precision = 12}), 0);
  EXPECT_EQ(profile({.process = Process::kLossless, .sampling = {{1, 1}}}), 0);
  // Eighteen blocks do not fit one interleaved scan.
  EXPECT_EQ(profile(WithLuma(4, 4)), 0);

  SpiffFile file = SpiffOfJpeg();
  file.entries = {{4, {1, 0}}};
  EXPECT_EQ(ToSpiff(file.Bytes())[kProfileOffset], 0);
  file.entries = {StringEntry(6, 1, "short", Place::kIndirect)};
  EXPECT_EQ(ToSpiff(file.Bytes())[kProfileOffset], 1);
  file.color_space = 4;
  EXPECT_EQ(ToSpiff(file.Bytes())[kProfileOffset], 0);
}

TEST(ConvertSpiff, KeepsTheGamutOfAColourFax) {
  const Blob gamut =
      Join({Ascii("G3FAX\1"), {0, 0, 0, 100, 0, 128, 0, 255, 0, 128, 0, 255}});
  SpiffFile file = SpiffOfJpeg();
  file.profile = 4;
  file.color_space = 14;
  JpegFile stream = BuildJpeg({.jfif = false});
  file.image = stream.InsertAfter(marker::kSoi, {0xE1, gamut}).Bytes();
  const Blob spiff = ToSpiff(file.Bytes());
  EXPECT_EQ(spiff[kProfileOffset], 4);
  EXPECT_THAT(
      DecodeStrictly(spiff).segments,
      testing::Contains(testing::Field(&RecordedSegment::payload, gamut)));
  for (const Container target : {Container::kJpeg, Container::kTiff}) {
    EXPECT_EQ(Convert(file.Bytes(), {.target = target}).status.code(),
              Code::kCannotConvert);
  }
}

TEST(ConvertSpiff, AGrayFaxStaysCieLab) {
  SpiffFile file = SpiffOfJpeg({.sampling = {{1, 1}}});
  file.color_space = 14;
  EXPECT_EQ(ToSpiff(file.Bytes())[kSpaceOffset], 14);
  EXPECT_THAT(Losses(file.Bytes(), Container::kTiff),
              ElementsAre(HasSubstr("lightness")));
}

// CharLS decodes only JPEG-LS, and reads the header before it finds out.
TEST(ConvertSpiff, CharlsReadsTheHeader) {
  const Blob spiff = ToSpiff(
      BuildJpeg({.width = 37, .height = 21, .process = Process::kProgressive})
          .Bytes());
  charls::jpegls_decoder decoder;
  decoder.source(spiff);
  ASSERT_TRUE(decoder.read_spiff_header());
  const charls::spiff_header& header = decoder.spiff_header();
  EXPECT_EQ(header.profile_id,
            charls::spiff_profile_id::continuous_tone_progressive);
  EXPECT_EQ(header.width, 37);
  EXPECT_EQ(header.height, 21);
  EXPECT_EQ(header.color_space,
            charls::spiff_color_space::ycbcr_itu_bt_601_1_rgb);
  EXPECT_EQ(header.compression_type, charls::spiff_compression_type::jpeg);
}

}  // namespace
}  // namespace sluice::test
