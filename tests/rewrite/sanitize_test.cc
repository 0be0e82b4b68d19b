// JPEG in, JPEG out.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/counting_allocator.h"
#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/jpeg/scan_script.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/rewriting.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

constexpr uint8_t kProgressiveFrame = 0xC2;

// libjpeg-turbo reads the output without a warning, strict decoding accepts it,
// and sanitizing it again finds nothing to change.
Raster ExpectCanonical(const Rewritten& clean,
                       const SanitizeOptions& options = {}) {
  EXPECT_TRUE(clean.status.ok()) << clean.status.ToString();
  EXPECT_EQ(clean.media_type, "image/jpeg");
  const Recording strict = Decode(clean.bytes, {.options = {.strict = true}});
  EXPECT_TRUE(strict.status.ok()) << strict.status.ToString();
  const bool inks = strict.header && strict.header->component_count == 4;
  const LibjpegResult reference = DecodeWithLibjpeg(
      clean.bytes, {.format = inks ? PixelFormat::kCmyk8 : PixelFormat::kRgb8});
  EXPECT_EQ(reference.error, "");
  EXPECT_EQ(reference.warnings, 0);
  const Rewritten again = Sanitize(clean.bytes, options);
  EXPECT_TRUE(again.bytes == clean.bytes);
  EXPECT_THAT(again.removed, IsEmpty());
  return inks ? strict.pixels : reference.pixels;
}

Rewritten ExpectSamePixels(const Blob& file,
                           const SanitizeOptions& options = {}) {
  Rewritten clean = SanitizeEveryWay(file, options);
  EXPECT_TRUE(clean.lossless);
  EXPECT_EQ(Difference(ExpectCanonical(clean, options), Decode(file).pixels),
            "");
  return clean;
}

TEST(Sanitize, KeepsTheCoefficientsOfRandomFiles) {
  Random random(6);
  for (int i = 0; i < 120; ++i) {
    SCOPED_TRACE(i);
    const Process process =
        random.Pick({Process::kBaseline, Process::kProgressive});
    const Blob file =
        BuildJpeg(RandomSpec(process, random.OneIn(3), 70, random)).Bytes();
    const Rewritten clean = ExpectSamePixels(file, {.stream = random.OneIn(3)});
    const JpegFile parsed = JpegFile::Parse(clean.bytes);
    EXPECT_EQ(parsed.Count(process == Process::kProgressive ? kProgressiveFrame
                                                            : marker::kSof0),
              1);
    const LibjpegResult before =
        DecodeWithLibjpeg(file, {.want = Want::kCoefficients});
    if (!before.error.empty()) continue;  // It does not read DNL.
    EXPECT_TRUE(before.coefficients ==
                DecodeWithLibjpeg(clean.bytes, {.want = Want::kCoefficients})
                    .coefficients);
  }
}

TEST(Sanitize, GivesOneFileForOnePicture) {
  const Blob plain = Sanitize(BuildJpeg({}).Bytes()).bytes;
  for (const JpegSpec& spec : std::vector<JpegSpec>{
           {.arithmetic = true},
           {.identifiers = {7, 0, 200}, .jfif = false},
           {.scans = {{{2}}, {{0}}, {{1}}}},
           {.restart_interval = 1, .tables = HuffmanTables::kComplete},
           {.dnl = true}}) {
    EXPECT_TRUE(Sanitize(BuildJpeg(spec).Bytes()).bytes == plain);
  }
}

// The padding of this file differs from ours: its builder repeats edge samples.
TEST(Sanitize, NormalisesBlocksThatOnlyPadAnMcu) {
  JpegFile wide = BuildJpeg({.width = 16, .height = 16});
  wide.SetFrameSize(8, 8);
  JpegFile clean = JpegFile::Parse(ExpectSamePixels(wide.Bytes()).bytes);
  clean.SetFrameSize(16, 16);
  const auto luma =
      DecodeWithLibjpeg(clean.Bytes(), {.want = Want::kCoefficients})
          .coefficients.at(0)
          .rows;
  std::vector<int16_t> padding(128);
  padding[0] = padding[64] = luma.at(0).at(0);
  EXPECT_EQ(luma.at(1), padding);
}

TEST(Sanitize, KeepsUnusualFramesAsJpeg) {
  const std::vector<JpegSpec> specs = {
      {.sampling = {{2, 2}}},
      {.sampling = {{2, 2}, {2, 2}, {2, 2}}},
      {.width = 70, .height = 40, .sampling = {{4, 4}, {2, 2}, {1, 1}}},
      {.process = Process::kProgressive, .sampling = {{4, 4}, {1, 1}, {1, 1}}},
      {.sampling = {{1, 1}, {3, 1}, {1, 2}}},
      {.sampling = {{1, 1}, {1, 1}, {1, 1}},
       .identifiers = {'R', 'G', 'B'},
       .jfif = false},
      {.sampling = {{2, 1}, {1, 1}, {1, 1}, {2, 1}}},
      {.quantizer = 1},
      {.dnl = true}};
  for (size_t i = 0; i < specs.size(); ++i) {
    SCOPED_TRACE(i);
    ExpectSamePixels(BuildJpeg(specs[i]).Bytes());
    ExpectSamePixels(BuildJpeg(specs[i]).Bytes(), {.stream = true});
  }
  JpegFile ycck = BuildJpeg({.sampling = {{1, 1}, {1, 1}, {1, 1}, {1, 1}}});
  ExpectSamePixels(ycck.InsertAfter(marker::kSoi, AdobePiece(2)).Bytes());
}

