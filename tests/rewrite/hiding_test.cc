// A token in each hiding place, and the signatures that cannot be removed.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <string>

#include "rewrite/io/file_output.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using std::string_literals::operator""s;

constexpr std::string_view kToken = "hidden-token";

Blob Token(size_t padded_size = kToken.size()) {
  Blob token = Ascii(kToken);
  token.resize(padded_size, 'x');
  return token;
}

void Extend(Blob& bytes, const Blob& more) { bytes = Join({bytes, more}); }

// The token is gone, and wherever it stood, the report lists a removal.
void ExpectTokenRemoved(const Blob& file, const Rewritten& clean,
                        std::string_view what) {
  ASSERT_TRUE(clean.status.ok()) << clean.status.ToString();
  EXPECT_FALSE(clean.Holds(kToken));
  const auto found = std::ranges::search(file, Token());
  ASSERT_FALSE(found.empty());
  // A bit reader may take a few bytes along with the last MCU.
  const uint64_t last = found.end() - file.begin() - 1;
  EXPECT_TRUE(std::ranges::any_of(clean.removed,
                                  [&](const Removal& each) {
                                    return each.what == what &&
                                           each.offset <= last &&
                                           last < each.offset + each.size;
                                  }))
      << "no such removal covers byte " << last;
}

struct HidingPlace {
  std::string_view what;
  std::function<void(JpegFile&)> plant;
};

HidingPlace InSegment(std::string_view what, const JpegPiece& piece) {
  return {what,
          [piece](JpegFile& file) { file.InsertAfter(marker::kApp0, piece); }};
}

HidingPlace InTailOf(uint8_t marker, std::string_view what = "segment-tail") {
  return {what, [marker](JpegFile& file) {
            Extend(file.Find(marker).payload, Token());
          }};
}

HidingPlace After(uint8_t marker, std::string_view what, size_t nth = 0) {
  return {what, [=](JpegFile& file) {
            Extend(file.Find(marker, nth).tail, Token());
          }};
}

std::vector<HidingPlace> HidingPlaces() {
  const Blob small = BuildJpeg({.width = 8, .height = 8, .jfif = false})
                         .InsertAfter(marker::kSoi, {marker::kCom, Token()})
                         .Bytes();
  Blob twelve_codes(16);
  twelve_codes[7] = 12;
  return {
      InSegment("comment", {marker::kCom, Token()}),
      InSegment("application", {0xE7, Token()}),
      InSegment("iptc", {0xED, Join({Ascii("Photoshop 3.0"), Token()})}),
      InSegment("xmp", XmpPiece(kToken)),
      InSegment("mpf", MpfPiece(Join({BuildMpf(0, 0), Token()}))),
      InSegment("exif", ExifPiece({.picture = {TextTag(0x010F, kToken)}})),
      InSegment(
          "exif",
          ExifPiece({.picture = {{0x8825, field_type::kLong, {}, Token()}}})),
      InSegment("exif", ExifPiece({.thumbnail = JpegThumbnailTags(small)})),
      InSegment("thumbnail", JfxxWith(Join({{0x10}, small}))),
      InSegment("thumbnail", JfxxWith(Join({{0x13, 2, 2}, Token()}))),
      InSegment("icc", IccPiece(1, 1, Token(200))),
      InSegment("adobe", {0xEE, Join({AdobePiece(1).payload, Token()})}),
      InSegment("unused-table", {marker::kDqt, Join({{3}, Token(64)})}),
      InSegment("unused-table", {marker::kDqt, Join({{0}, Token(64)})}),
      InSegment("unused-table",
                {marker::kDht, Join({{0x13}, twelve_codes, Token()})}),
      InTailOf(marker::kApp0, "jfif"),
      InTailOf(marker::kDqt),
      InTailOf(marker::kDht),
      InTailOf(marker::kDri),
      InTailOf(marker::kSof0),
      InTailOf(marker::kSos),
      After(marker::kDqt, "gap"),
      After(marker::kSos, "gap"),
      After(marker::kSos, "gap", 2),
      After(marker::kEoi, "trailer"),
      {"comment",
       [](JpegFile& file) {
         file.InsertAfter(marker::kSos, {marker::kCom, Token()});
       }},
      {"unused-table",
       [](JpegFile& file) {
         file.InsertAfter(marker::kSos, {marker::kDqt, Join({{0}, Token(64)})});
       }},
      {"trailer",
       [small](JpegFile& file) { file.Find(marker::kEoi).tail = small; }},
  };
}

