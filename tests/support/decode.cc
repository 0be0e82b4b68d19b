#include "tests/support/decode.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "sluice/decoder.h"
#include "tests/support/recording_sink.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

constexpr uint8_t kPaddingByte = 0x5A;
// A provisional height is not held to the pixel limit.
constexpr uint64_t kLargestBuffer = uint64_t{16} << 20;

Options OptionsOf(const DecodeSetup& setup) {
  Options options = setup.options;
  if (setup.pause_seed) {
    options.work_per_call =
        Random(~*setup.pause_seed).Pick<uint64_t>({0, 0, 1, 700, 30'000});
  }
  return options;
}

// Plays the host: lends a buffer, drives the decoder and checks the outcome.
class Host : public RecordingSink {
 public:
  explicit Host(const DecodeSetup& setup)
      : RecordingSink(setup.request),
        setup_(setup),
        random_(setup.pause_seed.value_or(0)),
        pause_odds_(random_.Pick({1, 2, 9})),
        decoder_(OptionsOf(setup), *this) {
    if (setup.cancel_at) CancelAt(*setup.cancel_at);
  }

  Flow OnHeader(const ImageInfo& info, Request& answer) override {
    if (setup_.buffer_padding) LendBuffer(info);
    const Flow flow = RecordingSink::OnHeader(info, answer);
    // The true request comes later.
    if (flow == Flow::kPause && random_.OneIn(2))
      late_request_ = std::exchange(answer, {.want = Want::kNothing});
    return flow;
  }

  Flow OnScanEnd(const ScanInfo& scan) override {
    const Flow flow = RecordingSink::OnScanEnd(scan);
    recording().scans.back().work = decoder_.summary().work;
    return flow;
  }

  Recording Run(std::span<const uint8_t> file, const Chunking& chunking) {
    // So that an unwritten row differs between two chunkings.
    unwritten_ += chunking.name().size();
    const auto push = [&](std::span<const uint8_t> chunk, size_t /*offset*/) {
      Push(chunk);
      return !decoder_.done();
    };
    const size_t preview =
        std::min(setup_.preview_at.value_or(file.size()), file.size());
    chunking.Feed(file.first(preview), push);
    if (setup_.preview_at) {
      ResumeToEnd();
      if (!decoder_.done()) Note(decoder_.DrawPreview());
    }
    chunking.Feed(file.subspan(preview), push);
    Note(decoder_.Finish());
    ResumeToEnd();
    Expect(decoder_.done(), "a finished decoder is done");
    recording().summary = decoder_.summary();
    CheckOutcome(file.size());
    return std::move(recording());
  }

 private:
  Flow ContinueOrPause() override {
    Expect(!asked_to_pause_, "no callback follows a pause in the same call");
    asked_to_pause_ = setup_.pause_seed && random_.OneIn(pause_odds_);
    return asked_to_pause_ ? Flow::kPause : Flow::kContinue;
  }

  // The decoder may still be paused afterwards, for the next call to resume.
  void Push(std::span<const uint8_t> chunk) {
    PushOnce(chunk);
    while (!chunk.empty()) {
      if (random_.OneIn(2)) ResumeToEnd();
      // A block of its own shows a parser that still looks at the last one.
      constexpr size_t kMostToCopy = 5000;
      const auto piece = chunk.first(std::min(chunk.size(), kMostToCopy));
      const std::vector<uint8_t> copy(piece.begin(), piece.end());
      std::span<const uint8_t> rest = copy;
      PushOnce(rest);
      chunk = chunk.subspan(decoder_.taken());
    }
  }

  void PushOnce(std::span<const uint8_t>& chunk) {
    Note(decoder_.Push(chunk));
    chunk = chunk.subspan(decoder_.taken());
    Expect(chunk.empty() || decoder_.paused(), "only a pause leaves input");
  }

  void ResumeToEnd() {
    while (decoder_.paused()) Note(decoder_.Resume());
  }

  // Follows each call.
  void Note(const Status& status) {
    Expect(!std::exchange(asked_to_pause_, false) || decoder_.paused(),
           "a call in which a callback paused says so");
    if (const auto request = std::exchange(late_request_, std::nullopt)) {
      Expect(decoder_.SetRequest(*request).ok(), "a request can come later");
    }
    Status& latest = recording().status;
    Expect(latest.ok() || status == latest, "errors latch");
    latest = status;
  }

  void LendBuffer(const ImageInfo& info) {
    size_ = OutputSize(info, request());
    row_bytes_ = OutputRowBytes(info, request());
    const uint64_t stride = row_bytes_ + *setup_.buffer_padding;
    if (size_.height == 0 || stride > kLargestBuffer / size_.height) {
      request().orient = false;
      return;
    }
    buffer_.assign(stride * (size_.height - 1) + row_bytes_, kPaddingByte);
    request().buffer = buffer_;
    request().stride = stride;
    for (uint32_t y = 0; y < size_.height; ++y)
      Scribble(BufferRow(y), unwritten_);
  }

  std::span<uint8_t> BufferRow(uint32_t y) {
    return std::span(buffer_).subspan(y * request().stride, row_bytes_);
  }

  void CheckOutcome(size_t file_size) {
    const Recording& result = recording();
    const Limits& limits = setup_.options.limits;
    // A fault in tables given beforehand has an offset in those.
    const size_t end = std::max(file_size, setup_.options.jpeg_tables.size());
    Expect(result.status.offset() <= end, "an error lies in the file");
    Expect(cancelled() == (result.status.kind() == StatusKind::kCancelled),
           "the status tells of a cancellation");
    for (const Warning& warning : result.warnings) {
      Expect(warning.offset() <= end, "a warning lies in the file");
      Expect(warning.severity() != Severity::kDamage || result.summary.damaged,
             "the summary tells of damage");
    }
    if (!result.status.ok()) return;
    Expect(result.header.has_value(), "a successful decode has a header");
    Expect(result.summary.peak_memory <= limits.max_memory, "memory limit");
    Expect(result.summary.work <= limits.max_work.value_or(UINT64_MAX),
           "work limit");
    Expect(result.damaged_rows.empty() || result.summary.damaged,
           "damaged rows come with a warning");
    if (result.header && request().want == Want::kPixels) CheckPixels();
  }

  void CheckPixels() {
    Recording& result = recording();
    ImageInfo stored = *result.header;
    stored.height = result.height;
    stored.orientation = Orientation::kUpright;
    Expect(OutputSize(stored, request()) ==
               Size{result.pixels.width, result.pixels.height},
           "every row comes");
    Expect(uint64_t{stored.width} * stored.height <=
               setup_.options.limits.max_pixels,
           "pixel limit");
    if (!buffer_.empty() && result.height == result.header->height) {
      ReadBuffer();
    }
  }

  void ReadBuffer() {
    Raster raster = {size_.width, size_.height, row_bytes_};
    for (uint32_t y = 0; y < size_.height; ++y) {
      const std::span<uint8_t> row = BufferRow(y);
      RequireInitialized(row);
      raster.bytes.insert(raster.bytes.end(), row.begin(), row.end());
      std::fill(row.begin(), row.end(), kPaddingByte);
    }
    Expect(buffer_ == std::vector(buffer_.size(), kPaddingByte),
           "the bytes between rows are left alone");
    Expect(recording().pixels.bytes.empty() || raster == recording().pixels,
           "the buffer holds the rows that were announced");
    recording().pixels = std::move(raster);
  }

  const DecodeSetup& setup_;
  std::vector<uint8_t> buffer_;
  Size size_;
  size_t row_bytes_ = 0;
  uint8_t unwritten_ = 0xBA;
  Random random_;
  int pause_odds_;
  bool asked_to_pause_ = false;
  std::optional<Request> late_request_;
  Decoder decoder_;
};

}  // namespace

Recording Record(std::span<const uint8_t> file, const DecodeSetup& setup,
                 const Chunking& chunking) {
  return Host(setup).Run(file, chunking);
}

Recording Decode(std::span<const uint8_t> file, const DecodeSetup& setup,
                 const Chunking& chunking) {
  Recording recording = Record(file, setup, chunking);
  if (!recording.violation.empty()) {
    Fail("broken promise with " + chunking.name() + ": " + recording.violation);
  }
  return recording;
}

Recording DecodeEveryWay(std::span<const uint8_t> file,
                         const DecodeSetup& setup) {
  Recording whole = Decode(file, setup);
  for (const Chunking& chunking :
       {Chunking::Bytewise(), Chunking::Seeded(Digest(file))}) {
    const std::string difference =
        Difference(whole, Decode(file, setup, chunking));
    if (!difference.empty()) {
      Fail("one chunk against " + chunking.name() + ": " + difference);
    }
  }
  DecodeSetup pausing = setup;
  pausing.pause_seed = Digest(file);
  const Chunking chunking =
      *pausing.pause_seed % 2 == 0 ? Chunking::Whole() : Chunking::Seeded(1);
  const std::string difference =
      Difference(whole, Decode(file, pausing, chunking));
  if (!difference.empty()) Fail("no pauses against pauses: " + difference);
  return whole;
}

}  // namespace sluice::test
