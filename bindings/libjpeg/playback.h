// The output side: runs Sluice's decoder over the spool.
//
// The decoder's callbacks only note what has happened, and pause. The program's
// handlers are called after the decoder has returned, so they can jump.
//
// A pass is one trip through the picture's rows. A streamed picture has a
// single one, which follows the input. For any other the spool is kept, and
// each pass shows what it held when the pass began: as a preview from the same
// decoder where that is possible, and else from a new one.

#ifndef BINDINGS_LIBJPEG_PLAYBACK_H_
#define BINDINGS_LIBJPEG_PLAYBACK_H_

#include <cstdint>
#include <optional>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/datastream.h"
#include "bindings/libjpeg/destinations.h"
#include "bindings/libjpeg/messages.h"
#include "sluice/decoder.h"
#include "sluice/sink.h"

namespace sluice::libjpeg {

class Playback final : private Sink {
 public:
  // `stream` must outlive it.
  explicit Playback(Datastream& stream) : stream_(stream) {}

  // Lets the decoder check the header and the limits, after BeginFirstScan.
  Step Open(Info& info, bool streamed);

  Step BeginPass(Info& info, const Request& request);
  // `all_read` says that the decoder has given its last row.
  void EndPass(bool all_read);
  bool in_pass() const { return pass_ != Pass::kNone; }

  // Step::kSuspended means that a streamed picture needs more in the spool.
  Step Fill(Info& info, Destination& destination);

  // Notes memory that the program's pools hold for the picture.
  Step Reserve(Info& info, CheckedSize bytes);
  // Fails if the spool has grown past what the rest leaves of the memory limit.
  Step CheckMemory(Info& info);

 private:
  enum class Pass : uint8_t { kNone, kFeeding, kPreviewing, kFinishing };

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  std::span<uint8_t> PlaceRow(uint32_t index) override;
  Flow OnRows(const Rows& rows) override;
  Flow OnPlaneRows(uint8_t component, const Rows& rows) override;
  Flow OnCoefficients(const CoefficientRow& row) override;
  Flow OnScanEnd(const ScanInfo& scan) override;
  Flow OnSegment(const Segment& segment) override;
  Flow OnWarning(const Warning& warning) override;

  Step Restart(Info& info);
  Status Feed(uint64_t end);
  Step Advance(Info& info);
  Step Report(Info& info, const Status& status);
  Step ReportWarning(Info& info, const Warning& warning);
  Flow PauseIfFull() const {
    return destination_->full() ? Flow::kPause : Flow::kContinue;
  }

  Datastream& stream_;
  bool streamed_ = false;
  // The program has sized its buffers for this.
  Size size_;
  CheckedSize reserved_;

  std::optional<Decoder> decoder_;
  Request request_;
  uint64_t fed_ = 0;
  bool at_header_ = false;
  // It holds while the decoder can draw a preview, and then go on.
  bool can_preview_ = false;

  Pass pass_ = Pass::kNone;
  // A preview can show part of a scan. Finishing there would make up the rest.
  uint64_t preview_end_ = 0;
  uint64_t finish_end_ = 0;
  // This is set before every call that can make rows.
  Destination* destination_ = nullptr;
  uint64_t scans_replayed_ = 0;

  std::optional<Warning> warning_;
  uint64_t last_gap_offset_ = 0;
  // A new decoder repeats the warnings that an earlier one gave.
  uint64_t warnings_heard_ = 0;
  uint64_t warnings_reported_ = 0;
};

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_PLAYBACK_H_
