// Puts stored rows into a buffer, turned upright. This is the only code that
// moves pixels for an orientation; orientation.h has the geometry.
//
// A row of the buffer is called a line here. If the axes keep their places, a
// stored row fills one line. If they swap, a batch of stored rows fills a short
// run in every line, gathered from one stored column.

#ifndef DECODER_OUTPUT_ORIENTED_CANVAS_H_
#define DECODER_OUTPUT_ORIENTED_CANVAS_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/output/pixel_layout.h"

namespace sluice {

class OrientedCanvas {
 public:
  // `stored` is the size before turning. `buffer` holds the turned picture.
  OrientedCanvas(Orientation orientation, PixelLayout layout, Size stored,
                 std::span<uint8_t> buffer, size_t stride);

  // `rows` are tightly packed, and start at stored row `first`. When axes swap,
  // more rows at once mean fewer visits to each cache line of the buffer.
  void Place(uint32_t first, Bytes rows) {
    Place(first, {rows, row_bytes_, rows.size() / row_bytes_, 0});
  }

  // Rows of a wider picture, of which the canvas takes the columns from `left`
  // on. `left` must be zero unless the axes swap.
  struct Source {
    Bytes row(size_t index) const { return data.subspan(index * stride); }

    Bytes data;
    size_t stride = 0;
    size_t count = 0;
    size_t left = 0;
  };
  void Place(uint32_t first, const Source& rows);

  // Moves the first `placed` rows to where a picture of `height` rows has them.
  void Shrink(uint32_t height, uint32_t placed);

 private:
  // These say where a stored column or row lands, along its own axis.
  size_t MapX(size_t x) const { return reverse_x_ ? stored_.width - 1 - x : x; }
  size_t MapY(size_t y) const {
    return reverse_y_ ? stored_.height - 1 - y : y;
  }

  std::span<uint8_t> Line(size_t index) const {
    return buffer_.subspan(index * stride_);
  }

  // A `kPixelBytes` of zero stands for any size.
  template <size_t kPixelBytes>
  void PlacePixels(uint32_t first, Source rows);
  void PlaceBits(uint32_t first, Source rows);
  void ShiftLeft(std::span<uint8_t> line, size_t from, size_t to,
                 size_t count) const;

  bool swap_axes_;
  bool reverse_x_;
  bool reverse_y_;
  PixelLayout layout_;
  Size stored_;
  size_t row_bytes_;
  std::span<uint8_t> buffer_;
  size_t stride_;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_ORIENTED_CANVAS_H_
