// The rules of Technical Note 2, and the faults of real writers.

#include <functional>
#include <string>

#include "tests/container/tiff/helpers.h"

namespace sluice::test {
namespace {

using ::testing::Contains;
using ::testing::Each;
using ::testing::ElementsAre;

struct Fault {
  std::string name;
  Code code;
  // Without its two hooks, this must be a sound page.
  TiffSpec spec = {};
  PageEdit edit = {};
};

FileBytes Faulty(const Fault& fault) {
  TiffPage page = BuildTiffPage(fault.spec);
  if (fault.edit) fault.edit(page);
  return page.Bytes();
}

// Each changes the second segment only.
TiffSpec WithSpec(const std::function<void(JpegSpec&)>& edit,
                  TiffSpec spec = {}) {
  spec.edit_spec = [edit](JpegSpec& jpeg, size_t index) {
    if (index == 1) edit(jpeg);
  };
  return spec;
}
TiffSpec WithStream(const std::function<void(JpegFile&)>& edit,
                    TiffSpec spec = {}) {
  spec.edit_stream = [edit](JpegFile& stream, size_t index) {
    if (index == 1) edit(stream);
  };
  return spec;
}

PageEdit WithByteCounts(uint64_t count) {
  return [count](TiffPage& page) {
    for (TiffValue& value : page.Find(tag::kStripByteCounts).values) {
      value = {count};
    }
  };
}

PageEdit WithTables(const FileBytes& stream) {
  return [stream](TiffPage& page) { page.SetBytes(tag::kJpegTables, stream); };
}

std::vector<Fault> HarmlessStreamFaults() {
  TiffSpec progressive;
  progressive.edit_spec = [](JpegSpec& jpeg, size_t) {
    jpeg.process = Process::kProgressive;
  };
  return {
      {"bytes before SOI",
       Code::kTiffSoiNotFirst,
       {},
       [](TiffPage& page) {
         page.blobs[1].insert(page.blobs[1].begin(), 0xFF);
       }},
      {"bytes after EOI",
       Code::kTiffEoiNotLast,
       {},
       [](TiffPage& page) { page.blobs[1].push_back(0); }},
      {"no EOI", Code::kTiffEoiNotLast,
       WithStream([](JpegFile& s) { s.RemoveAll(marker::kEoi); })},
      {"DNL", Code::kTiffForbiddenMarker, WithStream([](JpegFile& s) {
         s.InsertBefore(marker::kEoi, {marker::kDnl, {0, 16}});
       })},
      {"height in DNL", Code::kTiffFrameSize,
       WithSpec([](JpegSpec& j) { j.dnl = true; })},
      {"reserved marker", Code::kTiffForbiddenMarker,
       WithStream(
           [](JpegFile& s) { s.InsertAfter(marker::kSoi, {0xFA, {1}}); })},
      {"progressive", Code::kTiffForbiddenProcess, progressive},
      {"SOF1 among SOF0", Code::kTiffMixedProcesses,
       WithSpec([](JpegSpec& j) { j.process = Process::kExtended; })},
      {"SOF9 among SOF0", Code::kTiffMixedProcesses,
       WithSpec([](JpegSpec& j) { j.arithmetic = true; })},
      {"identifiers", Code::kTiffMixedIdentifiers,
       WithSpec([](JpegSpec& j) { j.identifiers = {0, 1, 2}; })},
      {"frame too large", Code::kTiffFrameSize,
       WithSpec(
           [](JpegSpec& j) {
             j.width += 40;
             j.height += 9;
           },
           Tiled(Plain(2, 3)))},
      {"table redefined",
       Code::kTiffTableRedefined,
       {.shared_tables = true},
       [](TiffPage& page) { page.blobs[1] = BuildTiffPage().blobs[1]; }},
      {"DAC with Huffman coding", Code::kTiffForbiddenMarker,
       WithStream([](JpegFile& s) {
         s.InsertAfter(marker::kSoi, {marker::kDac, {0x10, 5}});
       })},
      {"scans out of order", Code::kComponentOrder,
       WithSpec([](JpegSpec& j) { j.scans = {{{0}}, {{2}}, {{1}}}; })},
  };
}

std::vector<Fault> HarmlessTagFaults() {
  const TiffSpec full = Plain(6, 3);
  return {
      {"precision",
       Code::kTiffPrecision,
       {},
       WithShorts(tag::kBitsPerSample, {8, 8, 12})},
      {"no precision", Code::kTiffMissingTag, {}, Without(tag::kBitsPerSample)},
      {"samples",
       Code::kTiffComponentCount,
       {},
       Without(tag::kSamplesPerPixel)},
      {"no photometric", Code::kTiffMissingTag, {}, Without(tag::kPhotometric)},
      {"subsampling absent", Code::kTiffSampling, full,
       Without(tag::kYCbCrSubSampling)},
      {"subsampling wrong",
       Code::kTiffSampling,
       {},
       WithShorts(tag::kYCbCrSubSampling, {4, 1})},
      {"subsampling absurd",
       Code::kTiffBadTag,
       {},
       WithShorts(tag::kYCbCrSubSampling, {0, 9})},
      {"subsampled RGB",
       Code::kTiffSampling,
       {},
       WithShorts(tag::kPhotometric, {2})},
      {"strips of half an MCU", Code::kTiffPartialMcu, {.rows = 8}},
      {"tiles of half an MCU", Code::kTiffPartialMcu,
       Tiled({.jpeg = {.sampling = {{4, 1}, {}, {}}}})},
      {"odd tiles", Code::kTiffTileSize, Plain(2, 3, {.tile_width = 24})},
      {"more subsampling down than across",
       Code::kTiffSampling,
       {.jpeg = {.sampling = {{1, 2}, {}, {}}}}},
      {"RGB's reference",
       Code::kTiffSenselessYCbCr,
       {},
       WithShorts(tag::kReferenceBlackWhite, {0, 255, 0, 255, 0, 255})},
      {"zero luma",
       Code::kTiffSenselessYCbCr,
       {},
       WithShorts(tag::kYCbCrCoefficients, {0, 0, 0})},
  };
}

std::vector<Fault> HarmlessLayoutFaults() {
  return {
      {"no byte counts",
       Code::kTiffByteCount,
       {},
       Without(tag::kStripByteCounts)},
      {"zero byte counts", Code::kTiffByteCount, {}, WithByteCounts(0)},
      {"tiny byte counts", Code::kTiffByteCount, {}, WithByteCounts(1)},
      {"huge byte counts",
       Code::kTiffByteCount,
       {},
       WithByteCounts(0xFFFFFFFF)},
      {"no RowsPerStrip",
       Code::kTiffSegmentCount,
       {},
       Without(tag::kRowsPerStrip)},
      {"RowsPerStrip 0",
       Code::kTiffBadTag,
       {},
       WithShorts(tag::kRowsPerStrip, {0})},
      {"RowsPerStrip 1",
       Code::kTiffSegmentCount,
       {.rows = 48},
       WithShorts(tag::kRowsPerStrip, {1})},
      {"RowsPerStrip 18",
       Code::kTiffFrameSize,
       {},
       WithShorts(tag::kRowsPerStrip, {18})},
      {"spare strip",
       Code::kTiffSegmentCount,
       {},
       [](TiffPage& page) {
         page.blobs.push_back(page.blobs[0]);
         page.ListSegments(false);
       }},
      {"orientation 9",
       Code::kTiffBadTag,
       {},
       WithShorts(tag::kOrientation, {9})},
      {"unsorted tags",
       Code::kTiffTagOrder,
       {},
       [](TiffPage& page) { std::swap(page.entries[0], page.entries[4]); }},
      {"text past the end",
       Code::kTiffBadTag,
       {},
       [](TiffPage& page) {
         page.SetText(tag::kImageDescription, "a description")
             .Find(tag::kImageDescription)
             .count = 0xFFFFFFF0;
       }},
      {"junk in JPEGTables",
       Code::kTiffBadJpegTables,
       {},
       [](TiffPage& page) { page.SetText(tag::kJpegTables, "no tables"); }},
      {"JPEGTables as text",
       Code::kTiffBadJpegTables,
       {.shared_tables = true},
       [](TiffPage& page) {
         page.Find(tag::kJpegTables).type = TiffType::kAscii;
       }},
      {"two EOIs in JPEGTables",
       Code::kTiffBadJpegTables,
       {},
       WithTables({0xFF, 0xD8, 0xFF, 0xD9, 0xFF, 0xD9})},
      {"DAC in JPEGTables",
       Code::kTiffForbiddenMarker,
       {},
       WithTables({0xFF, 0xD8, 0xFF, 0xCC, 0, 4, 0x10, 5, 0xFF, 0xD9})},
      {"directory loop",
       Code::kTiffDirectoryLoop,
       {},
       [](TiffPage& page) { page.next_page = 0; }},
  };
}

// Such a fault is a deviation, with pixels or without, and strict mode refuses.
void ExpectDeviation(const FileBytes& file, Code code) {
  const Recording result = DecodeEveryWay(file, Wanting(Want::kValidation));
  EXPECT_TRUE(result.status.ok()) << result.status.ToString();
  EXPECT_FALSE(result.summary.damaged);
  ASSERT_THAT(result.WarningNames(), Contains(CodeName(code)));
  EXPECT_EQ(result.FindWarning(code)->severity(), Severity::kDeviation);
  EXPECT_EQ(Decode(file, {.options = {.strict = true}}).status.kind(),
            StatusKind::kInvalid);
}

TEST(TiffFaults, HarmlessOnesKeepEveryPixel) {
  for (const auto& faults :
       {HarmlessStreamFaults(), HarmlessTagFaults(), HarmlessLayoutFaults()}) {
    for (const Fault& fault : faults) {
      SCOPED_TRACE(fault.name);
      const FileBytes file = Faulty(fault);
      ExpectDeviation(file, fault.code);
      const Recording result = DecodeEveryWay(file);
      EXPECT_FALSE(result.summary.damaged);
      EXPECT_EQ(Difference(result.pixels, SoundPixels(fault.spec)), "");
    }
  }
}

TEST(TiffFaults, HabitsOfRealWritersAreOrdinary) {
  const std::vector<Fault> habits = {
      {"tables repeated",
       Code::kTiffTableRedefined,
       {.shared_tables = true},
       [](TiffPage& page) {
         page.blobs[1] =
             BuildTiffPage({.jpeg = {.tables = HuffmanTables::kStandard}})
                 .blobs[1];
       }},
      {"no reference",
       Code::kTiffNoReferenceBlackWhite,
       {},
       Without(tag::kReferenceBlackWhite)},
      {"padded last strip", Code::kTiffFrameSize, Plain(2, 3, {.height = 48}),
       WithShorts(tag::kImageLength, {37})}};
  for (const Fault& habit : habits) {
    SCOPED_TRACE(habit.name);
    const FileBytes file = Faulty(habit);
    const Recording result = DecodeSound(file);
    ASSERT_THAT(result.WarningNames(), ElementsAre(CodeName(habit.code)));
    EXPECT_TRUE(result.warnings[0].ordinary());
    EXPECT_EQ(result.pixels,
              CropRaster(SoundPixels(habit.spec), {0, 0, 45, 37}, 3));
    EXPECT_EQ(Decode(file, {.options = {.strict = true, .pedantic = true}})
                  .status.code(),
              habit.code);
  }
}

TEST(TiffFaults, SubsamplingHasItsOwnRules) {
  ExpectDeviation(
      BuildTiffPage({.jpeg = {.sampling = {{3, 1}, {}, {}}}}).Bytes(),
      Code::kTiffSampling);
  ExpectDeviation(
      BuildTiffPage({.rows = 5, .jpeg = {.process = Process::kLossless}})
          .Bytes(),
      Code::kTiffPartialMcu);
}

TEST(TiffFaults, MasksAndHierarchiesAreForbidden) {
  ExpectDeviation(BuildTiffPage(Plain(4, 1)).Bytes(),
                  Code::kTiffForbiddenPhotometric);
  TiffSpec spec = Plain(1, 1);
  spec.jpeg.differential_frames = {{}};
  ExpectDeviation(BuildTiffPage(spec).Bytes(), Code::kTiffForbiddenProcess);
  const Recording palette = DecodeEveryWay(BuildTiffPage(Plain(3, 1)).Bytes());
  EXPECT_THAT(palette.WarningNames(),
              ElementsAre("tiff-forbidden-photometric"));
  EXPECT_TRUE(palette.summary.damaged);
}

TEST(TiffFaults, OnlyTablesCarryOverFromJpegTables) {
  TiffSpec spec = {.shared_tables = true, .jpeg = {.arithmetic = true}};
  TiffPage page = BuildTiffPage(spec);
  JpegFile tables = BuildJpeg(spec.jpeg).TakeTables();
  tables.InsertAfter(marker::kSoi, {marker::kDri, {0, 1}})
      .InsertAfter(marker::kSoi, {marker::kDac, {0x00, 0x53, 0x10, 30}});
  page.SetBytes(tag::kJpegTables, tables.Bytes());
  EXPECT_EQ(Difference(DecodeSound(page.Bytes()).pixels, SoundPixels(spec)),
            "");
}

// Each spoils rows 16 to 31, and no others.
std::vector<Fault> Losses() {
  return {
      {"no table carries over", Code::kOk,
       WithStream([](JpegFile& s) { s.RemoveAll(marker::kDqt); })},
      {"not JPEG",
       Code::kOk,
       {},
       [](TiffPage& page) { page.blobs[1].assign(40, 7); }},
      {"cut",
       Code::kTruncated,
       {.jpeg = {.sampling = FullSampling(3)}},
       [](TiffPage& page) { page.blobs[1].resize(page.blobs[1].size() - 90); }},
      {"offset zero",
       Code::kTiffMissingSegment,
       {},
       [](TiffPage& page) { page.Find(tag::kStripOffsets).values[1] = {0}; }},
      {"offset past the end",
       Code::kTruncated,
       {},
       [](TiffPage& page) {
         page.Find(tag::kStripOffsets).values[1] = {99999};
       }},
      {"narrow frame", Code::kTiffFrameSize,
       WithSpec([](JpegSpec& j) { j.width = 20; })},
      {"short frame", Code::kTiffFrameSize,
       WithSpec([](JpegSpec& j) { j.height = 3; })},
      {"grey frame", Code::kTiffComponentCount,
       WithSpec([](JpegSpec& j) { j.sampling.resize(1); })},
      {"deep frame", Code::kTiffPrecision,
       WithSpec([](JpegSpec& j) { j.precision = 12; })},
      {"one tile", Code::kTiffMissingSegment, Tiled(),
       [](TiffPage& page) { page.Find(tag::kTileOffsets).values[4] = {0}; }},
      {"one plane", Code::kTiffMissingSegment, Plain(2, 3, {.planar = true}),
       [](TiffPage& page) { page.Find(tag::kStripOffsets).values[7] = {0}; }},
  };
}

TEST(TiffFaults, ALostSegmentSpoilsOnlyItsOwnRows) {
  for (const Fault& fault : Losses()) {
    SCOPED_TRACE(fault.name);
    const FileBytes file = Faulty(fault);
    const Recording result = DecodeEveryWay(file);
    ASSERT_TRUE(result.status.ok()) << result.status.ToString();
    EXPECT_TRUE(result.summary.damaged);
    if (fault.code != Code::kOk) {
      EXPECT_THAT(result.WarningNames(), Contains(CodeName(fault.code)));
    }
    const Raster sound = SoundPixels(fault.spec);
    for (const Region part : {Region{0, 0, 45, 16}, Region{0, 32, 45, 5}}) {
      EXPECT_EQ(CropRaster(result.pixels, part, 3), CropRaster(sound, part, 3));
    }
    EXPECT_FALSE(result.IsRowDamaged(15) || result.IsRowDamaged(32));
    EXPECT_TRUE(result.IsRowDamaged(31));

    EXPECT_TRUE(
        DecodeEveryWay(file, Wanting(Want::kValidation)).summary.damaged);
    EXPECT_EQ(DecodeEveryWay(file, Wanting(Want::kPlanes)).planes.at(0).height,
              37);
    const auto luma =
        DecodeEveryWay(file, Wanting(Want::kCoefficients)).coefficients.at(0);
    EXPECT_THAT(luma.rows, ::testing::SizeIs(5));
    EXPECT_THAT(luma.rows, Each(::testing::SizeIs(6 * 64)));
  }
}

TEST(TiffFaults, ThePictureBeginsWithTheFirstReadableFrame) {
  TiffPage page = BuildTiffPage();
  page.blobs[0].assign(40, 7);
  const Recording result = DecodeEveryWay(page.Bytes());
  EXPECT_THAT(result.damaged_rows, ElementsAre(RowRange{0, 16}));
  const Region rest = {0, 16, 45, 21};
  EXPECT_EQ(CropRaster(result.pixels, rest, 3),
            CropRaster(SoundPixels({}), rest, 3));

  page.blobs.assign(3, page.blobs[0]);
  const Recording none = DecodeEveryWay(page.Bytes());
  EXPECT_EQ(none.status.kind(), StatusKind::kInvalid);
  EXPECT_FALSE(none.header);
}

TEST(TiffFaults, EmptyTilesAreBlank) {
  const TiffSpec spec = Tiled();
  for (const std::vector<size_t>& empty :
       {std::vector<size_t>{0, 1, 5}, {0, 1, 2, 3, 4, 5, 6, 7, 8}}) {
    TiffPage page = BuildTiffPage(spec);
    Raster expected = SoundPixels(spec);
    for (const size_t tile : empty) {
      page.Find(tag::kTileOffsets).values[tile] = {0};
      page.Find(tag::kTileByteCounts).values[tile] = {0};
      for (size_t i = 0; i < expected.bytes.size(); ++i) {
        if (i / 3 / 45 / 16 * 3 + i / 3 % 45 / 16 == tile)
          expected.bytes[i] = 0;
      }
    }
    EXPECT_EQ(Difference(DecodeSound(page.Bytes()).pixels, expected), "");
    // T.81 A.3.1 and A.3.3: a flat block of zeros has a DC of -1024.
    const auto blocks =
        DecodeSound(page.Bytes(), Wanting(Want::kCoefficients)).coefficients;
    EXPECT_LE(blocks.at(0).rows.at(0).at(0) * blocks[0].quantizers[0], -1024);
    EXPECT_EQ(blocks.at(1).rows.at(0).at(0), 0);
  }
}

TEST(TiffFaults, UnlikeSegmentsGivePixelsButNotCoefficients) {
  const FileBytes file =
      BuildTiffPage(WithSpec([](JpegSpec& j) { j.sampling[0] = {}; })).Bytes();
  ExpectDeviation(file, Code::kTiffSampling);
  EXPECT_EQ(DecodeEveryWay(file, Wanting(Want::kCoefficients)).status.code(),
            Code::kOutputUnavailable);
  EXPECT_FALSE(
      Decode(BuildTiffPage({.rows = 8}).Bytes()).header->has_coefficients);
}

TEST(TiffFaults, ATileWithAnOffsetButNoBytesIsWarnedOf) {
  TiffPage page = BuildTiffPage(Tiled());
  page.Find(tag::kTileByteCounts).values[1] = {0};
  EXPECT_TRUE(DecodeEveryWay(page.Bytes()).FindWarning(Code::kTiffByteCount));
}

TEST(TiffFaults, AHugeFrameInASmallPageDoesNotRaiseTheWorkLimit) {
  for (const bool dnl : {false, true}) {
    TiffSpec spec = {.width = 16,
                     .height = 16,
                     .jpeg = {.process = Process::kProgressive, .dnl = dnl}};
    spec.edit_stream = [dnl](JpegFile& file, size_t) {
      file.SetFrameSize(16000, dnl ? 0 : 16000);
      if (dnl) file.Find(marker::kDnl).payload = {0x3E, 0x80};
    };
    const Recording result = Decode(BuildTiffPage(spec).Bytes());
    EXPECT_EQ(result.status.code(), Code::kWorkLimit);
    EXPECT_LT(result.summary.work, 25'000'000U);
  }
}

TEST(TiffFaults, ALostFirstStripIsGrayInCoefficientsToo) {
  TiffPage page = BuildTiffPage(Plain(1, 1));
  page.blobs[0].assign(200, 0);
  const Recording result =
      DecodeEveryWay(page.Bytes(), Wanting(Want::kCoefficients));
  EXPECT_THAT(result.coefficients.at(0).rows.at(0), testing::Each(0));
}

TEST(TiffFaults, ALostCieLabStripHasNoColor) {
  for (const int photometric : {8, 10}) {
    TiffPage page = BuildTiffPage(Plain(photometric, 3));
    page.blobs[1].assign(200, 0);
    const Raster pixels = DecodeEveryWay(page.Bytes()).pixels;
    // L* of 50 is 119 in sRGB.
    for (const uint8_t sample : pixels.row(20)) EXPECT_NEAR(sample, 119, 1);
  }
}

TEST(TiffFaults, AStripIsOneStream) {
  TiffPage page = BuildTiffPage();
  page.blobs[1].insert(page.blobs[1].begin(), {0xFF, 0xD8, 0xFF, 0xD9});
  ExpectDeviation(page.Bytes(), Code::kTiffEoiNotLast);
}

}  // namespace
}  // namespace sluice::test
