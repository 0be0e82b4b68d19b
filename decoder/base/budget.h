// The limits of one decode, and the only way to memory.

#ifndef DECODER_BASE_BUDGET_H_
#define DECODER_BASE_BUDGET_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/checked_size.h"
#include "decoder/base/result.h"
#include "sluice/options.h"

namespace sluice {

// Every block is aligned for the widest vector.
inline constexpr size_t kBlockAlignment = 64;

// Memory from `allocator`, or from the C++ heap if it is null. Returns null on
// failure. For what cannot go through a Budget: its owner, and results.
void* AllocateBlock(Allocator* allocator, size_t size);
void FreeBlock(Allocator* allocator, void* block, size_t size);

// What is charged, and when, must depend on the file alone and never on how it
// was split into chunks: otherwise a limit would bite at different places.
class Budget {
 public:
  // `owner_size` is the memory of whatever holds the budget itself.
  Budget(const Limits& limits, Allocator* allocator, size_t owner_size = 0);

  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  // Names the structure being worked on, by its file offset. Errors with no
  // better place (limits, memory, cancellation) are reported there.
  void MarkPosition(uint64_t offset);
  uint64_t position() const { return position_; }

  // Starts the counts of pixels, metadata and work again, for a picture of a
  // stream that begins at `offset`.
  void Renew(uint64_t offset);

  // Refuses a picture over the pixel limit; else the work allowance grows to
  // suit it. Call again as a picture of unknown height grows.
  Status AdmitPixels(CheckedSize pixels);

  Status AdmitScans(uint64_t scans_in_frame) const;

  // Whether `bytes` more could be allocated: refuses a set of buffers before
  // the first of them is taken.
  Status AdmitMemory(CheckedSize bytes) const;

  Status ChargeMetadata(CheckedSize bytes);

  // A step is about a nanosecond of a current core. Charge before doing any
  // work that is not paid for by input bytes read only once.
  Status ChargeWork(CheckedSize steps) {
    const CheckedSize total = steps + work_;
    if (!total.FitsIn(work_ceiling_)) return RaiseCeilingAndCharge(steps);
    work_ = total.value();
    return Ok();
  }

  // Uninitialised memory. Use Buffer, Vector and Owned rather than these.
  Result<void*> Allocate(CheckedSize bytes);
  void Free(void* block, size_t bytes);

  const Limits& limits() const { return limits_; }
  uint64_t memory() const { return memory_; }
  uint64_t peak_memory() const { return peak_memory_; }
  uint64_t work() const { return work_; }

 private:
  Status OverLimit(Code code, Detail detail) const;
  uint64_t WorkLimit() const;
  Status RaiseCeilingAndCharge(CheckedSize steps);

  Limits limits_;
  Allocator* allocator_;
  uint64_t position_ = 0;
  uint64_t furthest_position_ = 0;
  uint64_t pixels_ = 0;
  uint64_t memory_;
  uint64_t peak_memory_;
  uint64_t metadata_ = 0;
  uint64_t work_ = 0;
  // The limit only grows until Renew, so it is worked out again only when the
  // work passes this earlier result.
  uint64_t work_ceiling_ = 0;
  // These are the offset and the work at the last Renew.
  uint64_t origin_ = 0;
  uint64_t earlier_work_ = 0;
};

}  // namespace sluice

#endif  // DECODER_BASE_BUDGET_H_
