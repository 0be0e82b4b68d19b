// What real devices write: faults that cost no pixel, or only some.

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

using marker::kApp0;
using marker::kCom;
using marker::kDht;
using marker::kDnl;
using marker::kDqt;
using marker::kDri;
using marker::kEoi;
using marker::kSoi;
using marker::kSos;

struct Fault {
  std::string name;
  // Code::kOk: no warning of a broken rule.
  Code code;
  void (*edit)(JpegFile& file);
  JpegSpec spec = {};
};

// Gives the first table of a DHT segment one more symbol, on the code of all
// ones that the builder leaves free, or on a longer one that ends in zero.
void AddSymbol(JpegFile& file, uint8_t symbol, bool all_ones) {
  std::vector<uint8_t>& payload = file.Find(kDht).payload;
  int longest = 0;
  int symbols = 0;
  for (int length = 1; length <= 16; ++length) {
    if (payload[length] > 0) longest = length;
    symbols += payload[length];
  }
  ++payload[all_ones ? longest : longest + 1];
  payload.insert(payload.begin() + 17 + symbols, symbol);
}

void WidenQuantizers(JpegFile& file) {
  std::vector<uint8_t> wide;
  const std::vector<uint8_t>& narrow = file.Find(kDqt).payload;
  for (size_t i = 0; i < narrow.size(); ++i) {
    if (i % 65 != 0) wide.push_back(0);
    wide.push_back(i % 65 == 0 ? narrow[i] + 16 : narrow[i]);
  }
  file.Find(kDqt).payload = wide;
}

std::vector<Fault> FaultsOfStructure() {
  return {
      {"zeros in a sequential scan header", Code::kScanParameters,
       [](JpegFile& f) { f.Find(kSos).payload[8] = 0; }},
      {"no EOI", Code::kMissingEoi, [](JpegFile& f) { f.RemoveAll(kEoi); }},
      {"no EOI after a progression",
       Code::kMissingEoi,
       [](JpegFile& f) { f.RemoveAll(kEoi); },
       {.process = Process::kProgressive}},
      {"a video in place of EOI", Code::kMissingEoi,
       [](JpegFile& f) {
         std::vector<uint8_t>& data = f.RemoveAll(kEoi).Find(kSos).tail;
         data.insert(data.end(), {0, 0, 0, 24, 'f', 't', 'y', 'p', 0xFF, 0xC0,
                                  0, 3, 1, 0xFF, 0xDA, 0, 2, 9});
       }},
      {"a second picture after EOI", Code::kOk,
       [](JpegFile& f) { f.Find(kEoi).tail = BuildJpeg({.seed = 2}).Bytes(); }},
      {"junk between segments", Code::kExtraneousBytes,
       [](JpegFile& f) { f.Find(kDqt).tail = {1, 2, 0xFF, 0, 3}; }},
      {"zeros between segments", Code::kExtraneousBytes,
       [](JpegFile& f) { f.Frame().tail.resize(40); }},
      {"junk before EOI", Code::kExtraneousBytes,
       [](JpegFile& f) {
         f.Find(kSos).tail.resize(f.Find(kSos).tail.size() + 30, 7);
       }},
      {"fill bytes before every marker", Code::kOk,
       [](JpegFile& f) {
         for (const uint8_t code : {kApp0, kDqt, kDht, kSos}) {
           f.Find(code).tail.insert(f.Find(code).tail.end(), 3, 0xFF);
         }
       }},
      {"a restart marker among the tables", Code::kStrayMarker,
       [](JpegFile& f) { f.InsertBefore(kDht, {marker::kRst0 + 3}); }},
      {"a restart marker after the last MCU",
       Code::kStrayMarker,
       [](JpegFile& f) { f.InsertBefore(kEoi, {marker::kRst0 + 3}); },
       {.restart_interval = 1}},
      {"a comment longer than its length", Code::kExtraneousBytes,
       [](JpegFile& f) {
         f.InsertBefore(kDqt, {kCom, {'a', 'b', 'c'}, {}, 3});
       }},
      {"a length of zero", Code::kSegmentLength,
       [](JpegFile& f) { f.InsertBefore(kDqt, {kCom, {}, {}, 0}); }},
      {"a padded DRI",
       Code::kSegmentLength,
       [](JpegFile& f) { f.Find(kDri).payload.push_back(0); },
       {.restart_interval = 2}},
      {"an empty DHT", Code::kEmptySegment,
       [](JpegFile& f) { f.InsertBefore(kSos, {kDht}); }},
      {"an empty DQT", Code::kEmptySegment,
       [](JpegFile& f) { f.InsertBefore(kSos, {kDqt}); }},
      {"an empty APP1 and COM", Code::kOk,
       [](JpegFile& f) {
         f.InsertBefore(kDqt, {kApp0 + 1}).InsertBefore(kDqt, {kCom});
       }},
  };
}

