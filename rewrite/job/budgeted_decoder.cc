#include "rewrite/job/budgeted_decoder.h"

namespace sluice::rewrite {
namespace {

Options ForJob(Options options, Allocator& allocator, uint64_t work_per_call) {
  options.allocator = &allocator;
  options.work_per_call = work_per_call;
  options.all_pages = false;
  return options;
}

}  // namespace

BudgetedDecoder::BudgetedDecoder(Budget& budget, const Options& options,
                                 Sink& sink, uint64_t work_per_call)
    : memory_(budget, failure_),
      decoder_(ForJob(options, memory_, work_per_call), sink) {}

Flow BudgetedDecoder::CancelOnError(const Status& status) {
  if (status.ok()) return Flow::kContinue;
  failure_ = status;
  return Flow::kCancel;
}

void* BudgetedDecoder::Memory::Allocate(size_t size, size_t alignment) {
  SLUICE_CHECK(alignment <= kBlockAlignment);
  const Result<void*> block = budget_->Allocate(size);
  if (block.ok()) return *block;
  *failure_ = block.status();
  return nullptr;
}

void BudgetedDecoder::Memory::Free(void* block, size_t size,
                                   size_t /*alignment*/) {
  budget_->Free(block, size);
}

}  // namespace sluice::rewrite
