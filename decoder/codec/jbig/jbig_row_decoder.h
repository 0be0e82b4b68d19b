// Decodes the pixels of one JBIG row from their contexts (T.82 6.7).

#ifndef DECODER_CODEC_JBIG_JBIG_ROW_DECODER_H_
#define DECODER_CODEC_JBIG_JBIG_ROW_DECODER_H_

#include <array>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/codec/jbig/jbig_prediction_table.h"
#include "decoder/entropy/qm_decoder.h"

namespace sluice::bilevel {

using JbigStatistics = std::array<QmContext, 4096>;

// The contexts that the flags of typical prediction share with pixels.
inline constexpr uint32_t kThreeLineFlagContext = 0x0E5;
inline constexpr uint32_t kTwoLineFlagContext = 0x195;
inline constexpr uint32_t kDifferentialFlagContext = 0xC3F;

// Where the adaptive pixel of the template lies. Both zero: in its usual place.
struct AdaptivePixel {
  bool moved() const { return left != 0 || up != 0; }

  int8_t left = 0;
  uint8_t up = 0;
};

// All rows are packed and padded with zeros; an empty one is blank.
struct JbigRow {
  uint32_t width;
  std::span<uint8_t> pixels;
  Bytes above;
  Bytes two_above;
  AdaptivePixel adaptive;
  // The row of the adaptive pixel, if that is not this one.
  Bytes adaptive_row;
};

// What a row of a differential layer knows of the layer below.
struct LowerRows {
  Bytes above;
  Bytes level;
  Bytes below;
  // Whether this is the second of the two rows that `level` stands for.
  bool second_row;
  // Whether a pixel amid nine equal lower pixels is known to equal them.
  bool typical;
  // Null without deterministic prediction.
  const PredictionTable* table;
};

// Each returns how many pixels it took one by one, and not a byte at a time.
uint64_t DecodeLowestRow(const JbigRow& row, bool two_line_template,
                         JbigStatistics& statistics, QmDecoder& decoder);

uint64_t DecodeDifferentialRow(const JbigRow& row, const LowerRows& lower,
                               JbigStatistics& statistics, QmDecoder& decoder);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_ROW_DECODER_H_
