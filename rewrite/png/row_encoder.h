// Turns a decoder's rows into the filtered, compressed data of a PNG file.

#ifndef REWRITE_PNG_ROW_ENCODER_H_
#define REWRITE_PNG_ROW_ENCODER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/png/deflater.h"
#include "rewrite/png/png_header.h"

namespace sluice::rewrite {

class RowEncoder {
 public:
  Status Open(Budget& budget, const PngLayout& layout, uint32_t width,
              ByteWriter& out);

  // `row` is in the layout's PixelFormat.
  Status AddRow(Bytes row);

  // Repeats the last row until there are `height`, and ends the stream.
  Status Finish(uint32_t height);

  uint32_t row_count() const { return row_count_; }

 private:
  void Load(Bytes row);
  Status FilterAndCompress();

  PngLayout layout_;
  uint32_t width_ = 0;
  uint32_t row_count_ = 0;
  // `row_` and `above_` start with this many zeros: the pixel left of the edge.
  size_t pixel_size_ = 0;
  Buffer<uint8_t> row_;
  Buffer<uint8_t> above_;
  Buffer<uint8_t> filtered_;
  Owned<Deflater> deflater_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_PNG_ROW_ENCODER_H_