TEST(Hiding, NoPlaceInAJpegFileLeavesATrace) {
  const JpegFile plain =
      BuildJpeg({.scans = {{{0}}, {{1}}, {{2}}}, .restart_interval = 3});
  const Blob expected = Sanitize(plain.Bytes()).bytes;
  int index = 0;
  for (const HidingPlace& place : HidingPlaces()) {
    SCOPED_TRACE(std::to_string(index++) + " " + std::string(place.what));
    JpegFile file = plain;
    place.plant(file);
    const Rewritten clean = SanitizeEveryWay(file.Bytes());
    ExpectTokenRemoved(file.Bytes(), clean, place.what);
    EXPECT_TRUE(clean.bytes == expected);
  }
}

TEST(Hiding, RowsPastTheDeclaredHeightAreGone) {
  JpegFile file = BuildJpeg({.height = 64});
  const Rewritten clean = Sanitize(file.SetFrameSize(32, 16).Bytes());
  const Planes planes = MakePlanes(32, 64, 3, 8, JpegSpec().seed);
  Planes top(3, SamplePlane(32, 16));
  for (size_t i = 0; i < top.size(); ++i) {
    std::copy_n(planes[i].samples.begin(), top[i].samples.size(),
                top[i].samples.begin());
  }
  EXPECT_TRUE(clean.bytes ==
              Sanitize(BuildJpeg({.height = 16}, top).Bytes()).bytes);
  ASSERT_FALSE(clean.removed.empty());
  EXPECT_EQ(clean.removed.back().what, "gap");
  EXPECT_EQ(clean.removed.back().offset + clean.removed.back().size,
            file.OffsetOf(marker::kEoi));
}

TEST(Hiding, AProfileKeepsOnlyItsColors) {
  Blob profile = MakeProfile(ProfileKind::kRgbMatrix, 2, kToken);
  std::ranges::copy(kToken, profile.begin() + 100);
  const Blob file =
      BuildJpeg().InsertAfter(marker::kApp0, IccPiece(1, 1, profile)).Bytes();
  const Rewritten clean = Sanitize(file);
  ExpectTokenRemoved(file, clean, "icc");
  EXPECT_TRUE(clean.Holds("rTRC"));
  EXPECT_TRUE(clean.removed.back().rebuilt);
  EXPECT_THAT(Sanitize(clean.bytes).removed, IsEmpty());
  EXPECT_FALSE(Sanitize(file, {.strip_all = true}).Holds("ICC_PROFILE"));
}

TEST(Hiding, NoPlaceInASpiffFileLeavesATrace) {
  const std::vector<std::pair<std::string_view, SpiffEntry>> places = {
      {"text", StringEntry(6, 1, kToken)},
      {"text", StringEntry(12, 1, kToken, Place::kIndirect)},
      {"entry", {0xE00001, Token()}},
      {"thumbnail", ThumbnailEntry({.width = 4, .height = 3, .image = Token()},
                                   Place::kDirect)}};
  for (const auto& [what, entry] : places) {
    SCOPED_TRACE(what);
    SpiffFile file = SpiffOfJpeg();
    const Blob expected = Sanitize(file.Bytes()).bytes;
    file.entries = {entry};
    const Rewritten clean = SanitizeEveryWay(file.Bytes());
    ExpectTokenRemoved(file.Bytes(), clean, what);
    EXPECT_TRUE(clean.bytes == expected);
  }
}

TEST(Hiding, NoPlaceInATiffFileLeavesATrace) {
  const Blob plain = WriteWithLibtiff({});
  const Blob with_text = WriteWithLibtiff({.text = std::string(kToken)});
  ExpectTokenRemoved(with_text, Sanitize(with_text), "comment");
  EXPECT_EQ(
      std::ranges::count(Sanitize(with_text).removed, "text", &Removal::what),
      1);
  const Blob with_tail = Join({plain, Token()});
  ExpectTokenRemoved(with_tail, Sanitize(with_tail), "gap");
  EXPECT_TRUE(Sanitize(with_text).bytes == Sanitize(plain).bytes);
}