TEST(Sanitize, KeepsTheSmoothedPixelsOfAnIncompleteProgression) {
  for (const std::vector<ScanSpec>& scans : std::vector<std::vector<ScanSpec>>{
           {{{0, 1, 2}, 0, 0, 0, 1}},
           {{{0, 1, 2}, 0, 0, 0, 0}, {{0}, 1, 5, 0, 2}}}) {
    ExpectSamePixels(BuildJpeg({.width = 40,
                                .height = 40,
                                .process = Process::kProgressive,
                                .scans = scans})
                         .Bytes());
  }
}

// More empty blocks than one EOB run holds, and more with corrections than are
// buffered.
TEST(Sanitize, CodesLongRunsOfBlocks) {
  SamplePlane plane(2048, 1100, 128);
  for (int y = 0; y < 8; ++y) {
    for (int x = 0; x < plane.width; ++x) plane.Set(x, y, x % 8 < 4 ? 0 : 255);
  }
  const Blob file = BuildJpeg({.width = plane.width,
                               .height = plane.height,
                               .process = Process::kProgressive,
                               .sampling = {{1, 1}},
                               .scans = {{{0}, 0, 0}, {{0}, 1, 63}},
                               .quantizer = 1},
                              {plane})
                        .Bytes();
  EXPECT_EQ(Difference(ExpectCanonical(Sanitize(file)),
                       DecodeWithLibjpeg(file).pixels),
            "");
}

TEST(Sanitize, ReplacesQuantizersThatBreakTheRules) {
  // 300 is 150 x 2, and 257 is prime.
  for (const int quantizer : {0, 257, 300}) {
    SCOPED_TRACE(quantizer);
    JpegFile file = BuildJpeg({.sampling = {{1, 1}}, .quantizer = 100});
    Blob& table = file.Find(marker::kDqt).payload;
    table = {0x10};
    for (int i = 0; i < 64; ++i)
      table = Join({table, BigEndian(i % 9 == 1 ? quantizer : 100, 2)});
    JpegFile clean = JpegFile::Parse(ExpectSamePixels(file.Bytes()).bytes);
    EXPECT_EQ(clean.Find(marker::kDqt).payload.at(2),
              quantizer == 300 ? 150 : 1);
  }
}

TEST(Sanitize, MakesAValidFileOfEveryCut) {
  for (const Process process : {Process::kBaseline, Process::kProgressive}) {
    const JpegFile file = BuildJpeg({.process = process});
    const Blob bytes = file.Bytes();
    for (size_t size = file.TailOffsetOf(marker::kSos) + 1;
         size + 8 < bytes.size(); size += 23) {
      SCOPED_TRACE(size);
      const std::span cut = std::span(bytes).first(size);
      const Rewritten clean = Sanitize(cut);
      EXPECT_TRUE(clean.damaged);
      EXPECT_FALSE(clean.lossless);
      EXPECT_EQ(Difference(ExpectCanonical(clean), Decode(cut).pixels), "");
      const Rewritten refused = Sanitize(cut, {.decode = {.strict = true}});
      EXPECT_EQ(refused.status.kind(), StatusKind::kInvalid);
      EXPECT_THAT(refused.bytes, IsEmpty());
    }
  }
}

// A picture of `bands` equal restart intervals, which is quick to make.
Blob TallJpeg(int bands) {
  JpegFile file = BuildJpeg(
      {.width = 256, .height = 16, .restart_interval = 16, .quantizer = 1});
  Blob& data = file.Find(marker::kSos).tail;
  const Blob band = data;
  for (int i = 1; i < bands; ++i) {
    data.insert(data.end(),
                {0xFF, static_cast<uint8_t>(marker::kRst0 + (i - 1) % 8)});
    data.insert(data.end(), band.begin(), band.end());
  }
  return file.SetFrameSize(256, 16 * bands).Bytes();
}

TEST(Sanitize, StreamsInConstantMemory) {
  const Rewritten low = Sanitize(TallJpeg(20), {.stream = true});
  const Rewritten tall = Sanitize(TallJpeg(200), {.stream = true});
  EXPECT_TRUE(tall.streamed);
  EXPECT_EQ(tall.peak_memory, low.peak_memory);
  EXPECT_GT(tall.written_early, tall.bytes.size() * 9 / 10);
  EXPECT_EQ(Difference(ExpectCanonical(tall, {.stream = true}),
                       DecodeWithLibjpeg(TallJpeg(200)).pixels),
            "");
}

