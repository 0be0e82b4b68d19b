// One resolution layer of a JBIG picture: its rows and its adaptive state.

#ifndef DECODER_CODEC_JBIG_JBIG_LAYER_H_
#define DECODER_CODEC_JBIG_JBIG_LAYER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/jbig/jbig_header.h"
#include "decoder/codec/jbig/jbig_row_decoder.h"

namespace sluice::bilevel {

class JbigLayer {
 public:
  // `height` is that of the top layer, which keeps only the rows that its
  // template can reach. `header` must outlive the layer.
  Status Allocate(Budget& budget, const JbigHeader& header, uint32_t index,
                  uint32_t height);

  uint32_t width() const { return width_; }
  uint32_t row_count() const { return row_count_; }
  Bytes Row(uint32_t y) const;

  void MoveAdaptivePixel(AdaptivePixel place) { adaptive_ = place; }

  // After SDRST, the next stripe is coded as if it were the first.
  void Reset();

  // Each of the next three makes the row that AcceptRow then adds.
  Status DecodeLowest(Budget& budget, QmDecoder& decoder);
  // `lower_end` is where the stripe ends in the layer below.
  Status DecodeDifferential(Budget& budget, const JbigLayer& lower,
                            uint32_t lower_end, const PredictionTable* table,
                            QmDecoder& decoder);
  // Repeats the pixels of a layer that lies `steps` below.
  Status Enlarge(Budget& budget, const JbigLayer& source, uint32_t steps);

  Bytes AcceptRow() { return Row(row_count_++); }

 private:
  size_t RowStart(uint32_t y) const { return y % kept_rows_ * stride_; }
  std::span<uint8_t> NextRow();
  Bytes RowAbove(uint32_t distance) const;
  JbigRow NextRowAndNeighbors();

  const JbigHeader* header_ = nullptr;
  uint32_t width_ = 0;
  size_t stride_ = 0;
  uint32_t kept_rows_ = 0;
  Buffer<uint8_t> rows_;
  uint32_t row_count_ = 0;
  // Rows above this one count as blank.
  uint32_t first_visible_row_ = 0;

  AdaptivePixel adaptive_;
  bool typical_ = false;  // The inverse of LNTP.
  JbigStatistics statistics_ = {};
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_LAYER_H_
