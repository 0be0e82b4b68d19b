// A conversion says what it drops, and which rules it has to break.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/rewrite/converting.h"
#include "tests/support/random.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/builder.h"

namespace sluice::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Blob JpegWith(const std::vector<JpegPiece>& pieces, const JpegSpec& spec = {}) {
  JpegFile file = BuildJpeg(spec);
  for (const JpegPiece& piece : pieces) file.InsertBefore(marker::kDqt, piece);
  return file.Bytes();
}

// Expects one message for each of the words, in any order, and no other.
void ExpectNamed(const std::vector<std::string>& messages,
                 const std::vector<std::string>& words) {
  std::vector<testing::Matcher<std::string>> matchers;
  matchers.reserve(words.size());
  for (const std::string& word : words) matchers.push_back(HasSubstr(word));
  EXPECT_THAT(messages, testing::UnorderedElementsAreArray(matchers));
}

TEST(ConvertNotes, APlainFileGetsNone) {
  for (const Blob& file : {BuildJpeg().Bytes(), SpiffOfJpeg().Bytes(),
                           BuildTiffPage({.rows = 37}).Bytes()}) {
    for (const Container target : kContainers) {
      EXPECT_THAT(ConvertWell(file, target).warnings, IsEmpty());
    }
  }
}

TEST(ConvertNotes, NamesEveryKindOfSegmentOnce) {
  std::vector<JpegPiece> pieces(20, TextPiece(0xE5, "flood"));
  pieces.insert(pieces.end(),
                {XmpPiece("<x/>"), MpfPiece(BuildMpf(5000, 10)),
                 TextPiece(0xED, "Photoshop 3.0"), TextPiece(0xEC, "Ducky"),
                 TextPiece(marker::kCom, "a\1b"), IccPiece(1, 2, {1, 2, 3}),
                 JfxxWith({0x77}),
                 ExifPiece({.picture = {TextTag(271, "maker"),
                                        TextTag(315, "artist"),
                                        {531, field_type::kShort, {2}},
                                        {18246, field_type::kShort, {5}}},
                            .shot = {{34855, field_type::kShort, {100}}}})});
  const Blob file = Join({JpegWith(pieces), Ascii("video")});
  for (const Container target : kContainers) {
    ExpectNamed(Losses(file, target),
                {"APP5", "XMP", "MPF", "IPTC", "APP12", "control characters",
                 "colour profile", "thumbnail", "Make", "co-siting",
                 "Exif tag 18246", "data on the shot", "trailing data"});
  }
}

TEST(ConvertNotes, LooksInsideSmallExifData) {
  const auto losses = [](const std::vector<ExifSpec>& specs) {
    std::vector<JpegPiece> pieces;
    pieces.reserve(specs.size());
    for (const ExifSpec& spec : specs) pieces.push_back(ExifPiece(spec));
    return Losses(JpegWith(pieces), Container::kSpiff);
  };
  const Tag turned = {274, field_type::kShort, {6}};
  for (const bool big_endian : {true, false}) {
    ExpectNamed(losses({{big_endian, {TextTag(272, "X1")}}}), {"Model"});
    ExpectNamed(losses({{big_endian,
                         {turned,
                          {531, field_type::kShort, {1}},
                          TextTag(33432, std::string(99, 'c'))}}}),
                {});
    ExpectNamed(losses({{big_endian, {TextTag(33432, {"mine\0his", 8})}}}),
                {"editor"});
  }
  ExpectNamed(losses({{.picture = {turned}},
                      {.picture = {{274, field_type::kShort, {3}}}}}),
              {"orientation"});
  ExpectNamed(Losses(JpegWith({TextPiece(0xE1, {"Exif\0\0junk", 10})}),
                     Container::kSpiff),
              {"unreadable Exif"});
}

