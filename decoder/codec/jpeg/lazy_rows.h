// Rows of equal length that a frame holds from scan to scan.

#ifndef DECODER_CODEC_JPEG_LAZY_ROWS_H_
#define DECODER_CODEC_JPEG_LAZY_ROWS_H_

#include <algorithm>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {

// Rows start as zeros, but are allocated and cleared only when first reached: a
// header alone costs little, and an unknown height can grow.
template <typename T>
class LazyRows {
 public:
  // `rows` is zero if not known. `components` is that of the whole frame.
  void Init(size_t row_size, uint32_t rows, size_t components) {
    work_per_row_ = WorkToClear(row_size * sizeof(T), components);
    row_size_ = row_size;
    slab_rows_ = rows != 0 ? rows : kRowsPerGrowth;
  }

  // Makes the first `rows` rows exist.
  Status GrowTo(Budget& budget, uint32_t rows) {
    while (row_count_ < rows) {
      SLUICE_RETURN_IF_ERROR(budget.ChargeWork(work_per_row_));
      if (row_count_ % slab_rows_ == 0) {
        Buffer<T> slab;
        SLUICE_RETURN_IF_ERROR(slab.AllocateUninitialized(
            budget, CheckedSize(row_size_) * slab_rows_));
        if (row_count_ == 0) {
          first_slab_ = std::move(slab);
        } else {
          SLUICE_RETURN_IF_ERROR(
              later_slabs_.PushBack(budget, std::move(slab)));
        }
      }
      std::ranges::fill(Row(row_count_++), T{});
    }
    return Ok();
  }

  uint32_t row_count() const { return row_count_; }
  size_t row_size() const { return row_size_; }

  std::span<T> Row(uint32_t row) {
    SLUICE_CHECK(row < row_count_);
    if (row < slab_rows_)
      return first_slab_.span().subspan(row * row_size_, row_size_);
    return later_slabs_[row / slab_rows_ - 1].span().subspan(
        row % slab_rows_ * row_size_, row_size_);
  }

 private:
  static constexpr uint32_t kRowsPerGrowth = 16;

  Buffer<T> first_slab_;
  Vector<Buffer<T>> later_slabs_;
  size_t row_size_ = 0;
  uint64_t work_per_row_ = 0;
  uint32_t slab_rows_ = kRowsPerGrowth;
  uint32_t row_count_ = 0;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_LAZY_ROWS_H_
