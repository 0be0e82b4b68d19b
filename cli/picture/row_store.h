#ifndef CLI_PICTURE_ROW_STORE_H_
#define CLI_PICTURE_ROW_STORE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cli/picture/memory_meter.h"

namespace sluice::cli {

// Rows that must wait for the last one. Grows by blocks, so that it never
// holds two copies.
class RowStore {
 public:
  RowStore(size_t row_bytes, MemoryMeter& meter)
      : row_bytes_(row_bytes),
        block_rows_(std::max<size_t>(1, kBlockBytes / row_bytes)),
        meter_(meter) {}

  // Claims room for this many rows in all. False if that is over the limit.
  [[nodiscard]] bool Reserve(uint64_t rows) {
    if (rows <= reserved_) return true;
    if (!meter_.Reserve(rows - reserved_, row_bytes_)) return false;
    reserved_ = rows;
    return true;
  }

  [[nodiscard]] bool Append(std::span<const uint8_t> row) {
    if (!Reserve(count_ + 1)) return false;
    if (count_++ % block_rows_ == 0) {
      blocks_.emplace_back().reserve(block_rows_ * row_bytes_);
    }
    blocks_.back().insert(blocks_.back().end(), row.begin(), row.end());
    return true;
  }

  std::span<const uint8_t> row(uint32_t index) const {
    return std::span(blocks_[index / block_rows_])
        .subspan(index % block_rows_ * row_bytes_, row_bytes_);
  }

 private:
  static constexpr size_t kBlockBytes = size_t{1} << 20;

  size_t row_bytes_;
  size_t block_rows_;
  MemoryMeter& meter_;
  uint64_t reserved_ = 0;
  uint64_t count_ = 0;
  std::vector<std::vector<uint8_t>> blocks_;
};

}  // namespace sluice::cli

#endif  // CLI_PICTURE_ROW_STORE_H_