TEST(ConvertNotes, NamesAGainMapAndASecondDensity) {
  const JpegPiece iso_gain_map =
      TextPiece(0xE2, {"urn:iso:std:iso:ts:21496:-1\0\0\0\0\0", 32});
  const Blob hdr = Join({JpegWith({iso_gain_map}), BuildJpeg().Bytes()});
  JpegFile dense = BuildJpeg({.jfif = false});
  dense.InsertAfter(
      marker::kSoi,
      ExifPiece({.picture = {{282, field_type::kRational, {72, 1}},
                             {283, field_type::kRational, {72, 1}}}}));
  dense.InsertAfter(marker::kSoi, JfifWith({1, 2, 1, 1, 44, 1, 44, 0, 0}));
  for (const Container target : kContainers) {
    EXPECT_EQ(Messages(ConvertWell(hdr, target), Code::kGainMapDropped).size(),
              1);
    ExpectNamed(
        Messages(ConvertWell(dense.Bytes(), target), Code::kDensityConflict),
        {"72 x 72"});
  }
}

TEST(ConvertNotes, AHabitOfPhonesStaysOrdinary) {
  JpegFile file = BuildJpeg();
  Blob& jfif = file.Find(marker::kApp0).payload;
  jfif = Join({jfif, Ascii("AMPF")});
  const Rewritten result = ConvertWell(file.Bytes(), Container::kJpeg);
  EXPECT_THAT(result.warnings,
              ElementsAre(testing::Property(&Warning::ordinary, true)));
  DecodeStrictly(result.bytes);
}

TEST(ConvertNotes, NamesEverySpiffEntryThatOthersCannotHold) {
  SpiffFile file = SpiffWithEveryEntry(Place::kIndirect);
  std::erase_if(file.entries, [](const auto& entry) { return entry.tag == 3; });
  for (const Container target : {Container::kJpeg, Container::kTiff}) {
    ExpectNamed(Losses(file.Bytes(), target),
                {"transfer curve", "time stamp", "version", "protection",
                 "contact", "set reference", "0xE00001"});
  }
}

TEST(ConvertNotes, NamesTiffTagsAndSeams) {
  TiffPage page = BuildTiffPage();
  page.SetText(305, "program").SetShorts(297, {0, 1}).SetShorts(33550, {1});
  page.SetBytes(tiff_tag::kXmp, Ascii("<x/>")).SetBytes(33723, Ascii("iptc"));
  page.SetText(tiff_tag::kImageDescription, "kept");
  for (const Container target : kContainers) {
    ExpectNamed(Losses(page.Bytes(), target),
                {"Software", "tag 297", "tag 33550", "XMP", "IPTC", "seams"});
  }
}

TEST(ConvertNotes, PixelsShiftOnlyWhereSeamsAreNamed) {
  int shifted = 0;
  for (const int tile_width : {0, 16, 48, 64}) {
    for (const int rows : {16, 32, 48}) {
      for (const Sampling luma : {Sampling{1, 1}, {2, 1}, {2, 2}}) {
        const Blob file =
            BuildTiffPage({.width = 48,
                           .height = 32,
                           .tile_width = tile_width,
                           .rows = rows,
                           .jpeg = {.sampling = {luma, {1, 1}, {1, 1}}}})
                .Bytes();
        const Rewritten result = Convert(file, {});
        const bool same = PixelsOf(result.bytes) == PixelsOf(file);
        EXPECT_TRUE(same || result.Warned(Code::kNotCarriedOver))
            << tile_width << " x " << rows;
        if (luma.horizontal == 1) {
          EXPECT_THAT(result.warnings, IsEmpty());
        }
        shifted += same ? 0 : 1;
      }
    }
  }
  EXPECT_GT(shifted, 5);
}

TEST(ConvertNotes, ManyTagsHideNoOtherKind) {
  TiffPage page = BuildTiffPage({.rows = 37});
  for (uint16_t tag = 1000; tag < 1500; ++tag) page.SetShorts(tag, {1});
  page.SetBytes(33723, Ascii("iptc"));
  const auto losses = Losses(page.Bytes(), Container::kJpeg);
  EXPECT_EQ(losses.size(), 34);
  EXPECT_THAT(losses, Contains(HasSubstr("than are named here")));
  EXPECT_THAT(losses, Contains(HasSubstr("IPTC")));
}