TEST(Sanitize, FallsBackToStreamingWithinTheMemoryLimit) {
  const Blob file = TallJpeg(200);
  CountingAllocator allocator;
  const SanitizeOptions tight = {
      .decode = {.limits = {.max_memory = 1 << 20}, .allocator = &allocator}};
  ASSERT_GT(Sanitize(file).peak_memory, 1 << 20);
  const Rewritten clean = Sanitize(file, tight);
  ExpectCanonical(clean, tight);
  EXPECT_TRUE(clean.Warned(Code::kStreamedForMemory));
  EXPECT_TRUE(clean.bytes == Sanitize(file, {.stream = true}).bytes);
  EXPECT_TRUE(clean == Sanitize(file, tight, Chunking::Seeded(2)));
  EXPECT_LE(allocator.peak_bytes(), 1 << 20);
  EXPECT_EQ(Sanitize(file, {.decode = {.limits = {.max_memory = 50'000}}})
                .status.code(),
            Code::kMemoryLimit);
}

TEST(Sanitize, FollowsAHeightThatShrinks) {
  // Long enough that rows are written before the DNL segment is seen.
  JpegFile file = JpegFile::Parse(TallJpeg(20));
  file.InsertBefore(marker::kEoi, {marker::kDnl, BigEndian(320, 2)});
  for (const int declared : {400, 65535}) {
    const Blob bytes = file.SetFrameSize(256, declared).Bytes();
    EXPECT_TRUE(Sanitize(bytes).bytes == Sanitize(TallJpeg(20)).bytes);
    const Rewritten streamed = Sanitize(bytes, {.stream = true});
    EXPECT_EQ(ExpectCanonical(streamed, {.stream = true}).height,
              declared == 400 ? 400 : 320);
    EXPECT_EQ(streamed.Warned(Code::kOutputPadded), declared == 400);
  }
}

TEST(Sanitize, KeepsOrientationAndDensityUnlessToldNotTo) {
  for (const bool jfif : {true, false}) {
    JpegFile file =
        BuildJpeg({.sampling = {{1, 1}, {1, 1}, {1, 1}}, .jfif = false});
    file.InsertAfter(
        marker::kSoi,
        ExifPiece({.big_endian = false,
                   .picture = {{274, field_type::kShort, {6}},
                               {282, field_type::kRational, {600, 2}},
                               {283, field_type::kRational, {150, 1}}}}));
    file.InsertAfter(marker::kSoi, jfif ? JfifPiece() : AdobePiece(0));
    const Rewritten clean = ExpectSamePixels(file.Bytes());
    const ImageInfo kept = Decode(clean.bytes).header.value();
    EXPECT_EQ(kept.orientation, Orientation::kRotate90);
    EXPECT_EQ(kept.density, (Density{DensityUnit::kPerInch, 300, 150}));
    EXPECT_NE(clean.Holds("JFIF"), clean.Holds("Adobe"));
    EXPECT_TRUE(clean.removed.back().rebuilt);

    const Rewritten bare = ExpectSamePixels(file.Bytes(), {.strip_all = true});
    EXPECT_FALSE(bare.Holds("Exif"));
    EXPECT_NE(Decode(bare.bytes).header.value().density.unit,
              DensityUnit::kPerInch);
    EXPECT_FALSE(bare.removed.back().rebuilt);
  }
}

TEST(Sanitize, ReportsEveryRefusedAllocation) {
  const Blob file = BuildJpeg({.process = Process::kProgressive}).Bytes();
  for (const SanitizeFormat format :
       {SanitizeFormat::kAuto, SanitizeFormat::kPng}) {
    for (size_t index = 0;; ++index) {
      CountingAllocator allocator(index);
      const Status status = Sanitize(file, {.decode = {.allocator = &allocator},
                                            .format = format})
                                .status;
      EXPECT_EQ(status.code(),
                allocator.failed() ? Code::kOutOfMemory : Code::kOk);
      EXPECT_EQ(allocator.live_blocks(), 0);
      if (!allocator.failed()) break;
    }
  }
}

TEST(Sanitize, RefusesMisuseAndHeedsCancellation) {
  struct MeddlingSink : FileSink {
    Flow OnBytes(std::span<const uint8_t> bytes) override {
      codes.push_back(sanitizer->Push(bytes).code());
      return answer;
    }
    Sanitizer* sanitizer = nullptr;
    Flow answer = Flow::kContinue;
    std::vector<Code> codes;
  };
  for (const Flow answer : {Flow::kContinue, Flow::kCancel}) {
    MeddlingSink sink;
    Sanitizer sanitizer({}, sink);
    sink.sanitizer = &sanitizer;
    sink.answer = answer;
    const bool cancels = answer == Flow::kCancel;
    ASSERT_TRUE(sanitizer.Push(BuildJpeg().Bytes()).ok());
    EXPECT_EQ(sanitizer.Finish().code(),
              cancels ? Code::kCancelled : Code::kOk);
    EXPECT_THAT(sink.codes, ElementsAre(Code::kCallOutOfOrder));
    EXPECT_EQ(sanitizer.Push({}).code(),
              cancels ? Code::kCancelled : Code::kCallOutOfOrder);
  }
  EXPECT_EQ(Sanitize({}).status.code(), Code::kEmptyInput);
}

}  // namespace
}  // namespace sluice::test
