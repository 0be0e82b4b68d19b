// A decoder whose memory counts against a job's budget.

#ifndef REWRITE_JOB_BUDGETED_DECODER_H_
#define REWRITE_JOB_BUDGETED_DECODER_H_

#include <cstddef>
#include <cstdint>
#include <utility>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"
#include "sluice/decoder.h"

namespace sluice::rewrite {

class BudgetedDecoder {
 public:
  // It decodes one picture. It pauses by `work_per_call`, whatever `options`
  // say, so that only a caller that can resume meets a pause.
  BudgetedDecoder(Budget& budget, const Options& options, Sink& sink,
                  uint64_t work_per_call = 0);

  Status Push(Bytes chunk) { return Explain(decoder_.Push(chunk)); }
  Status Finish() { return Explain(decoder_.Finish()); }
  Status Resume() { return Explain(decoder_.Resume()); }
  bool done() const { return decoder_.done(); }
  bool paused() const { return decoder_.paused(); }
  size_t taken() const { return decoder_.taken(); }
  uint64_t work() const { return decoder_.summary().work; }

  // Gives all memory back, once the decode is over.
  void Release() { const Decoder dropped = std::move(decoder_); }

  // For the sink's callbacks: an error ends the decode, as its status.
  Flow CancelOnError(const Status& status);

 private:
  class Memory final : public Allocator {
   public:
    Memory(Budget& budget, Status& failure)
        : budget_(&budget), failure_(&failure) {}

    void* Allocate(size_t size, size_t alignment) override;
    void Free(void* block, size_t size, size_t alignment) override;

   private:
    Budget* budget_;
    Status* failure_;
  };

  // The decoder sees only a cancellation or a null block, not the reason.
  Status Explain(const Status& status) const {
    return status.ok() || failure_.ok() ? status : failure_;
  }

  Status failure_;
  Memory memory_;
  Decoder decoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JOB_BUDGETED_DECODER_H_
