// A call is a series of short pieces of work, which ends when the WorkMeter is
// used up. What is owed comes before new input, in this order: the pass's own
// pause, the held input that a later pass has yet to read, and the news that
// the input has ended.

#include "sluice/sanitizer.h"

#include <algorithm>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "rewrite/job/job.h"
#include "rewrite/job/work_meter.h"
#include "rewrite/sanitize/held_input.h"
#include "rewrite/sanitize/plan.h"
#include "rewrite/sanitize/sanitize_pass.h"

namespace sluice {

using rewrite::Job;
using rewrite::SanitizePass;

// Makes one pass, and another each time that one asks to start over.
class Sanitizer::State final : public Job {
 public:
  State(const SanitizeOptions& options, FileSink& file_sink)
      : Job(options.decode, file_sink, sizeof(State)),
        options_(options),
        meter_(options.decode.work_per_call),
        input_(budget(), options.format == SanitizeFormat::kAuto ||
                             rewrite::MayRecompress(options) ||
                             options.keep.Has(Content::kGainMap)) {
    if (options.strip_all) options_.drop = options.drop.With(kDroppableContent);
    if (options.refuse.damaged) RefuseDamage();
  }

  SanitizeReport Report() const {
    SanitizeReport report = {.input_size = input_size_,
                             .damaged = damaged(),
                             .peak_memory = budget().peak_memory()};
    if (pass_ != nullptr) pass_->Report(report);
    return report;
  }

  // Takes from the front of `chunk`.
  Status Push(Bytes& chunk) {
    SLUICE_RETURN_IF_ERROR(Resume());
    while (!chunk.empty() && !paused()) {
      SLUICE_RETURN_IF_ERROR(MarkFault(PushPiece(chunk)));
      SLUICE_RETURN_IF_ERROR(CatchUp());
    }
    return Ok();
  }

  Status Finish() {
    if (phase_ == Phase::kOpen) phase_ = Phase::kEnded;
    return Resume();
  }

  Status Resume() {
    if (pass_ == nullptr) {
      SLUICE_RETURN_IF_ERROR(rewrite::CheckOptions(options_));
      SLUICE_RETURN_IF_ERROR(StartPass(0));
    }
    meter_.BeginCall();
    return CatchUp();
  }

  // These need a call that has succeeded.
  bool paused() const { return owes_work() || meter_.used_up(); }
  bool finished() const { return pass_->finished(); }
  bool input_ended() const { return phase_ != Phase::kOpen; }

 private:
  enum class Phase : uint8_t {
    kOpen,
    kEnded,  // No pass has heard of it yet.
    kFinishing,
  };

  bool replaying() const { return replay_offset_ < replay_size_; }
  bool owes_work() const {
    return pass_->paused() || replaying() || (input_ended() && !finished());
  }

  Status CatchUp() {
    while (owes_work() && !meter_.used_up()) {
      SLUICE_RETURN_IF_ERROR(MarkFault(StartOverIfNeeded(DoOwedWork())));
    }
    return Ok();
  }

  Status DoOwedWork() {
    if (pass_->paused()) return pass_->Resume();
    if (replaying()) return Replay();
    phase_ = Phase::kFinishing;
    input_.Release();
    return pass_->Finish(input_size_);
  }

  Status PushPiece(Bytes& chunk) {
    const Bytes piece = chunk.first(std::min(chunk.size(), input_.room()));
    // Only what the pass takes may be held. But a page must be paid for before
    // the pass reads it, so the first byte, which is always taken, goes ahead.
    SLUICE_RETURN_IF_ERROR(input_.Append(piece.first(1)));
    const Status status = pass_->Push(piece);
    const size_t taken = pass_->taken();
    if (taken > 1)
      SLUICE_RETURN_IF_ERROR(input_.Append(piece.subspan(1, taken - 1)));
    input_size_ += taken;
    chunk = chunk.subspan(taken);
    return StartOverIfNeeded(status);
  }

  Status Replay() {
    const Status status = pass_->Push(replay_->From(replay_offset_));
    replay_offset_ += pass_->taken();
    return status;
  }

  // How far past a fault the chunk went must not show.
  Status MarkFault(const Status& status) {
    if (!status.ok() && phase_ != Phase::kFinishing)
      input_size_ = status.offset();
    return status;
  }

  Status StartPass(uint64_t old_warnings) {
    pass_.reset();
    SLUICE_ASSIGN_OR_RETURN(
        pass_, MakeOwned<SanitizePass>(budget(), *this, options_, hindsight_,
                                       input_, meter_, old_warnings));
    return Ok();
  }

  Status StartOverIfNeeded(const Status& status) {
    if (status.code() != Code::kStopped) return status;
    SLUICE_RETURN_IF_ERROR(CheckThatAPassCanFollow(status.offset()));
    replay_ = &input_.Lend();
    replay_size_ = input_size_;
    replay_offset_ = 0;
    return StartPass(pass_->warning_count());
  }

  Status CheckThatAPassCanFollow(uint64_t offset) const {
    const bool unfit = hindsight_.obstacle != nullptr;
    if (unfit && options_.format == SanitizeFormat::kJpeg &&
        !rewrite::MayRecompress(options_))
      return Unsupported(Code::kNeedsPng, offset, {hindsight_.obstacle});
    if (input_.held()) return Ok();
    if (unfit) {
      return Unsupported(Code::kNeedsPng, offset,
                         {"the picture needs PNG, but its start is no longer "
                          "held within the memory limit; ask for PNG"});
    }
    return {StatusKind::kLimit,
            Code::kMemoryLimit,
            offset,
            {"the file must be read twice, but is over a quarter of the memory "
             "limit of {}",
             budget().limits().max_memory}};
  }

  SanitizeOptions options_;
  rewrite::WorkMeter meter_;
  rewrite::HeldInput input_;
  Phase phase_ = Phase::kOpen;
  uint64_t input_size_ = 0;
  rewrite::Hindsight hindsight_;
  // A later pass reads the start of the input from here.
  const rewrite::Spool* replay_ = nullptr;
  uint64_t replay_size_ = 0;
  uint64_t replay_offset_ = 0;
  Owned<SanitizePass> pass_;
};

Sanitizer::Sanitizer(const SanitizeOptions& options, FileSink& sink)
    : options_(options), sink_(&sink) {}

Sanitizer::~Sanitizer() { Job::Destroy(state_, options_.decode.allocator); }

template <typename Step>
Status Sanitizer::Run(Step step) {
  const Status status = latch_.Run([&] {
    SLUICE_RETURN_IF_ERROR(Job::MakeOnce(state_, options_, *sink_));
    return step(*state_);
  });
  if (status.ok() && state_->finished()) latch_.Close();
  return status;
}

Status Sanitizer::Push(std::span<const uint8_t> chunk) {
  taken_ = 0;
  if (paused() && state_->input_ended()) return internal::Latch::AfterFinish();
  Bytes rest = chunk;
  const Status status = Run([&rest](State& state) { return state.Push(rest); });
  taken_ = chunk.size() - (paused() ? rest.size() : 0);
  return status;
}

Status Sanitizer::Finish() {
  return Run([](State& state) { return state.Finish(); });
}

Status Sanitizer::Resume() {
  return Run([](State& state) { return state.Resume(); });
}

bool Sanitizer::paused() const {
  return !latch_.closed() && !latch_.in_call() && state_ != nullptr &&
         state_->paused();
}

SanitizeReport Sanitizer::report() const {
  return state_ != nullptr ? state_->Report() : SanitizeReport();
}

}  // namespace sluice