TEST(ConvertNotes, NamesOtherPagesAndOverviews) {
  for (const Process process : {Process::kBaseline, Process::kLossless}) {
    const TiffPage page =
        BuildTiffPage({.rows = 37,
                       .photometric = 1,
                       .jpeg = {.process = process, .sampling = {{1, 1}}}});
    TiffPage overview = page;
    overview.SetLong(tiff_tag::kNewSubfileType, 1);
    const Rewritten pages =
        ConvertWell(TiffFile{{page, page, page}}.Bytes(), Container::kSpiff);
    EXPECT_EQ(Messages(pages, Code::kOtherPages).size(), 1);
    EXPECT_FALSE(pages.Warned(Code::kNotCarriedOver));
    const Rewritten one =
        ConvertWell(TiffFile{{page, overview}}.Bytes(), Container::kSpiff);
    EXPECT_FALSE(one.Warned(Code::kOtherPages));
    ExpectNamed(Messages(one, Code::kNotCarriedOver), {"overviews"});
  }
}

TEST(ConvertNotes, SaysWhenTheDensityIsNotExact) {
  const auto with_density = [](uint64_t numerator, uint64_t denominator) {
    TiffPage page = BuildTiffPage({.rows = 37});
    for (const uint16_t tag :
         {tiff_tag::kXResolution, tiff_tag::kYResolution}) {
      page.Set({tag, TiffType::kRational, {{numerator}, {denominator}}});
    }
    return page.SetShorts(tiff_tag::kResolutionUnit, {2}).Bytes();
  };
  ExpectNamed(Losses(with_density(145, 2), Container::kJpeg), {"rounded"});
  ExpectNamed(Losses(with_density(145, 2), Container::kSpiff), {});
  ExpectNamed(Losses(with_density(1000, 3), Container::kSpiff), {"rounded"});
  ExpectNamed(Losses(with_density(100000, 1), Container::kSpiff), {"range"});
  Random random(1);
  for (int i = 0; i < 50; ++i) {
    const uint64_t numerator = random.Between(1, 9999999);
    const uint64_t denominator = random.Between(1, 99999);
    const Rewritten tiff = Convert(with_density(numerator, denominator),
                                   {.target = Container::kTiff});
    EXPECT_THAT(tiff.warnings, IsEmpty());
    EXPECT_EQ(
        DecodeStrictly(tiff.bytes).header.value().density.x,
        static_cast<double>(numerator) / static_cast<double>(denominator));
  }
}

std::vector<std::string> BrokenRules(const Blob& file, Container target) {
  const Rewritten result = ConvertWell(file, target);
  EXPECT_EQ(Difference(PixelsOf(result.bytes), PixelsOf(file)), "");
  return Messages(result, Code::kNonconformingOutput);
}

