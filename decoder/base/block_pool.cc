#include "decoder/base/block_pool.h"

#include <span>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"

#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define SLUICE_MARK_SPARE(block, size) __asan_poison_memory_region(block, size)
#define SLUICE_MARK_FRESH(block, size) \
  __asan_unpoison_memory_region(block, size)
#elif __has_feature(memory_sanitizer)
#include <sanitizer/msan_interface.h>
#define SLUICE_MARK_SPARE(block, size) __msan_poison(block, size)
#define SLUICE_MARK_FRESH(block, size) __msan_poison(block, size)
#endif
#endif

// Recycling must not hide a use after free, or of uninitialised memory.
#ifndef SLUICE_MARK_SPARE
#define SLUICE_MARK_SPARE(block, size) static_cast<void>(0)
#define SLUICE_MARK_FRESH(block, size) static_cast<void>(0)
#endif

namespace sluice {
namespace {

// Before a block of this size is taken, such spares go back, so that keeping
// them adds little to the peak.
constexpr size_t kLargeBlock = size_t{256} << 10;

}  // namespace

void* BlockPool::Allocate(size_t size, size_t /*alignment*/) {
  for (size_t i = spare_count_; i-- > 0;) {
    if (spares_[i].size == size) return Take(i);
  }
  if (size >= kLargeBlock) ReleaseFrom(kLargeBlock);
  if (!(CheckedSize(held_) + size).FitsIn(capacity_)) ReleaseFrom(0);
  void* block = AllocateBlock(source_, size);
  if (block != nullptr) held_ += size;
  return block;
}

void BlockPool::Free(void* block, size_t size, size_t /*alignment*/) {
  if (spare_count_ == spares_.size()) Release(0);
  SLUICE_MARK_SPARE(block, size);
  spares_[spare_count_++] = {block, size};
}

void* BlockPool::Take(size_t index) {
  const Spare spare = spares_[index];
  const std::span<Spare> later =
      std::span(spares_).first(spare_count_--).subspan(index);
  CopyTo(later.subspan(1), later);
  SLUICE_MARK_FRESH(spare.block, spare.size);
  return spare.block;
}

void BlockPool::Release(size_t index) {
  const size_t size = spares_[index].size;
  FreeBlock(source_, Take(index), size);
  held_ -= size;
}

void BlockPool::ReleaseFrom(size_t smallest_size) {
  for (size_t i = spare_count_; i-- > 0;) {
    if (spares_[i].size >= smallest_size) Release(i);
  }
}

}  // namespace sluice
