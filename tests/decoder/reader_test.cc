#include "sluice/reader.h"

#include <gtest/gtest.h>

#include <cstdio>
#include <memory>
#include <vector>

#include "tests/decoder/samples.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/decode.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/random.h"

namespace sluice::test::pulling {
namespace {

using Blob = std::vector<uint8_t>;

constexpr Request kRgb = {.format = PixelFormat::kRgb8};

// Gives a few bytes at a time, and fails after `good` of them.
class Trickle final : public Source {
 public:
  Trickle(std::span<const uint8_t> bytes, uint64_t seed, size_t good = SIZE_MAX)
      : all_(bytes), random_(seed), good_(good) {}

  std::optional<size_t> Read(std::span<uint8_t> buffer) override {
    if (given_ >= good_) return std::nullopt;
    const std::optional<size_t> size =
        all_.Read(buffer.first(random_.Between(1, 200)));
    given_ += size.value_or(0);
    return size;
  }
  size_t given() const { return given_; }

 private:
  MemorySource all_;
  Random random_;
  size_t good_;
  size_t given_ = 0;
};

// Reads in random steps, with padding between the rows.
Status ReadAll(Reader& reader, Random& random, Blob& pixels) {
  Status status = reader.Start(kRgb);
  for (uint32_t count = 1; status.ok() && count != 0;) {
    const size_t stride = reader.row_bytes() + random.Below(3);
    const size_t wanted = random.Between(1, 20);
    Blob out((wanted - 1) * stride + reader.row_bytes());
    status = reader.ReadRows(out, count, stride);
    for (uint32_t y = 0; y < count; ++y) {
      pixels.insert(pixels.end(), out.begin() + y * stride,
                    out.begin() + y * stride + reader.row_bytes());
    }
    EXPECT_TRUE(count == wanted || !status.ok() ||
                pixels.size() == reader.row_bytes() * reader.size().height);
  }
  return status;
}

TEST(ReaderTest, AnyStepsGiveTheDecodersRows) {
  Random random(1);
  for (const auto& [name, file] : Samples()) {
    const Recording pushed = Decode(file);
    for (uint64_t seed = 0; seed < 10; ++seed) {
      Trickle source(file, seed);
      Reader reader({.work_per_call = seed % 2}, source);
      Blob pixels;
      ASSERT_TRUE(ReadAll(reader, random, pixels).ok()) << name;
      EXPECT_EQ(pixels, pushed.pixels.bytes) << name;
      EXPECT_EQ(reader.info().height, pushed.height);
      EXPECT_EQ(reader.summary().damaged, pushed.summary.damaged);
    }
  }
}

// Gives memory for two rows of three, each row its own.
class RowPlacer final : public Sink {
 public:
  RowPlacer(size_t row_bytes, const Request& request)
      : row_bytes_(row_bytes), request_(request) {}

  Flow OnHeader(const ImageInfo& /*info*/, Request& request) override {
    request = request_;
    return Flow::kContinue;
  }
  std::span<uint8_t> PlaceRow(uint32_t index) override {
    place_ = Blob(index % 3 == 2 ? 0 : row_bytes_);
    return place_;
  }
  Flow OnRows(const Rows& rows) override {
    EXPECT_EQ(rows.count, 1);
    EXPECT_EQ(rows.data.data() == place_.data(), rows.first % 3 != 2);
    pixels.insert(pixels.end(), rows.data.begin(), rows.data.end());
    return Flow::kContinue;
  }

  Blob pixels;

