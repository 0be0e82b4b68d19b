// Keeps freed blocks for the next tile or file.

#ifndef DECODER_BASE_BLOCK_POOL_H_
#define DECODER_BASE_BLOCK_POOL_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "sluice/options.h"

namespace sluice {

// Blocks in use and blocks kept stay within `capacity` together, provided that
// those in use do.
class BlockPool final : public Allocator {
 public:
  // A null `source` is the C++ heap.
  BlockPool(Allocator* source, uint64_t capacity)
      : source_(source), capacity_(capacity) {}
  ~BlockPool() override { ReleaseFrom(0); }

  BlockPool(const BlockPool&) = delete;
  BlockPool& operator=(const BlockPool&) = delete;

  void* Allocate(size_t size, size_t alignment) override;
  void Free(void* block, size_t size, size_t alignment) override;

 private:
  struct Spare {
    void* block = nullptr;
    size_t size = 0;
  };

  // Removes a spare, keeping the others in order of age.
  void* Take(size_t index);
  void Release(size_t index);
  void ReleaseFrom(size_t smallest_size);

  Allocator* source_;
  uint64_t capacity_;
  uint64_t held_ = 0;
  std::array<Spare, 64> spares_ = {};
  size_t spare_count_ = 0;
};

}  // namespace sluice

#endif  // DECODER_BASE_BLOCK_POOL_H_
