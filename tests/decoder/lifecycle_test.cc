// The order of calls: cancelling, misuse, latching, moving and reuse.

#include <gtest/gtest.h>

#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "sluice/decoder.h"
#include "tests/decoder/samples.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/decode.h"
#include "tests/support/recording_sink.h"

namespace sluice::test {
namespace {

constexpr Request kRgbRows = {.format = PixelFormat::kRgb8};

TEST(LifecycleTest, EveryCallbackCanCancel) {
  std::set<std::string_view> cancelled_in;
  std::vector<Sample> samples = Samples();
  JpegFile with_thumbnail = BuildJpeg();
  std::vector<uint8_t>& jfif = with_thumbnail.Find(marker::kApp0).payload;
  jfif[12] = jfif[13] = 1;
  jfif.resize(jfif.size() + 3);
  samples.push_back({"thumbnail", with_thumbnail.Bytes()});

  for (const auto& [name, file] : samples) {
    for (const Want want :
         {Want::kPixels, Want::kPlanes, Want::kCoefficients}) {
      DecodeSetup setup = {.request = {.want = want}};
      const std::vector<Event> events = Decode(file, setup).events;
      for (size_t i = 0; i < events.size(); ++i) {
        setup.cancel_at = i;
        const Recording result = Decode(file, setup);
        ASSERT_EQ(result.status.code(), Code::kCancelled) << name << " " << i;
        ASSERT_EQ(result.events.size(), i + 1) << name;
        cancelled_in.insert(events[i].callback);
      }
    }
  }
  // OnPage needs TIFF, or several pictures.
  EXPECT_EQ(
      cancelled_in,
      (std::set<std::string_view>{
          "OnCoefficients", "OnDamagedRows", "OnField", "OnHeader", "OnHeight",
          "OnMetadata", "OnPictureEnd", "OnPlaneRows", "OnRows", "OnScanEnd",
          "OnSegment", "OnThumbnail", "OnWarning"}));
}

TEST(LifecycleTest, ErrorsLatch) {
  RecordingSink sink;
  Decoder decoder({}, sink);
  const Status error = decoder.Push(BuildJpeg().SetFrameSize(0, 8).Bytes());
  ASSERT_EQ(error.kind(), StatusKind::kInvalid);
  EXPECT_TRUE(decoder.done());
  const size_t events = sink.recording().events.size();
  EXPECT_TRUE(decoder.Push(BuildJpeg().Bytes()) == error);
  EXPECT_TRUE(decoder.DrawPreview() == error);
  EXPECT_TRUE(decoder.Finish() == error);
  EXPECT_TRUE(decoder.Finish() == error);
  EXPECT_EQ(sink.recording().events.size(), events);
}

TEST(LifecycleTest, PushingAfterFinishIsMisuse) {
  const auto file = BuildJpeg().Bytes();
  RecordingSink sink;
  Decoder decoder({}, sink);
  ASSERT_TRUE(decoder.Push(file).ok());
  EXPECT_FALSE(decoder.done());
  ASSERT_TRUE(decoder.Finish().ok());
  const Status status = decoder.Push(file);
  EXPECT_EQ(status.kind(), StatusKind::kMisuse);
  EXPECT_EQ(status.code(), Code::kCallOutOfOrder);
}

TEST(LifecycleTest, CallingFromACallbackIsMisuse) {
  struct Reentrant : Sink {
    Flow OnRows(const Rows& /*rows*/) override {
      answers = {decoder->Push({}), decoder->DrawPreview(), decoder->Finish()};
      return Flow::kCancel;
    }
    Decoder* decoder = nullptr;
    std::vector<Status> answers;
  } sink;
  Decoder decoder({}, sink);
  sink.decoder = &decoder;
  EXPECT_FALSE(decoder.Push(BuildJpeg().Bytes()).ok());
  ASSERT_EQ(sink.answers.size(), 3U);
  for (const Status& answer : sink.answers) {
    EXPECT_EQ(answer.code(), Code::kCallOutOfOrder);
  }
}

TEST(LifecycleTest, AnImpossibleRequestIsRefused) {
  std::vector<uint8_t> buffer(32 * 24 * 4);
  const std::pair<Request, Code> cases[] = {
      {{.buffer = std::span(buffer).subspan(1)}, Code::kBufferTooSmall},
      {{.buffer = buffer, .stride = 32 * 4 + 1}, Code::kBufferTooSmall},
      {{.buffer = buffer, .stride = SIZE_MAX / 2}, Code::kBufferTooSmall},
      {{.buffer = buffer, .stride = 32 * 4 - 1}, Code::kBadRequest},
      {{.orient = true}, Code::kBadRequest},
      {{.format = PixelFormat::kCmyk8}, Code::kOutputUnavailable},
      {{.format = PixelFormat::kBilevel}, Code::kOutputUnavailable},
  };
  for (const auto& [request, code] : cases) {
    const Recording result = Decode(BuildJpeg().Bytes(), {.request = request});
    EXPECT_EQ(CodeName(result.status.code()), CodeName(code));
  }
  EXPECT_EQ(Decode(BuildJpeg({.process = Process::kLossless}).Bytes(),
                   {.request = {.want = Want::kCoefficients}})
                .status.code(),
            Code::kOutputUnavailable);
}

TEST(LifecycleTest, ADecoderCanMoveHalfway) {
  const auto file = BuildJpeg({.height = 64}).Bytes();
  RecordingSink sink(kRgbRows);
  RecordingSink unused;
  Decoder first({}, sink);
  ASSERT_TRUE(first.Push(std::span(file).first(file.size() / 2)).ok());
  Decoder second(std::move(first));
  Decoder third({}, unused);
  ASSERT_TRUE(third.Push(std::span(file).first(30)).ok());
  third = std::move(second);
  ASSERT_TRUE(third.Push(std::span(file).subspan(file.size() / 2)).ok());
  ASSERT_TRUE(third.Finish().ok());
  EXPECT_EQ(Difference(sink.recording().pixels, Decode(file).pixels), "");
}

TEST(LifecycleTest, MemoryIsTakenLateAndReturnedWhenAbandoned) {
  for (const auto& [name, file] : Samples()) {
    CountingAllocator allocator;
    {
      RecordingSink sink;
      Decoder decoder({.allocator = &allocator}, sink);
      EXPECT_EQ(allocator.requests(), 0U);
      ASSERT_TRUE(decoder.Push(std::span(file).first(file.size() - 20)).ok());
      EXPECT_GT(allocator.live_blocks(), 0U);
    }
    EXPECT_EQ(allocator.live_blocks(), 0U) << name;
  }
}

TEST(LifecycleTest, AResetDecoderForgetsAllButItsMemory) {
  CountingAllocator allocator;
  RecordingSink sink(kRgbRows);
  Decoder decoder({.allocator = &allocator}, sink);
  const auto decode_again = [&](std::span<const uint8_t> file) {
    decoder.Reset();
    sink.recording() = {};
    if (decoder.Push(file).ok()) sink.recording().status = decoder.Finish();
    sink.recording().summary = decoder.summary();
    return sink.recording();
  };
  for (const auto& [name, file] : Samples()) {
    decode_again(BuildJpeg().SetFrameSize(0, 0).Bytes());
    EXPECT_EQ(Difference(decode_again(file), Decode(file)), "") << name;
    const size_t requests = allocator.requests();
    EXPECT_EQ(Difference(decode_again(file), Decode(file)), "") << name;
    EXPECT_EQ(allocator.requests(), requests) << name;
  }
}

}  // namespace
}  // namespace sluice::test
