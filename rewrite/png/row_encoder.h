// Turns a decoder's rows into the filtered, compressed data of a PNG file.
//
// A filter replaces each byte by its difference from a prediction (PNG 9). Each
// row gets the filter whose differences are smallest, as PNG 12.7 suggests, but
// judged on a sample of its bytes, so that only one filter runs in full.

#ifndef REWRITE_PNG_ROW_ENCODER_H_
#define REWRITE_PNG_ROW_ENCODER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/png/deflater.h"

namespace sluice::rewrite {

// How a pixel lies in the file.
struct PngLayout {
  // Gray has one and RGB three. Alpha adds one.
  uint8_t channels = 3;
  // A sample has 1, 8 or 16 bits.
  uint8_t depth = 8;
};

class RowEncoder {
 public:
  Status Open(Budget& budget, const PngLayout& layout, uint32_t width,
              ByteWriter& out);

  // `row` is as the decoder delivers it, so gray with alpha comes as RGBA.
  Status AddRow(Bytes row);

  // Repeats the last row until there are `height`, and ends the stream.
  Status Finish(uint32_t height);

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
