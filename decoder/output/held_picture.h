// Keeps a picture's stored rows, and hands it out upright.
//
// Request::orient needs the height in advance, and a buffer for the result.
// This serves the sinks that have neither: the command and the npm package.
// Rows are kept in blocks, so that growing never needs a second copy. Each
// batch of upright rows is a rectangle of the stored picture, which an
// OrientedCanvas turns, block by block.

#ifndef DECODER_OUTPUT_HELD_PICTURE_H_
#define DECODER_OUTPUT_HELD_PICTURE_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "decoder/output/pixel_layout.h"
#include "sluice/events.h"

namespace sluice {

class HeldPicture {
 public:
  HeldPicture(Budget& budget, Orientation orientation, PixelLayout layout,
              uint32_t width);

  // `rows` may replace earlier rows, as after a preview, but leave no gap.
  Status Keep(const Rows& rows);

  // Takes the `height` stored rows from `top` on as a picture, and returns a
  // few of its upright rows, from `first` on. They are tightly packed, and
  // valid until the next call. Pixels that have not come yet are zero.
  Result<Rows> UprightRows(uint32_t top, uint32_t height, uint32_t first);

  uint32_t row_count() const { return row_count_; }

 private:
  // Returns the rest of the block, from stored row `y` on.
  std::span<uint8_t> From(uint32_t y) {
    return blocks_[y / block_rows_].span().subspan(y % block_rows_ *
                                                   row_bytes_);
  }

  Budget* budget_;
  Orientation orientation_;
  PixelLayout layout_;
  uint32_t width_;
  size_t row_bytes_;
  uint32_t block_rows_;
  uint32_t row_count_ = 0;
  Vector<Buffer<uint8_t>> blocks_;
  Buffer<uint8_t> batch_;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_HELD_PICTURE_H_
