#include "decoder/codec/jbig/jbig_layer.h"

#include <algorithm>

#include "decoder/codec/bilevel/packed_bits.h"

namespace sluice::bilevel {
namespace {

// Work per pixel. One coded byte can stand for a quarter of a million of them.
constexpr uint64_t kDecodedPixelWork = 5;
constexpr uint64_t kEnlargedPixelWork = 2;

// Where eight pixels go at once, they cost about what one decoded pixel does.
uint64_t DecodingWork(uint32_t width, uint64_t single_pixels) {
  return kDecodedPixelWork * (single_pixels + (width - single_pixels) / 8);
}

}  // namespace

Status JbigLayer::Allocate(Budget& budget, const JbigHeader& header,
                           uint32_t index, uint32_t height) {
  header_ = &header;
  width_ = header.SizeInLayer(header.width, index);
  stride_ = PackedSize(width_);
  kept_rows_ = header.SizeInLayer(height, index);
  if (index == header.top_layer) {
    const uint32_t reach = std::max<uint32_t>(header.max_move_up, 2);
    kept_rows_ = std::min(kept_rows_, reach + 1);
  }
  return rows_.AllocateUninitialized(budget, CheckedSize(stride_) * kept_rows_);
}

Bytes JbigLayer::Row(uint32_t y) const {
  return rows_.span().subspan(RowStart(y), stride_);
}

void JbigLayer::Reset() {
  first_visible_row_ = row_count_;
  adaptive_ = {};
  typical_ = false;
  statistics_.fill({});
}

// T.82 6.5: a flag says whether the row is as typical as the one before, and a
// typical row equals the one above.
Status JbigLayer::DecodeLowest(Budget& budget, QmDecoder& decoder) {
  const bool two_line = header_->two_line_template;
  if (header_->typical_lowest) {
    const uint32_t context =
        two_line ? kTwoLineFlagContext : kThreeLineFlagContext;
    if (decoder.Decode(statistics_[context]) == 0) typical_ = !typical_;
  }
  if (!typical_) {
    return budget.ChargeWork(
        DecodingWork(width_, DecodeLowestRow(NextRowAndNeighbors(), two_line,
                                             statistics_, decoder)));
  }
  if (const Bytes above = RowAbove(1); above.empty()) {
    std::ranges::fill(NextRow(), 0);
  } else {
    CopyTo(above, NextRow());
  }
  return Ok();
}

// T.82 6.4: one flag serves a pair of rows.
Status JbigLayer::DecodeDifferential(Budget& budget, const JbigLayer& lower,
                                     uint32_t lower_end,
                                     const PredictionTable* table,
                                     QmDecoder& decoder) {
  const bool second_row = row_count_ % 2 != 0;
  if (header_->typical_differential && !second_row) {
    typical_ = decoder.Decode(statistics_[kDifferentialFlagContext]) == 0;
  }
  const uint32_t y = row_count_ / 2;
  const LowerRows lower_rows = {
      .above = y > first_visible_row_ / 2 ? lower.Row(y - 1) : Bytes(),
      .level = lower.Row(y),
      // A stripe never looks into the next: its last row is repeated.
      .below = lower.Row(std::min(y + 1, lower_end - 1)),
      .second_row = second_row,
      .typical = typical_,
      .table = table};
  return budget.ChargeWork(DecodingWork(
      width_, DecodeDifferentialRow(NextRowAndNeighbors(), lower_rows,
                                    statistics_, decoder)));
}

Status JbigLayer::Enlarge(Budget& budget, const JbigLayer& source,
                          uint32_t steps) {
  SLUICE_RETURN_IF_ERROR(budget.ChargeWork(kEnlargedPixelWork * width_));
  const Bytes from = source.Row(row_count_ >> steps);
  const std::span<uint8_t> to = NextRow();
  for (size_t index = 0; index < to.size(); ++index) {
    uint32_t pixels = 0;
    for (size_t i = 0; i < 8; ++i) {
      const size_t x = (index * 8 + i) >> steps;
      pixels = pixels << 1 | (ByteAt(from, x / 8) >> (7 - x % 8) & 1);
    }
    to[index] = static_cast<uint8_t>(pixels);
  }
  return Ok();
}

std::span<uint8_t> JbigLayer::NextRow() {
  return rows_.span().subspan(RowStart(row_count_), stride_);
}

Bytes JbigLayer::RowAbove(uint32_t distance) const {
  if (distance == 0 || distance > row_count_ - first_visible_row_) return {};
  return Row(row_count_ - distance);
}

JbigRow JbigLayer::NextRowAndNeighbors() {
  return {.width = width_,
          .pixels = NextRow(),
          .above = RowAbove(1),
          .two_above = RowAbove(2),
          .adaptive = adaptive_,
          .adaptive_row = RowAbove(adaptive_.up)};
}

}  // namespace sluice::bilevel
