// The push decoder.

#ifndef SLUICE_DECODER_H_
#define SLUICE_DECODER_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "sluice/internal/latch.h"
#include "sluice/options.h"
#include "sluice/sink.h"
#include "sluice/status.h"

namespace sluice {

// How a decode has gone so far.
struct Summary {
  // Whether any warning was of Severity::kDamage.
  bool damaged = false;
  // Warnings of every severity, including those that were only counted.
  uint64_t warnings = 0;
  uint64_t peak_memory = 0;
  uint64_t work = 0;
};

// Decodes one file. Errors latch: after one, every call returns it again.
// A decoder serves one thread at a time; separate decoders share nothing.
class Decoder {
 public:
  // Takes no memory. `sink` must outlive the decoder.
  Decoder(const Options& options, Sink& sink);
  ~Decoder();

  Decoder(Decoder&& other) noexcept;
  Decoder& operator=(Decoder&& other) noexcept;
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  // Takes the next bytes of the file. `chunk` may be freed on return. Only a
  // pause leaves some of it: see taken().
  Status Push(std::span<const uint8_t> chunk);

  // Says that the input has ended, and delivers what is still owed. A damaged
  // file that could be recovered is a success: see Summary::damaged.
  Status Finish();

  // Sends the sink the picture as far as it is known, between pushes or during
  // a pause, which then goes on. Does nothing unless the picture is
  // progressive, pixels were requested and every component has its DC scan.
  Status DrawPreview();

  // Whether the last call returned with work left, because a callback returned
  // Flow::kPause or Options::work_per_call was spent. Resume goes on with it.
  // So do Push and Finish, before they do anything else. An error that lies
  // behind the pause comes only then.
  //
  //   do {
  //     status = decoder.Push(chunk);
  //     chunk = chunk.subspan(decoder.taken());
  //     if (decoder.paused()) DoOtherWork();
  //   } while (decoder.paused() || !chunk.empty());
  bool paused() const;
  // How many bytes the last Push took. The rest must be pushed again.
  size_t taken() const { return taken_; }
  // Goes on after a pause, with no new input.
  Status Resume();

  // Replaces the sink's request, after OnHeader has paused and before resuming.
  Status SetRequest(const Request& request);

  // Readies the decoder for another file, with the same options and sink. Its
  // memory is kept, so a like file needs no new allocation.
  void Reset();

  // Whether further input would be ignored: after an error, Finish, a probe's
  // header or a requested thumbnail.
  bool done() const;

  Summary summary() const;

  // How often `code` was warned of.
  uint64_t warning_count(Code code) const;

 private:
  class State;

  // Runs `step` on the file's driver, which is made on first use.
  template <typename Step>
  Status Run(Step step);

  Options options_;
  Sink* sink_;
  State* state_ = nullptr;
  internal::Latch latch_;
  size_t taken_ = 0;
};

}  // namespace sluice

#endif  // SLUICE_DECODER_H_