TEST(ConvertNotes, NamesTheRulesThatMustBeBroken) {
  const Blob tall = BuildJpeg({.sampling = {{1, 2}, {1, 1}, {1, 1}}}).Bytes();
  ExpectNamed(BrokenRules(tall, Container::kTiff), {"1 across and 2 down"});
  EXPECT_EQ(ReadWithLibtiff(Converted(tall, Container::kTiff))
                .directories.at(0)
                .pixels,
            Decode(tall).pixels);
  ExpectNamed(BrokenRules(JpegWith({TextPiece(marker::kCom, "\u00E9")}),
                          Container::kTiff),
              {"ASCII"});
  ExpectNamed(
      BrokenRules(BuildJpeg({.precision = 12}).Bytes(), Container::kJpeg),
      {"Adobe"});

  // A DCT picture is coded anew, in order; a lossless one is copied.
  JpegSpec backwards = {.sampling = FullSampling(3),
                        .scans = {{{2}}, {{0}}, {{1}}}};
  ExpectNamed(BrokenRules(BuildJpeg(backwards).Bytes(), Container::kTiff), {});
  backwards.process = Process::kLossless;
  const Blob copied =
      Converted(BuildJpeg(backwards).Bytes(), Container::kSpiff);
  ExpectNamed(BrokenRules(copied, Container::kTiff),
              {"order of the components"});
  // What has been written under protest can still be converted back.
  ExpectNamed(
      BrokenRules(Converted(copied, Container::kTiff), Container::kSpiff), {});

  const Blob with_dac =
      JpegFile(BuildJpeg({.process = Process::kLossless, .sampling = {{}}}))
          .InsertBefore(marker::kSos, {marker::kDac, {0x00, 0x10}})
          .Bytes();
  TiffPage page = BuildTiffPage(
      {.width = 32,
       .height = 24,
       .rows = 24,
       .photometric = 1,
       .jpeg = {.process = Process::kLossless, .sampling = {{}}}});
  page.blobs[0] = with_dac;
  ExpectNamed(BrokenRules(page.Bytes(), Container::kTiff), {"marker"});
  ExpectNamed(BrokenRules(with_dac, Container::kTiff), {});
  DecodeStrictly(Converted(with_dac, Container::kTiff));
}

Blob RandomSource(Random& random) {
  JpegSpec spec = {
      .width = random.Between(1, 40),
      .height = random.Between(1, 40),
      .precision = random.OneIn(4) ? 12 : 8,
      .process = random.Pick({Process::kBaseline, Process::kExtended,
                              Process::kProgressive, Process::kLossless}),
      .arithmetic = random.OneIn(4),
      .sampling = {{random.Between(1, 4), random.Between(1, 4)},
                   {1, 1},
                   {1, 1}},
      .restart_interval = random.Between(0, 2),
      .seed = static_cast<uint64_t>(random.Between(1, 1000))};
  if (random.OneIn(4)) spec.sampling = {{1, 1}};
  if (random.OneIn(2)) return BuildJpeg(spec).Bytes();
  SpiffFile file = SpiffOfJpeg(spec);
  if (file.components == 3) file.color_space = random.Pick({1, 3, 3, 4, 10});
  for (SpiffEntry& entry :
       SpiffWithEveryEntry(random.Pick({Place::kDirect, Place::kIndirect}))
           .entries) {
    if (entry.tag == 3 && random.OneIn(2)) entry.data = {0, 0, 0};
    // Some entries are faulty, and some come twice.
    if (random.OneIn(8)) entry.data.back() = random.Bytes(1)[0];
    file.entries.insert(file.entries.end(), random.Pick({0, 0, 1, 1, 2}),
                        entry);
  }
  return file.Bytes();
}

TEST(ConvertNotes, TheOutputIsPedanticallyRightUnlessNoted) {
  int conforming = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Blob file = RandomSource(random);
    const Raster pixels = PixelsOf(file);
    for (const Container target : kContainers) {
      SCOPED_TRACE(testing::Message()
                   << seed << " to " << static_cast<int>(target));
      const Rewritten result = Convert(file, {.target = target});
      if (result.status.code() == Code::kCannotConvert) continue;
      ASSERT_TRUE(result.status.ok()) << result.status.ToString();
      EXPECT_EQ(Difference(PixelsOf(result.bytes), pixels), "");
      // A plain JPEG file that is not JFIF still keeps to T.81.
      if (target == Container::kTiff &&
          result.Warned(Code::kNonconformingOutput)) {
        continue;
      }
      for (const auto& each : DecodeStrictly(result.bytes).thumbnails) {
        DecodeStrictly(result.bytes, each.index);
      }
      ++conforming;
    }
  }
  EXPECT_GT(conforming, 300);
}

}  // namespace
}  // namespace sluice::test
