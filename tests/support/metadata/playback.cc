#include "tests/support/metadata/playback.h"

#include <string>
#include <utility>

#include "tests/support/chunking.h"
#include "tests/support/random.h"
#include "tests/support/recording_sink.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

class Player : public RecordingSink {
 public:
  Player(const Options& options, size_t most_pictures, bool pauses)
      : RecordingSink({.format = PixelFormat::kRgb8}),
        first_page_(options.page),
        most_pictures_(most_pictures),
        pauses_(pauses),
        decoder_(options, *this) {}

  Flow OnPictureEnd(const PictureEnd& end) override {
    const Flow flow = RecordingSink::OnPictureEnd(end);
    const Recording& seen = recording();
    Expect(end.index == first_page_ + pictures_.size(), "pages come in order");
    Expect(end.damaged || (seen.header && seen.pixels.height == seen.height),
           "a sound picture has all its rows");
    pictures_.push_back(std::exchange(recording(), {}));
    return pictures_.size() == most_pictures_ ? Flow::kCancel : flow;
  }

  // Returns the pictures, and then the rest.
  std::vector<Recording> Run(std::span<const uint8_t> stream,
                             const Chunking& chunking) {
    chunking.Feed(stream, [&](std::span<const uint8_t> chunk, size_t) {
      while (!chunk.empty() && decoder_.Push(chunk).ok())
        chunk = chunk.subspan(decoder_.taken());
      return !decoder_.done();
    });
    Status status = decoder_.Finish();
    while (decoder_.paused()) status = decoder_.Resume();
    recording().status = status;
    recording().summary = decoder_.summary();
    pictures_.push_back(std::move(recording()));
    return std::move(pictures_);
  }

 private:
  Flow ContinueOrPause() override {
    return pauses_ && random_.OneIn(3) ? Flow::kPause : Flow::kContinue;
  }

  uint32_t first_page_;
  size_t most_pictures_;
  bool pauses_;
  Random random_{1};
  std::vector<Recording> pictures_;
  Decoder decoder_;
};

}  // namespace

Playback PlayEveryWay(std::span<const uint8_t> stream, Options options,
                      size_t most_pictures) {
  options.all_pages = true;
  std::vector<Recording> whole =
      Player(options, most_pictures, false).Run(stream, Chunking::Whole());
  for (const bool pauses : {false, true}) {
    const Chunking chunking =
        pauses ? Chunking::Seeded(Digest(stream)) : Chunking::Bytewise();
    std::vector<Recording> split =
        Player(options, most_pictures, pauses).Run(stream, chunking);
    Require(split.size() == whole.size(), "splits change the picture count");
    // If a held event cancels, the decoder has already gone a little further.
    if (pauses && whole.back().status.kind() == StatusKind::kCancelled)
      split.back().summary = whole.back().summary;
    for (size_t i = 0; i < whole.size(); ++i) {
      if (!whole[i].violation.empty()) Fail(whole[i].violation);
      const std::string difference = Difference(whole[i], split[i]);
      if (!difference.empty())
        Fail("one chunk against " + chunking.name() + ": " + difference);
    }
  }
  Recording rest = std::move(whole.back());
  whole.pop_back();
  return {std::move(whole), std::move(rest)};
}

}  // namespace sluice::test
