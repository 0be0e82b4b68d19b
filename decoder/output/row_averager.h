// Scaling for codecs that cannot do it themselves.

#ifndef DECODER_OUTPUT_ROW_AVERAGER_H_
#define DECODER_OUTPUT_ROW_AVERAGER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/output/pixel_layout.h"

namespace sluice {

// Each sample becomes the rounded mean of a square, or of as much of the square
// as lies inside the picture.
class RowAverager {
 public:
  // `width` is that of the rows going in.
  Status Init(Budget& budget, PixelLayout layout, uint32_t width, Scale scale);

  bool empty() const { return rows_ == 0; }
  bool full() const { return rows_ == factor_; }

  void Add(Bytes row);

  // Writes the mean of the rows added, and starts afresh.
  void Take(std::span<uint8_t> out);

 private:
  template <typename Sample>
  void AddAs(Bytes row);
  template <typename Sample>
  void TakeAs(std::span<uint8_t> out);

  PixelLayout layout_;
  uint32_t width_ = 0;
  uint32_t factor_ = 1;
  uint32_t rows_ = 0;
  // There is one sum for each sample going in, so that adding a row is a plain
  // loop.
  Buffer<uint32_t> column_sums_;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_ROW_AVERAGER_H_