 private:
  size_t row_bytes_;
  Request request_;
  Blob place_;
};

Status DecodeInto(RowPlacer& sink, std::span<const uint8_t> file) {
  Decoder decoder({}, sink);
  const Status status = decoder.Push(file);
  return status.ok() ? decoder.Finish() : status;
}

TEST(RowByRowTest, RowsAreWrittenWhereTheSinkSays) {
  Request request = kRgb;
  request.row_by_row = true;
  for (const auto& [name, file] : Samples()) {
    const Recording whole = Decode(file);
    const size_t row_bytes = whole.pixels.bytes.size() / whole.height;
    RowPlacer sink(row_bytes, request);
    ASSERT_TRUE(DecodeInto(sink, file).ok()) << name;
    EXPECT_EQ(sink.pixels, whole.pixels.bytes) << name;

    RowPlacer narrow(row_bytes - 1, request);
    EXPECT_EQ(DecodeInto(narrow, file).code(), Code::kBufferTooSmall) << name;

    Blob buffer(whole.pixels.bytes.size());
    Request both = request;
    both.buffer = buffer;
    RowPlacer with_buffer(row_bytes, both);
    EXPECT_EQ(DecodeInto(with_buffer, file).code(), Code::kBadRequest) << name;
  }
}

TEST(ReaderTest, ReadsAFileAsLibjpegDoes) {
  Blob bytes = BuildJpeg({.width = 70, .height = 50}).Bytes();
  const Request half = {.scale = Scale::kHalf};
  const Raster expected = DecodeWithLibjpeg(bytes, half).pixels;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      fmemopen(bytes.data(), bytes.size(), "r"), std::fclose);
  FileSource source(file.get());
  Reader reader({}, source);
  ASSERT_TRUE(reader.ReadHeader().ok());
  EXPECT_EQ(reader.info().width, 70U);
  ASSERT_TRUE(reader.Start(half).ok());
  EXPECT_EQ(reader.size(), (Size{35, 25}));
  Blob pixels(expected.bytes.size());
  uint32_t count = 0;
  EXPECT_TRUE(reader.ReadRows(pixels, count).ok() && reader.Finish().ok());
  EXPECT_EQ(pixels, expected.bytes);
}

TEST(ReaderTest, ReadsNoFurtherThanItsRowsNeed) {
  const Blob file = BuildJpeg({.width = 200, .height = 800}).Bytes();
  Trickle source(file, 1);
  Reader reader({}, source);
  Blob row(200 * 4);
  uint32_t count = 0;
  ASSERT_TRUE(reader.ReadRows(row, count).ok());
  EXPECT_LT(source.given(), file.size() / 10);
  EXPECT_TRUE(reader.Finish().ok());
  EXPECT_EQ(source.given(), file.size());
}

TEST(ReaderTest, SaysWhatIsWrong) {
  const Blob file = BuildJpeg().Bytes();
  MemorySource source(file);
  Reader reader({}, source);
  Blob row(32 * 4);
  uint32_t count = 0;
  EXPECT_NE(reader.Start({.want = Want::kPlanes}).message().find("want"),
            std::string::npos);
  EXPECT_NE(reader.Start({.buffer = row}).message().find("buffer"),
            std::string::npos);
  EXPECT_EQ(reader.ReadRows(std::span(row).first(9), count).code(),
            Code::kBufferTooSmall);
  EXPECT_EQ(reader.ReadRows(row, count, 9).code(), Code::kBadRequest);
  EXPECT_TRUE(reader.ReadRows(row, count).ok() && count == 1);
  EXPECT_EQ(reader.Start(kRgb).code(), Code::kCallOutOfOrder);

  Trickle failing(file, 1, 100);
  Reader unlucky({}, failing);
  EXPECT_EQ(unlucky.Finish().kind(), StatusKind::kCancelled);
  EXPECT_EQ(unlucky.ReadHeader().kind(), StatusKind::kCancelled);

  MemorySource other(std::span(row).first(40));
  EXPECT_EQ(Reader({}, other).ReadHeader().code(), Code::kUnknownFormat);
}

TEST(ReaderTest, ASubclassHearsOfWarnings) {
  struct Listener : Reader {
    using Reader::Reader;
    Flow OnWarning(const Warning& warning) override {
      codes.push_back(warning.code());
      return Flow::kPause;
    }
    std::vector<Code> codes;
  };
  const Blob file = BuildJpeg().RemoveAll(marker::kEoi).Bytes();
  MemorySource source(file);
  Listener reader({}, source);
  EXPECT_TRUE(reader.Finish().ok());
  EXPECT_EQ(reader.codes, std::vector{Code::kMissingEoi});
}

TEST(ReaderTest, AnyAllocationMayFail) {
  const Blob file = BuildJpeg().Bytes();
  for (size_t failing = 0;; ++failing) {
    CountingAllocator allocator(failing);
    {
      MemorySource source(file);
      Reader reader({.allocator = &allocator}, source);
      Random random(2);
      Blob pixels;
      const Status status = ReadAll(reader, random, pixels);
      EXPECT_EQ(status.kind(), allocator.failed() ? StatusKind::kOutOfMemory
                                                  : StatusKind::kOk);
    }
    EXPECT_EQ(allocator.live_blocks(), 0U);
    if (!allocator.failed()) break;
  }
}

}  // namespace
}  // namespace sluice::test::pulling
