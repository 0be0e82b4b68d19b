// Deterministic prediction (T.82 6.6): the pixels of a differential layer that
// follow from the way the layer below was made, and so are not coded.

#ifndef DECODER_CODEC_JBIG_JBIG_PREDICTION_TABLE_H_
#define DECODER_CODEC_JBIG_JBIG_PREDICTION_TABLE_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/bytes.h"

namespace sluice::bilevel {

class PredictionTable {
 public:
  static constexpr size_t kPackedSize = 1728;
  static constexpr uint8_t kUnpredictable = 2;

  // The table that suits the standard's own resolution reduction.
  void LoadDefault();

  // Reads a table in the form it has in a file. False if it holds the undefined
  // value 3, which is taken as kUnpredictable.
  bool Load(Bytes packed);

  // 0, 1 or kUnpredictable. `phase` is twice the row's parity plus the
  // column's. `pixels` holds the reference pixels, pixel 0 in the highest bit.
  uint8_t Predict(uint32_t phase, uint32_t pixels) const {
    return entries_[kPhaseStarts[phase] + pixels];
  }

 private:
  // The phases have 8, 9, 11 and 12 reference pixels.
  static constexpr std::array<uint32_t, 5> kPhaseStarts = {0, 256, 768, 2816,
                                                           6912};

  std::array<uint8_t, kPhaseStarts.back()> entries_ = {};
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_PREDICTION_TABLE_H_
