#ifndef CLI_PICTURE_MEMORY_METER_H_
#define CLI_PICTURE_MEMORY_METER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "sluice/options.h"

namespace sluice::cli {

// Holds the decoder and the command's own buffers to one limit.
class MemoryMeter final : public Allocator {
 public:
  explicit MemoryMeter(uint64_t limit) : limit_(limit) {}

  // Counts `count` times `size` bytes that are allocated elsewhere.
  [[nodiscard]] bool Reserve(uint64_t count, uint64_t size) {
    if (size != 0 && count > (limit_ - used_) / size) {
      exceeded_ = true;
      return false;
    }
    used_ += count * size;
    return true;
  }
  void Release(uint64_t size) { used_ -= size; }

  void* Allocate(size_t size, size_t alignment) override {
    if (!Reserve(1, size)) return nullptr;
    void* block = nullptr;
    if (posix_memalign(&block, std::max(alignment, sizeof(void*)), size) == 0)
      return block;
    Release(size);
    return nullptr;
  }

  void Free(void* block, size_t size, size_t /*alignment*/) override {
    std::free(block);
    Release(size);
  }

  // Whether anything was refused because of the limit.
  bool exceeded() const { return exceeded_; }
  uint64_t limit() const { return limit_; }

 private:
  uint64_t limit_;
  uint64_t used_ = 0;
  bool exceeded_ = false;
};

}  // namespace sluice::cli

#endif  // CLI_PICTURE_MEMORY_METER_H_