std::vector<Fault> FaultsOfContent() {
  return {
      {"no DHT",
       Code::kDefaultHuffmanTables,
       [](JpegFile& f) { f.RemoveAll(kDht); },
       {.quantizer = 1, .tables = HuffmanTables::kStandard}},
      {"16-bit quantisers",
       Code::kQuantizerPrecision,
       WidenQuantizers,
       {.process = Process::kExtended}},
      {"a baseline scan with table 3", Code::kBeyondBaseline,
       [](JpegFile& f) {
         f.Find(kDht).payload[0] = 3;
         f.Find(kSos).payload[2] = 0x30;
       }},
      {"arithmetic table 14",
       Code::kBadScanHeader,
       [](JpegFile& f) { f.Find(kSos).payload[2] = 0xEE; },
       {.arithmetic = true}},
      {"DQT after the frame header", Code::kOk,
       [](JpegFile& f) { std::swap(f.Find(kDqt), f.Frame()); }},
      {"DQT redefined after a component's first scan",
       Code::kOk,
       [](JpegFile& f) {
         JpegPiece other = f.Find(kDqt);
         other.payload[1] = other.payload[2] = 99;
         f.InsertBefore(kSos, other, 1);
       },
       {.process = Process::kProgressive}},
      {"the code of all ones", Code::kAllOnesCode,
       [](JpegFile& f) { AddSymbol(f, 11, true); }},
      {"an unused impossible symbol", Code::kImpossibleSymbol,
       [](JpegFile& f) { AddSymbol(f, 200, false); }},
      {"repeated component identifiers",
       Code::kRepeatedComponentId,
       [](JpegFile& f) {
         for (const int c : {0, 1, 2}) {
           f.Frame().payload[6 + 3 * c] = f.Find(kSos).payload[1 + 2 * c] = 1;
         }
       },
       {.jfif = false}},
      {"grey declared 2x2",
       Code::kOk,
       [](JpegFile& f) { f.Frame().payload[7] = 0x22; },
       {.width = 21, .sampling = {{}}}},
      {"scans in reverse order", Code::kOk,
       [](JpegFile& f) { f = BuildJpeg({.scans = {{{2}}, {{1}}, {{0}}}}); }},
      {"too many blocks in an MCU",
       Code::kOversizedMcu,
       [](JpegFile& f) {
         f = BuildJpeg({.sampling = {{4, 4}, {}, {}}, .scans = {{{0, 1, 2}}}});
       },
       {.sampling = {{4, 4}, {}, {}}}},
      {"height 65535, then DNL",
       Code::kOk,
       [](JpegFile& f) { f.SetFrameSize(32, 65535); },
       {.dnl = true}},
      {"height too large, then DNL",
       Code::kOk,
       [](JpegFile& f) { f.SetFrameSize(32, 500); },
       {.dnl = true}},
      {"height 0 and no DNL",
       Code::kMissingDnl,
       [](JpegFile& f) { f.RemoveAll(kDnl); },
       {.height = 32, .dnl = true}},
      {"Adobe says RGB in a JFIF file", Code::kJfifColorConflict,
       [](JpegFile& f) { f.InsertBefore(kDqt, AdobePiece(0)); }},
      {"broken Exif", Code::kExifStructure,
       [](JpegFile& f) {
         f.InsertBefore(
             kDqt, {kApp0 + 1,
                    {'E', 'x', 'i', 'f', 0, 0, 'I', 'I', 42, 0, 99, 0, 0, 9}});
       }},
  };
}

// Strict mode must refuse at the first warning that is more than a note.
void ExpectStrictAgrees(std::span<const uint8_t> file,
                        const Recording& lenient) {
  const Status strict =
      DecodeEveryWay(file, {.options = {.strict = true}}).status;
  for (const Warning& warning : lenient.warnings) {
    if (warning.severity() == Severity::kNote) continue;
    EXPECT_EQ(strict.kind(), StatusKind::kInvalid);
    EXPECT_EQ(strict.ToString(), warning.ToString());
    return;
  }
  EXPECT_EQ(strict.ToString(), "ok");
}

Recording DecodeWithFault(const Fault& fault, Severity severity) {
  JpegFile file = BuildJpeg(fault.spec);
  fault.edit(file);
  const std::vector<uint8_t> bytes = file.Bytes();
  Recording result = DecodeEveryWay(bytes);
  EXPECT_EQ(result.status.ToString(), "ok");
  EXPECT_EQ(result.summary.damaged, severity == Severity::kDamage);
  bool found = fault.code == Code::kOk;
  for (const Warning& warning : result.warnings) {
    if (warning.code() == fault.code) found = warning.severity() == severity;
    EXPECT_TRUE(fault.code != Code::kOk ||
                warning.severity() == Severity::kNote)
        << warning.ToString();
  }
  EXPECT_TRUE(found) << ::testing::PrintToString(result.WarningNames());
  EXPECT_TRUE(
      Decode(bytes, {.request = {.want = Want::kValidation}}).warnings ==
      result.warnings);
  ExpectStrictAgrees(bytes, result);
  return result;
}

