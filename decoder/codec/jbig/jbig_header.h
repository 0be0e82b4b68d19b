// The bi-level image header of T.82 6.2.

#ifndef DECODER_CODEC_JBIG_JBIG_HEADER_H_
#define DECODER_CODEC_JBIG_JBIG_HEADER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/checked_size.h"
#include "decoder/base/context.h"

namespace sluice::bilevel {

struct JbigHeader {
  static constexpr size_t kSize = 20;
  static constexpr size_t kWidthOffset = 4;
  static constexpr size_t kHeightOffset = 8;

  // A stripe covers the same part of the picture in every layer.
  uint64_t StripeRows(uint32_t layer) const {
    return uint64_t{lowest_stripe_rows} << layer;
  }
  uint64_t StripeCount(uint32_t rows) const {
    return CeilDiv(uint64_t{rows}, StripeRows(top_layer));
  }

  // A width or height, halved for each layer below the top.
  uint32_t SizeInLayer(uint32_t size, uint32_t layer) const {
    return CeilDiv(size, uint32_t{1} << (top_layer - layer));
  }

  uint32_t top_layer = 0;           // D
  uint32_t width = 0;               // XD
  uint32_t height = 0;              // YD
  uint32_t lowest_stripe_rows = 0;  // L0
  uint8_t max_move_across = 0;      // MX
  uint8_t max_move_up = 0;          // MY

  bool high_to_low = false;       // HITOLO
  bool stripe_by_stripe = false;  // SEQ

  bool two_line_template = false;     // LRLTWO
  bool variable_height = false;       // VLENGTH
  bool typical_differential = false;  // TPDON
  bool typical_lowest = false;        // TPBON
  bool deterministic = false;         // DPON
  bool table_follows = false;         // DPON and DPPRIV, without DPLAST

  bool follows_t85 = true;
};

// `bytes` holds JbigHeader::kSize bytes.
Result<JbigHeader> ParseJbigHeader(Context& context, ByteReader bytes);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_HEADER_H_