TEST(Hiding, RemovalsBeyondTheListAreCounted) {
  JpegFile file = BuildJpeg({.jfif = false});
  file.pieces.insert(file.pieces.begin() + 1, kMaxListedRemovals + 5,
                     {marker::kCom, {'x'}});
  const Rewritten clean = Sanitize(file.Bytes());
  EXPECT_EQ(clean.removed.size(), kMaxListedRemovals);
  EXPECT_EQ(clean.removed_count, kMaxListedRemovals + 5);
}

TEST(ActiveContent, InQuantizersIsReportedAndRefusedWhenStrict) {
  JpegFile file = BuildJpeg();
  std::ranges::copy("<?php die();"s,
                    file.Find(marker::kDqt).payload.begin() + 9);
  const Rewritten clean = Sanitize(file.Bytes());
  ASSERT_TRUE(clean.status.ok());
  // SOI, JFIF, and the header of DQT.
  const ActiveContent expected = {"php", 2 + 18 + 4 + 9};
  EXPECT_THAT(clean.active_content, ElementsAre(expected));
  for (const bool stream : {false, true}) {
    const Rewritten refused =
        Sanitize(file.Bytes(), {.decode = {.strict = true}, .stream = stream});
    EXPECT_EQ(refused.status.code(), Code::kActiveContent);
    EXPECT_THAT(refused.active_content, ElementsAre(expected));
    EXPECT_THAT(refused.bytes, IsEmpty());
  }
}

std::vector<ActiveContent> ScanForActiveContent(const Blob& bytes) {
  const Budget budget({}, nullptr);
  rewrite::FileOutput output(budget, nullptr, "", false);
  output.Write(bytes);
  EXPECT_TRUE(output.Close().ok());
  return {output.scanner().found().begin(), output.scanner().found().end()};
}

TEST(ActiveContent, IsFoundWhereverItLies) {
  const std::vector<std::pair<std::string_view, std::string>> signatures = {
      {"php", "<?PHP\n"},
      {"php", "<?=`$_GET[0]`?>"},
      {"php", "<? system('id');"},
      {"php", "__HALT_COMPILER();"},
      {"php", "__halt_compiler();"},
      {"php", "<?=SYSTEM('id');"},
      {"php", "<?=system ('id');"},
      {"php", "<?=include'x';"},
      {"php", "<?\nsystem($_GET[0]);"},
      {"html", "<ScRiPt>"},
      {"html", "<svg/onload=f()>"},
      {"zip", "PK\3\4\x14\0\0\0\x08\0"s},
      {"zip", "PK\1\2\x1E\3\x14\0\0\0\0\0"s},
      {"zip", "PK\5\6\0\0\0\0"s},
      {"pdf", "%PDF-1.7"}};
  for (const auto& [kind, text] : signatures) {
    // Around the places where the buffer is delivered and where it is full.
    for (const size_t offset : {0, 32765, 32767, 32768, 32860, 65535}) {
      for (const size_t after : {0, 200}) {
        EXPECT_THAT(ScanForActiveContent(Join(
                        {Blob(offset, 0x80), Ascii(text), Blob(after, 0x80)})),
                    ElementsAre(ActiveContent{kind, offset}))
            << text;
      }
    }
  }
}

TEST(ActiveContent, IsNotSeenInNoise) {
  for (const std::string& text :
       {"<?=@A?>=<;:<?=>?@"s, "<?php\x80"s, "<svg \x80"s, "<scripture"s,
        "PK\3\4\x91\x92\x93\x94\x95\x96"s, "%PDF\x80"s}) {
    EXPECT_THAT(ScanForActiveContent(Ascii(text)), IsEmpty()) << text;
  }
  EXPECT_THAT(ScanForActiveContent(Random(1).Bytes(8 << 20)), IsEmpty());
}

}  // namespace
}  // namespace sluice::test
