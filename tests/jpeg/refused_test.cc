// Files that yield no picture: each gets its own cause, at its own place.

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"

namespace sluice::test {
namespace {

struct Refusal {
  std::string name;
  Code code;
  // The segment to spoil, and the byte of its payload.
  uint8_t marker;
  size_t index;
  uint8_t value;
  JpegSpec spec = {};
};

std::vector<Refusal> Refusals() {
  using marker::kSof0;
  using marker::kSos;
  const JpegSpec progressive = {.process = Process::kProgressive};
  const JpegSpec lossless = {.process = Process::kLossless, .sampling = {{}}};
  const JpegSpec arithmetic = {.arithmetic = true, .conditioning = {1, 2, 3}};
  return {
      {"9-bit DCT", Code::kBadPrecision, kSof0, 0, 9},
      {"1-bit lossless", Code::kBadPrecision, kSof0 + 3, 0, 1, lossless},
      {"17-bit lossless", Code::kBadPrecision, kSof0 + 3, 0, 17, lossless},
      {"no width", Code::kBadFrameHeader, kSof0, 4, 0},
      {"no components", Code::kBadFrameHeader, kSof0, 5, 0},
      {"more components than fit", Code::kShortSegment, kSof0, 5, 9},
      {"sampling factor 0", Code::kBadFrameHeader, kSof0, 7, 0x01},
      {"sampling factor 5", Code::kBadFrameHeader, kSof0, 7, 0x15},
      {"DQT for table 4", Code::kBadQuantizationTable, marker::kDqt, 0, 4},
      {"DHT for table 4", Code::kBadHuffmanTable, marker::kDht, 0, 4},
      {"DHT of class 2", Code::kBadHuffmanTable, marker::kDht, 0, 0x20},
      {"three codes of one bit", Code::kBadHuffmanTable, marker::kDht, 1, 3},
      {"L above U", Code::kBadConditioning, marker::kDac, 1, 0x12, arithmetic},
      {"a scan of no components", Code::kBadScanHeader, kSos, 0, 0},
      {"a scan of an unknown component", Code::kBadScanHeader, kSos, 1, 9},
      {"an undefined Huffman table", Code::kMissingHuffmanTable, kSos, 2, 0x22},
      {"DC and AC in one scan", Code::kBadScanHeader, kSos, 8, 5, progressive},
      {"bit position 14", Code::kBadScanHeader, kSos, 9, 14, progressive},
      {"predictor 8", Code::kBadScanHeader, kSos, 3, 8, lossless},
      {"no bits left by Al", Code::kBadScanHeader, kSos, 5, 8, lossless},
  };
}

TEST(RefusedTest, ABrokenSegmentIsNamedAndLocated) {
  for (const Refusal& refusal : Refusals()) {
    SCOPED_TRACE(refusal.name);
    JpegFile file = BuildJpeg(refusal.spec);
    file.Find(refusal.marker).payload.at(refusal.index) = refusal.value;
    const Recording result = DecodeEveryWay(file.Bytes());
    EXPECT_EQ(result.status.kind(), StatusKind::kInvalid);
    EXPECT_EQ(CodeName(result.status.code()), CodeName(refusal.code));
    EXPECT_GE(result.status.offset(), file.OffsetOf(refusal.marker));
    EXPECT_LE(result.status.offset(), file.TailOffsetOf(refusal.marker));
    EXPECT_EQ(result.pixels.height, 0U);
  }
}

TEST(RefusedTest, AMissingSegmentIsNamed) {
  const auto without = [](uint8_t code) {
    return DecodeEveryWay(BuildJpeg().RemoveAll(code).Bytes()).status.code();
  };
  EXPECT_EQ(without(marker::kDqt), Code::kMissingQuantizationTable);
  EXPECT_EQ(without(marker::kSos), Code::kNoPicture);
  EXPECT_EQ(without(marker::kSof0), Code::kBadScanHeader);
  JpegFile no_such_slot = BuildJpeg();
  no_such_slot.Frame().payload[8] = 4;
  EXPECT_EQ(DecodeEveryWay(no_such_slot.Bytes()).status.code(),
            Code::kMissingQuantizationTable);
  EXPECT_EQ(DecodeEveryWay({}).status.code(), Code::kEmptyInput);
}

TEST(RefusedTest, RelativesOfJpegAreUnsupportedByName) {
  for (const auto& [frame, code] :
       {std::pair{0xF7, Code::kJpegLs}, {0xF0, Code::kJpegExtension}}) {
    JpegFile file = BuildJpeg();
    file.Frame().marker = frame;
    const Status status = DecodeEveryWay(file.Bytes()).status;
    EXPECT_EQ(status.kind(), StatusKind::kUnsupported);
    EXPECT_EQ(status.code(), code);
  }
}

TEST(RefusedTest, OtherFormatsAreNamed) {
  using std::string_view_literals::operator""sv;
  for (const auto& [name, start] : {std::pair{"PNG", "\x89PNG\r\n\x1A\n"sv},
                                    {"WebP", "RIFF\x20\0\0\0WEBPVP8 "sv},
                                    {"HEIC",
                                     "\0\0\0\x18"
                                     "ftypheic\0\0\0\0mif1heic"sv},
                                    {"AVIF",
                                     "\0\0\0\x18"
                                     "ftypavif\0\0\0\0mif1avif"sv},
                                    {"GIF", "GIF89a"sv},
                                    {"JPEG XL", "\xFF\x0A"sv},
                                    {"PDF", "%PDF-1.7"sv},
                                    {"HTML", "<!DOCTYPE html>"sv}}) {
    std::vector<uint8_t> file(start.begin(), start.end());
    file.resize(64);
    const Status status = DecodeEveryWay(file).status;
    EXPECT_EQ(status.code(), Code::kOtherFormat) << name;
    EXPECT_NE(status.message().find(name), std::string::npos)
        << status.message();
  }
}

}  // namespace
}  // namespace sluice::test
