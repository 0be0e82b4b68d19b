// One decode of the input, and the file that is written from it.

#ifndef REWRITE_SANITIZE_SANITIZE_PASS_H_
#define REWRITE_SANITIZE_SANITIZE_PASS_H_

#include <cstdint>
#include <optional>

#include "decoder/base/memory.h"
#include "rewrite/io/file_output.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/job/job.h"
#include "rewrite/job/loss_notes.h"
#include "rewrite/job/work_meter.h"
#include "rewrite/sanitize/held_input.h"
#include "rewrite/sanitize/picture_output.h"
#include "rewrite/sanitize/removal_log.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

// While writes_jpeg(), an error with Code::kOutputUnavailable means that the
// picture needs PNG after all.
class SanitizePass final : private Sink {
 public:
  // An earlier pass has already passed on the decoder's first `old_warnings`.
  SanitizePass(Job& job, const SanitizeOptions& options, HeldInput& input,
               WorkMeter& meter, uint64_t old_warnings);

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

  bool writes_jpeg() const { return writes_jpeg_; }
  // Why the picture needs PNG, once that error has come.
  const char* obstacle() const;
  uint64_t warning_count() const { return warning_count_; }

  // Fills in what the pass knows.
  void Report(SanitizeReport& report) const;

 private:
  enum class Phase : uint8_t {
    kReading,
    kEnding,  // The decoder knows that the input has ended.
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
  Flow OnWarning(const Warning& warning) override;

  Status Begin(Request& request);
  Result<Bytes> ChooseProfile(ImageInfo& written, MemoryWriter& rebuilt);
  Status NoteLosses(const ImageInfo& written, bool keeps_profile);
  Status NoteOnce(Code code, uint64_t offset, Detail detail = {});
  Status CheckCoefficients();
  Status AfterDecoding(size_t bytes_taken);
  Status BeginWriting();
  Status WritePart();

  Job* job_;
  SanitizeOptions options_;
  HeldInput* input_;
  WorkMeter* meter_;
  Phase phase_ = Phase::kReading;
  uint64_t input_size_ = 0;
  // The meter has heard of this much of the decoder's work.
  uint64_t metered_work_ = 0;
  uint64_t old_warnings_;
  uint64_t warning_count_ = 0;
  ImageInfo info_;
  bool writes_jpeg_ = false;
  std::optional<uint64_t> profile_offset_;
  // As the file has it, until the header.
  Buffer<uint8_t> profile_;
  LossNotes losses_;
  RemovalLog removals_;
  Owned<FileOutput> file_;
  // In strict mode the file goes here first, so that a refusal writes nothing.
  Owned<FileOutput> rehearsal_;
  Owned<PictureOutput> picture_;
  BudgetedDecoder decoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_SANITIZE_PASS_H_
