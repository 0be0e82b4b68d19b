// Pausing, beyond what DecodeEveryWay checks of it in every other test.

#include <gtest/gtest.h>

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "sluice/decoder.h"
#include "tests/decoder/samples.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/recording_sink.h"
#include "tests/support/spiff/builder.h"
#include "tests/support/tiff/builder.h"

namespace sluice::test::pausing {
namespace {

using Blob = std::vector<uint8_t>;

// Pauses in every callback of one name.
class Pauser : public RecordingSink {
 public:
  explicit Pauser(std::string_view callback,
                  const Request& request = {.format = PixelFormat::kRgb8})
      : RecordingSink(request), callback_(callback) {}

 private:
  Flow ContinueOrPause() override {
    return recording().events.back().callback == callback_ ? Flow::kPause
                                                           : Flow::kContinue;
  }

  std::string_view callback_;
};

// Decodes all of `file`, and calls `after` when each call has returned.
template <typename After>
Status Drive(Decoder& decoder, std::span<const uint8_t> file, After after) {
  while (!file.empty()) {
    const Status status = decoder.Push(file);
    if (!status.ok()) return status;
    file = file.subspan(decoder.taken());
    after();
  }
  Status status = decoder.Finish();
  for (after(); decoder.paused(); after()) status = decoder.Resume();
  return status;
}

// Files whose rows all become ready at once.
std::vector<Blob> Bursts() {
  const JpegSpec tall = {.width = 64, .height = 640};
  JpegSpec progressive = tall;
  progressive.process = Process::kProgressive;
  JpegSpec hierarchical = tall;
  hierarchical.differential_frames = {{}};
  Blob cut = BuildJpeg(tall).Bytes();
  cut.resize(cut.size() / 4);
  TiffFile held;
  held.pages = {BuildTiffPage(
      {.width = 64, .height = 640, .tile_width = 32, .rows = 320})};
  held.directory_first = false;
  return {BuildJpeg(progressive).Bytes(), BuildJpeg(hierarchical).Bytes(), cut,
          held.Bytes()};
}

TEST(PauseTest, ManyPatternsGiveTheSameDecode) {
  for (const auto& [name, file] : Samples()) {
    for (const Want want :
         {Want::kPixels, Want::kPlanes, Want::kCoefficients, Want::kMetadata}) {
      for (const size_t size : {file.size(), file.size() * 2 / 3}) {
        const auto bytes = std::span(file).first(size);
        DecodeSetup setup = {.request = {.want = want}};
        const Recording plain = Decode(bytes, setup);
        for (uint64_t seed = 0; seed < 12; ++seed) {
          setup.pause_seed = seed;
          EXPECT_EQ(Difference(plain, Decode(bytes, setup,
                                             Chunking::Fixed(1 + seed * 97))),
                    "")
              << name << " " << seed;
        }
      }
    }
  }
}

TEST(PauseTest, RowsWaitInTheDecoderAndTakeNoMemory) {
  for (const Blob& file : Bursts()) {
    CountingAllocator unpaused;
    const Recording plain = Decode(file, {.options = {.allocator = &unpaused}});

    CountingAllocator paused;
    Pauser sink("OnRows");
    Decoder decoder({.allocator = &paused}, sink);
    uint32_t rows = 0;
    const auto check_step = [&] {
      const uint32_t before =
          std::exchange(rows, sink.recording().pixels.height);
      EXPECT_LE(rows - before, 16U);
    };
    ASSERT_TRUE(Drive(decoder, file, check_step).ok());
    EXPECT_EQ(rows, 640U);
    EXPECT_EQ(sink.recording().pixels, plain.pixels);
    EXPECT_EQ(paused.peak_bytes(), unpaused.peak_bytes());
  }
}

TEST(PauseTest, LongListsOfEventsDoNotQueueUp) {
  TiffFile tiff;
  tiff.pages.assign(3000, BuildTiffPage({.width = 8, .height = 8}));
  tiff.directory_first = false;
  SpiffFile tiles = SpiffOfJpeg();
  constexpr uint32_t kTileIndex = 14;
  tiles.entries = {{kTileIndex, BigEndianWords({0, 50'000}), Blob(200'000)}};
  SpiffFile titles = SpiffOfJpeg();
  constexpr uint32_t kTitle = 6;
  titles.entries.assign(3000, StringEntry(kTitle, 1, "a", Place::kIndirect));

  for (const Blob& file : {tiff.Bytes(), tiles.Bytes(), titles.Bytes()}) {
    CountingAllocator unpaused;
    const Recording plain = Decode(file, {.options = {.allocator = &unpaused}});
    ASSERT_GT(plain.events.size(), 3000U);
    CountingAllocator paused;
    Pauser sink("OnField");
    Decoder decoder({.allocator = &paused}, sink);
    EXPECT_EQ(Drive(decoder, file, [] {}), plain.status);
    EXPECT_EQ(sink.recording().events, plain.events);
    EXPECT_LT(paused.peak_bytes(), unpaused.peak_bytes() + 32'000);
  }
}

TEST(PauseTest, ACallReturnsSoonAfterItsWorkIsSpent) {
  constexpr uint64_t kSteps = 5000;
  for (const Blob& file : Bursts()) {
    RecordingSink sink({.format = PixelFormat::kRgb8});
    Decoder decoder({.work_per_call = kSteps}, sink);
    uint64_t work = 0;
    uint64_t most = 0;
    const auto measure = [&] {
      most = std::max(most, decoder.summary().work - work);
      work = decoder.summary().work;
    };
    ASSERT_TRUE(Drive(decoder, file, measure).ok());
    EXPECT_LT(most, work / 4);
    EXPECT_EQ(sink.recording().pixels, Decode(file).pixels);
  }
}

TEST(PauseTest, InputThatIsOnlySkippedCountsAsWork) {
  Blob file = BuildJpeg().Bytes();
  file.resize(1 << 20);
  Sink sink;
  Decoder decoder({.work_per_call = 100'000}, sink);
  ASSERT_TRUE(decoder.Push(file).ok());
  EXPECT_TRUE(decoder.paused());
  EXPECT_LT(decoder.taken(), 100'000U);
}

TEST(PauseTest, AProbeGoesOnIntoADecode) {
  const Blob file = BuildJpeg().Bytes();
  const Request half = {.format = PixelFormat::kRgb8, .scale = Scale::kHalf};
  Pauser sink("OnHeader", {.format = PixelFormat::kGray8});
  Decoder decoder({}, sink);
  EXPECT_EQ(decoder.SetRequest(half).code(), Code::kCallOutOfOrder);
  ASSERT_TRUE(decoder.Push(file).ok() && decoder.paused());
  EXPECT_EQ(sink.recording().pixels.height, 0U);
  ASSERT_TRUE(decoder.SetRequest(half).ok());
  ASSERT_TRUE(decoder.Finish().ok() && decoder.done());
  EXPECT_EQ(decoder.SetRequest(half).code(), Code::kCallOutOfOrder);

  const Recording direct = Decode(file, {.request = half});
  EXPECT_EQ(sink.recording().events, direct.events);
  EXPECT_EQ(decoder.summary().work, direct.summary.work);
}

TEST(PauseTest, APreviewAtTheEndOfAScanShowsJustThatMuch) {
  const JpegFile jpeg = BuildJpeg({.process = Process::kProgressive});
  const Blob file = jpeg.Bytes();
  Pauser sink("OnScanEnd");
  Decoder decoder({}, sink);
  size_t previews = 0;
  const auto preview = [&] {
    if (!decoder.paused() || !sink.recording().scans.back().info.preview_ready)
      return;
    ASSERT_TRUE(decoder.DrawPreview().ok() && decoder.paused());
    const size_t after_marker =
        sink.recording().scans.back().info.end_offset + 2;
    if (after_marker == file.size()) return;
    EXPECT_EQ(sink.recording().preview,
              Decode(file, {.preview_at = after_marker}).preview);
    ++previews;
  };
  ASSERT_TRUE(Drive(decoder, file, preview).ok());
  EXPECT_EQ(previews, jpeg.Count(marker::kSos) - 1);
  EXPECT_EQ(sink.recording().pixels, Decode(file).pixels);
}

TEST(PauseTest, APreviewNeverEndsAPause) {
  Blob cut = BuildJpeg({.process = Process::kProgressive}).Bytes();
  cut.resize(cut.size() / 2);
  const Blob refused = BuildJpeg().RemoveAll(marker::kDqt).Bytes();
  for (const Blob& file : {cut, refused}) {
    for (const std::string_view callback : {"OnSegment", "OnPictureEnd"}) {
      Pauser sink(callback);
      Decoder decoder({}, sink);
      const auto preview = [&] {
        if (!decoder.paused()) return;
        EXPECT_TRUE(decoder.DrawPreview().ok());
        EXPECT_FALSE(decoder.done());
      };
      EXPECT_EQ(Drive(decoder, file, preview), Decode(file).status);
    }
  }
}

TEST(PauseTest, TheLastScanOfACutFileHasAPreview) {
  Blob file = BuildJpeg({.process = Process::kProgressive}).Bytes();
  file.resize(file.size() - 4);
  Pauser sink("OnScanEnd");
  Decoder decoder({}, sink);
  for (std::span<const uint8_t> rest = file; !rest.empty() || decoder.paused();
       rest = rest.subspan(decoder.taken())) {
    ASSERT_TRUE(decoder.Push(rest).ok());
  }
  ASSERT_TRUE(decoder.Finish().ok() && decoder.paused());
  ASSERT_TRUE(decoder.DrawPreview().ok());
  EXPECT_GT(sink.recording().preview.height, 0U);
}

TEST(PauseTest, AnErrorWaitsBehindThePause) {
  const Blob file = BuildJpeg().RemoveAll(marker::kDqt).Bytes();
  Pauser sink("OnSegment");
  Decoder decoder({}, sink);
  EXPECT_EQ(Drive(decoder, file, [] {}), Decode(file).status);
  EXPECT_EQ(sink.recording().segments.back().name, "SOS");
  EXPECT_FALSE(decoder.paused());
}

TEST(PauseTest, APausedDecoderCanBeMovedResetOrDestroyed) {
  const Blob file = Bursts()[0];
  CountingAllocator allocator;
  for (const std::string_view callback : {"OnField", "OnHeader", "OnRows"}) {
    Pauser sink(callback);
    Decoder first({.allocator = &allocator}, sink);
    ASSERT_TRUE(first.Push(file).ok() && first.paused());
    Decoder decoder = std::move(first);
    ASSERT_TRUE(decoder.paused());
    decoder.Reset();
    EXPECT_FALSE(decoder.paused());
    sink.recording() = {};
    ASSERT_TRUE(decoder.Push(file).ok() && decoder.paused());
  }
  EXPECT_EQ(allocator.live_blocks(), 0U);
}

TEST(PauseTest, NoInputIsTakenAfterFinish) {
  Blob file = Bursts()[0];
  file.resize(file.size() / 2);
  Pauser sink("OnRows");
  Decoder decoder({}, sink);
  ASSERT_TRUE(decoder.Push(file).ok() && decoder.Finish().ok());
  ASSERT_TRUE(decoder.paused() && !decoder.done());
  EXPECT_EQ(decoder.Push(file).code(), Code::kCallOutOfOrder);
  EXPECT_EQ(decoder.taken(), 0U);
  while (decoder.paused()) ASSERT_TRUE(decoder.Finish().ok());
  EXPECT_TRUE(decoder.done());
  EXPECT_EQ(sink.recording().pixels.height, 640U);
}

}  // namespace
}  // namespace sluice::test::pausing
