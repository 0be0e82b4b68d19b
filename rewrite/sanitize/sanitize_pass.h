// One decode of the input, and the file that is written from it.

#ifndef REWRITE_SANITIZE_SANITIZE_PASS_H_
#define REWRITE_SANITIZE_SANITIZE_PASS_H_

#include <algorithm>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/file_output.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/job/job.h"
#include "rewrite/job/loss_notes.h"
#include "rewrite/job/work_meter.h"
#include "rewrite/metadata/gain_map_metadata.h"
#include "rewrite/sanitize/content_log.h"
#include "rewrite/sanitize/gain_map_file.h"
#include "rewrite/sanitize/gain_map_pass.h"
#include "rewrite/sanitize/held_input.h"
#include "rewrite/sanitize/picture_builder.h"
#include "rewrite/sanitize/removal_log.h"
#include "rewrite/sanitize/value_keeper.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

// An error with Code::kStopped means that another pass should follow: see
// plan.h.
class SanitizePass final : private Sink {
 public:
  // Earlier passes have already passed on the decoder's first `old_warnings`.
  // All that is passed by reference must outlive the pass.
  SanitizePass(Job& job, const SanitizeOptions& options, Hindsight& hindsight,
               HeldInput& input, WorkMeter& meter, uint64_t old_warnings);

  // Each does a short piece of work, and adds it to the meter. While paused(),
  // only Resume may be called; otherwise Push takes at least one byte.
  Status Push(Bytes chunk);
  Status Finish(uint64_t input_size);
  Status Resume();

  size_t taken() const { return decoder_.taken(); }
  bool paused() const {
    return phase_ == Phase::kReading ? decoder_.paused() : !finished();
  }
  bool finished() const { return phase_ == Phase::kFinished; }

  // Returns how many of the decoder's warnings all passes have passed on.
  uint64_t warning_count() const {
    return std::max(warning_count_, old_warnings_);
  }

  // Fills in what the pass knows.
  void Report(SanitizeReport& report) const;

 private:
  enum class Phase : uint8_t {
    kReading,
    kEnding,  // The decoder knows that the input has ended.
    kGainMap,
    kWriting,
    kFinished,
  };

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  Flow OnRows(const Rows& rows) override;
  Flow OnCoefficients(const CoefficientRow& row) override;
  Flow OnSegment(const Segment& segment) override;
  Flow OnMetadata(const Metadata& metadata) override;
  Flow OnField(const Field& field) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnWarning(const Warning& warning) override;

  bool keeps_gain_map() const { return options_->keep.Has(Content::kGainMap); }
  bool refuses_active_content() const {
    return options_->decode.strict || options_->refuse.active_content;
  }

  Status Begin(Request& request);
  Flow AfterAdding(const Status& status);
  Status AfterDecoding(const Status& status, size_t bytes_taken);
  Status EndPicture();
  Status CheckCoefficients();
  Status BeginGainMap();
  Status StepGainMap();
  Status DropGainMap(const char* why);
  Status BeginWriting();
  Status WritePart();

  Job* job_;
  const SanitizeOptions* options_;
  HeldInput* input_;
  WorkMeter* meter_;
  Phase phase_ = Phase::kReading;
  uint64_t input_size_ = 0;
  // The meter has heard of this much of the decoder's work.
  uint64_t metered_work_ = 0;
  uint64_t old_warnings_;
  uint64_t warning_count_ = 0;
  ImageInfo info_;
  LossNotes losses_;
  RemovalLog removals_;
  ContentLog content_;
  ValueKeeper values_;
  ContentSet kept_;
  Owned<FileOutput> file_;
  // If active content is refused, the file goes here first, so that a refusal
  // writes nothing.
  Owned<FileOutput> rehearsal_;
  PictureBuilder picture_;
  GainMapMetadata gain_map_metadata_;
  Owned<GainMapFile> gain_map_file_;
  Owned<GainMapPass> gain_map_pass_;
  bool gain_map_lossless_ = true;
  BudgetedDecoder decoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_SANITIZE_PASS_H_