void ExpectNoPixelLost(const std::vector<Fault>& faults) {
  for (const Fault& fault : faults) {
    SCOPED_TRACE(fault.name);
    JpegSpec sound = fault.spec;
    sound.dnl = false;
    EXPECT_EQ(Difference(DecodeWithFault(fault, Severity::kDeviation).pixels,
                         DecodeWithLibjpeg(BuildJpeg(sound).Bytes()).pixels),
              "");
  }
}

TEST(ToleratedTest, FaultsOfStructureCostNoPixel) {
  ExpectNoPixelLost(FaultsOfStructure());
}

TEST(ToleratedTest, FaultsOfContentCostNoPixel) {
  ExpectNoPixelLost(FaultsOfContent());
}

void HalveData(JpegFile& file) {
  file.Find(kSos).tail.resize(file.Find(kSos).tail.size() / 2);
}

std::vector<Fault> DamagingFaults() {
  return {
      {"a cut",
       Code::kTruncated,
       [](JpegFile& f) { HalveData(f.RemoveAll(kEoi)); },
       {.height = 96}},
      {"an early EOI", Code::kDataEndsEarly, HalveData, {.height = 96}},
      {"a lost restart interval",
       Code::kRestartOutOfSequence,
       [](JpegFile& f) {
         std::vector<uint8_t>& data = f.Find(kSos).tail;
         const auto find = [&](uint8_t number) {
           const std::vector<uint8_t> code = {0xFF, number};
           return std::search(data.begin(), data.end(), code.begin(),
                              code.end());
         };
         data.erase(find(marker::kRst0 + 1), find(marker::kRst0 + 2));
       },
       {.height = 96, .restart_interval = 2}},
      {"bits that match no code", Code::kCorruptData,
       [](JpegFile& f) {
         std::vector<uint8_t>& data = f.Find(kSos).tail;
         data.insert(data.begin(), {0xFF, 0, 0xFF, 0, 0xFF, 0});
       }},
      {"a component with no scan", Code::kMissingScan,
       [](JpegFile& f) { f = BuildJpeg({.scans = {{{0}}, {{1}}}}); }},
      {"a broken later scan header",
       Code::kBadScanHeader,
       [](JpegFile& f) { f.Find(kSos, 3).payload[0] = 0; },
       {.process = Process::kProgressive}},
      {"a hierarchy without its last frame",
       Code::kIncompleteHierarchy,
       [](JpegFile& f) {
         f.pieces.resize(f.IndexOf(marker::kExp)), f.pieces.push_back({kEoi});
       },
       {.differential_frames = {{}}}},
  };
}

TEST(ToleratedTest, DamageNamesEveryRowThatItSpoils) {
  for (const Fault& fault : DamagingFaults()) {
    SCOPED_TRACE(fault.name);
    const Raster sound = Decode(BuildJpeg(fault.spec).Bytes()).pixels;
    const Recording result = DecodeWithFault(fault, Severity::kDamage);
    ASSERT_EQ(result.pixels.height, sound.height);
    for (uint32_t y = 0; y < sound.height; ++y) {
      ASSERT_TRUE(result.IsRowDamaged(y) ||
                  std::ranges::equal(result.pixels.row(y), sound.row(y)))
          << "row " << y;
    }
    // In the tall pictures the fault lies halfway down.
    EXPECT_EQ(result.IsRowDamaged(8), sound.height != 96);
  }
}

TEST(ToleratedTest, RepeatedWarningsAreCountedButNotAllSent) {
  JpegFile file = BuildJpeg();
  for (int i = 0; i < 100; ++i) file.InsertBefore(kDqt, {kCom, {}, {0}});
  const Recording result = DecodeEveryWay(file.Bytes());
  ASSERT_EQ(result.warnings.size(), kMaxWarningsPerCode);
  EXPECT_EQ(result.warnings[0].offset(), file.TailOffsetOf(kCom));
  EXPECT_EQ(result.summary.warnings, 100U);
}

TEST(ToleratedTest, FourComponentsAreInvertedUnlessTheCallerSaysOtherwise) {
  const Planes flat(4, SamplePlane(32, 24, 200));
  const auto file =
      BuildJpeg({.sampling = {{}, {}, {}, {}}, .quantizer = 1}, flat)
          .InsertAfter(kSoi, AdobePiece(0))
          .Bytes();
  // 200 * 200 / 255, and 55 * 55 / 255.
  EXPECT_EQ(Decode(file).pixels.bytes.at(0), 157);
  EXPECT_EQ(
      Decode(file, {.options = {.inverted_cmyk = false}}).pixels.bytes.at(0),
      12);
}

}  // namespace
}  // namespace sluice::test
