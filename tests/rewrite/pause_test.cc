// How the Sanitizer pauses. SanitizeEveryWay shows, in the other tests, that
// pauses change no result.

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/rewriting.h"
#include "tests/support/rewrite/tiff_files.h"

namespace sluice::test {
namespace {

using Bytes = std::span<const uint8_t>;

constexpr uint64_t kWork = 20000;

struct CountingSink : FileSink {
  Flow OnBytes(Bytes bytes) override {
    size += bytes.size();
    return Flow::kContinue;
  }
  size_t size = 0;
};

Blob NoisyJpeg(Process process) {
  return BuildJpeg(
             {.width = 640, .height = 480, .process = process, .quantizer = 1})
      .Bytes();
}

TEST(SanitizerPause, ReadsAndWritesALittleInEachCall) {
  const Blob needs_second_pass = WriteWithLibtiff(
      {.part = {.width = 512, .height = 128, .quantizer = 1, .jfif = false},
       .mixed_tables = true});
  for (const Blob& file :
       {NoisyJpeg(Process::kBaseline), NoisyJpeg(Process::kProgressive),
        needs_second_pass}) {
    CountingSink sink;
    Sanitizer sanitizer({.decode = {.work_per_call = kWork}}, sink);
    for (Bytes rest = file; !rest.empty();
         rest = rest.subspan(sanitizer.taken())) {
      ASSERT_TRUE(sanitizer.Push(rest).ok());
      EXPECT_LT(sanitizer.taken(), file.size() / 4);
    }
    // Output leaves in blocks of 32 KiB, and the end may follow the last.
    size_t most_written = 0;
    do {
      const size_t before = sink.size;
      ASSERT_TRUE(sanitizer.Finish().ok());
      most_written = std::max(most_written, sink.size - before);
    } while (sanitizer.paused());
    EXPECT_LE(most_written, 64 << 10);
    EXPECT_GT(sink.size, 96 << 10);
    EXPECT_EQ(sink.size, SanitizeEveryWay(file).bytes.size());
  }
}

TEST(SanitizerPause, FinishMayComeDuringAPauseButNoPushAfterIt) {
  const Blob file = BuildJpeg().Bytes();
  CountingSink sink;
  Sanitizer sanitizer({.decode = {.work_per_call = 1}}, sink);
  for (Bytes rest = file; !rest.empty();
       rest = rest.subspan(sanitizer.taken())) {
    ASSERT_TRUE(sanitizer.Push(rest).ok());
  }
  ASSERT_TRUE(sanitizer.paused());
  ASSERT_TRUE(sanitizer.Finish().ok());
  ASSERT_TRUE(sanitizer.paused());
  EXPECT_EQ(sanitizer.Push(file).code(), Code::kCallOutOfOrder);
  EXPECT_EQ(sanitizer.taken(), 0);
  while (sanitizer.paused()) ASSERT_TRUE(sanitizer.Resume().ok());
  EXPECT_EQ(sink.size, Sanitize(file).bytes.size());
  EXPECT_EQ(sanitizer.Resume().code(), Code::kCallOutOfOrder);
}

TEST(SanitizerPause, AFileSinkCannotPause) {
  enum class Callback : uint8_t { kBegin, kBytes, kWarning };
  struct PausingSink : FileSink {
    Flow OnBegin(std::string_view /*type*/) override {
      return Answer(Callback::kBegin);
    }
    Flow OnBytes(Bytes /*bytes*/) override { return Answer(Callback::kBytes); }
    Flow OnWarning(const Warning& /*warning*/) override {
      return Answer(Callback::kWarning);
    }
    Flow Answer(Callback callback) const {
      return callback == pausing ? Flow::kPause : Flow::kContinue;
    }
    Callback pausing = Callback::kBegin;
  };
  Blob cut = BuildJpeg().Bytes();
  cut.resize(cut.size() - 50);
  for (const Callback callback :
       {Callback::kBegin, Callback::kBytes, Callback::kWarning}) {
    PausingSink sink;
    sink.pausing = callback;
    Sanitizer sanitizer({}, sink);
    ASSERT_TRUE(sanitizer.Push(cut).ok());
    EXPECT_EQ(sanitizer.Finish().kind(), StatusKind::kMisuse);
    Converter converter({}, sink);
    ASSERT_TRUE(converter.Push(cut).ok());
    EXPECT_EQ(converter.Finish().kind(), StatusKind::kMisuse);
  }
}

TEST(SanitizerPause, TheConverterIgnoresWorkPerCall) {
  const Blob file = BuildJpeg({.width = 200, .height = 200}).Bytes();
  const Rewritten plain = Convert(file, {.target = Container::kTiff});
  ASSERT_TRUE(plain.status.ok());
  EXPECT_TRUE(Convert(file, {.decode = {.work_per_call = 1},
                             .target = Container::kTiff}) == plain);
}

}  // namespace
}  // namespace sluice::test
