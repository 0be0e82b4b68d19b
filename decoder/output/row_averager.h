// Scaling for codecs that cannot do it themselves.
//
// Each sample becomes the rounded mean of the area that it covers, or of as
// much of that as lies inside the picture. At a scale of n/8, lengths are
// counted in ticks: a stored pixel is n ticks long, and a scaled one 8. A
// stored pixel weighs as many ticks as the two share. At 3/8:
//
//   stored  |  0  |  1  |  2  |  3  |  4  |  5  |  6  |  7  |
//   scaled  |       0       |       1       |       2       |
//
// so scaled pixel 0 is (3 * s0 + 3 * s1 + 2 * s2) / 8, and s2 gives its last
// tick to pixel 1. Rows are weighed in the same way. The fraction is reduced
// first, so at 1/2, 1/4 and 1/8 a stored pixel is one tick, and none is split.

#ifndef DECODER_OUTPUT_ROW_AVERAGER_H_
#define DECODER_OUTPUT_ROW_AVERAGER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/output/pixel_layout.h"

namespace sluice {

class RowAverager {
 public:
  // `region` is the part of the scaled picture to make. The rows going in are
  // `width` long, and start with the row and column in which it begins.
  Status Init(Budget& budget, PixelLayout layout, uint32_t width, Scale scale,
              const Region& region);

  bool empty() const { return ticks_ == 0; }
  bool full() const { return ticks_ == scaled_ticks_; }

  // If this makes it full, call Take next, while `row` is still valid.
  void Add(Bytes row);

  // Writes the mean of the rows added, and starts on the next scaled row.
  void Take(std::span<uint8_t> out);

  // Goes back to the top of the region. It must be empty.
  void Rewind();

 private:
  void Accumulate(Bytes row, uint32_t ticks);
  // Without `kSplits`, every weight is known to be one tick, which is faster.
  template <typename Sample, bool kSplits>
  void AccumulateAs(Bytes row, uint32_t ticks);
  template <typename Sample, bool kSplits>
  void TakeAs(std::span<uint8_t> out);

  // Returns how far into its stored pixel a scaled one begins.
  uint32_t TicksBefore(uint32_t scaled_index) const;

  PixelLayout layout_;
  uint32_t width_ = 0;
  uint32_t stored_ticks_ = 1;
  uint32_t scaled_ticks_ = 1;
  Region region_;
  uint32_t rows_taken_ = 0;
  // So many ticks of the next row lie above the region.
  uint32_t ticks_to_skip_ = 0;
  // So many have been added to the sums.
  uint32_t ticks_ = 0;
  // So many of the last row belong to the next scaled row.
  uint32_t ticks_left_over_ = 0;
  Bytes last_row_;
  // There is one sum for each sample going in, so that adding a row is a plain
  // loop.
  Buffer<uint32_t> column_sums_;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_ROW_AVERAGER_H_
