// Each pixel is one arithmetic decision, whose context is a number made of
// nearby pixels that are already known. For the pixel "?" of the lowest layer,
// these are the bits of the context; the adaptive pixel, which ATMOVE can take
// from elsewhere, is bit 2 or bit 4:
//
//   three lines:    9 8 7        two lines:
//                 6 5 4 3 2                     9 8 7 6 5 4
//                 1 0 ?                       3 2 1 0 ?
//
// A differential layer also looks at four pixels of the layer below, and skips
// the pixels that typical or deterministic prediction gives. Rows pass through
// shift registers, so a context is a few shifts and masks. Where a whole byte
// is blank or typical, its eight pixels are taken at once.

#include "decoder/codec/jbig/jbig_row_decoder.h"

#include <algorithm>
#include <cstddef>

#include "decoder/codec/bilevel/packed_bits.h"

namespace sluice::bilevel {
namespace {

// The eight pixels from `column` on, which may lie outside the row. In the row
// 0F A0, column 4 gives 0x0FA0 >> 4 & 0xFF = 0xFA.
uint32_t EightPixels(Bytes row, int64_t column) {
  const auto index = static_cast<size_t>(column >> 3);
  const uint32_t pair = ByteAt(row, index) << 8 | ByteAt(row, index + 1);
  return pair >> (8 - (column & 7)) & 0xFF;
}

// The pixels around the one being decoded, in shift registers that are topped
// up once for each byte of the row.
template <bool kMoved>
class Neighbors {
 public:
  explicit Neighbors(const JbigRow& row)
      : row_(row),
        above_(ByteAt(row.above, 0) << 8),
        two_above_(ByteAt(row.two_above, 0) << 8) {
    // Less than a byte to the left, the adaptive pixel is not yet stored.
    const AdaptivePixel at = row.adaptive;
    if (kMoved && at.up == 0 && at.left < 8) near_mask_ = 1U << (at.left - 1);
  }

  // Returns the number of pixels in that byte.
  uint32_t BeginByte(size_t index) {
    above_ |= ByteAt(row_.above, index + 1);
    two_above_ |= ByteAt(row_.two_above, index + 1);
    const auto column = static_cast<uint32_t>(index * 8);
    if (kMoved && near_mask_ == 0) {
      adaptive_ = EightPixels(
          row_.adaptive.up == 0 ? row_.pixels.first(index) : row_.adaptive_row,
          int64_t{column} - row_.adaptive.left);
    }
    return std::min(row_.width - column, 8U);
  }

  // Moves on by `count` pixels, whose values are the low bits of `pixels`.
  void Advance(uint32_t pixels, uint32_t count = 1) {
    left_ = left_ << count | pixels;
    above_ <<= count;
    two_above_ <<= count;
    adaptive_ <<= count;
  }

  void EndByte(size_t index, uint32_t count) {
    row_.pixels[index] = static_cast<uint8_t>(left_ << (8 - count));
  }

  // `count` pixels of a row, the last of them `reach` to the right of this one.
  uint32_t Above(int count, int reach) const {
    return Cut(above_, count, reach);
  }
  uint32_t TwoAbove(int count, int reach) const {
    return Cut(two_above_, count, reach);
  }
  uint32_t Left(int count) const { return left_ & ((1U << count) - 1); }

  // Puts the adaptive pixel, if it has moved, in its `place` in a context.
  uint32_t Adapt(uint32_t context, uint32_t place) const {
    if (!kMoved) return context;
    const bool set = ((adaptive_ & 0x80) | (left_ & near_mask_)) != 0;
    return (context & ~place) | (set ? place : 0);
  }

  // At the start of a byte: whether its pixels all have the lowest layer's
  // context 0, for as long as they are zero themselves.
  bool blank() const {
    return (Above(13, 9) | TwoAbove(10, 8) | Left(kMoved ? 8 : 4) |
            adaptive_) == 0;
  }

 private:
  // The current column is bit 15, and columns to its right are lower bits. A
  // count of 5 and a reach of 2 take bits 17 to 13: columns x - 2 to x + 2.
  static uint32_t Cut(uint32_t window, int count, int reach) {
    return window >> (15 - reach) & ((1U << count) - 1);
  }

  JbigRow row_;
  uint32_t above_;
  uint32_t two_above_;
  uint32_t left_ = 0;
  uint32_t adaptive_ = 0;  // That of the current column is bit 7.
  uint32_t near_mask_ = 0;
};

template <bool kTwoLine, bool kMoved>
uint32_t LowestContext(const Neighbors<kMoved>& near) {
  if (kTwoLine) return near.Adapt(near.Above(6, 2) << 4 | near.Left(4), 1 << 4);
  return near.Adapt(
      near.TwoAbove(3, 1) << 7 | near.Above(5, 2) << 2 | near.Left(2), 1 << 2);
}

// The row loops work on a copy of the decoder, which stays in registers.
template <bool kTwoLine, bool kMoved>
[[gnu::flatten]] uint64_t DecodeLowest(const JbigRow& row,
                                       JbigStatistics& statistics,
                                       QmDecoder& shared_decoder) {
  QmDecoder decoder = shared_decoder;
  Neighbors<kMoved> near(row);
  const size_t size = row.pixels.size();
  uint64_t single_pixels = 0;
  for (size_t index = 0; index < size; ++index) {
    const uint32_t count = near.BeginByte(index);
    if (near.blank() && statistics[0].likely() == 0 &&
        decoder.SkipLikely(statistics[0], count)) {
      near.Advance(0, count);
    } else {
      single_pixels += count;
      for (uint32_t i = 0; i < count; ++i) {
        near.Advance(
            decoder.DecodeSkewed(statistics[LowestContext<kTwoLine>(near)]));
      }
    }
    near.EndByte(index, count);
  }
  shared_decoder = decoder;
  return single_pixels;
}

// The three rows of the layer below, over one byte of the row being decoded.
class LowerNeighbors {
 public:
  LowerNeighbors(const LowerRows& rows, size_t index)
      : above_(Load(rows.above, index)),
        level_(Load(rows.level, index)),
        below_(Load(rows.below, index)) {}

  void Advance() {
    above_ <<= 1;
    level_ <<= 1;
    below_ <<= 1;
  }

  uint32_t center() const { return level_ >> 6 & 1; }

  // Whether the pixels around the next `count` are all alike.
  bool Uniform(int count) const {
    // A count of 1 gives 11100000: the current column and its two neighbors.
    const uint32_t mask = 0xFF & ~(0xFFU >> (count + 2));
    return ((above_ | level_ | below_) & mask) == 0 ||
           (above_ & level_ & below_ & mask) == mask;
  }

  // The four that are nearest to a pixel in a column of that parity.
  uint32_t ForContext(uint32_t odd) const {
    return (below_ >> (6 - odd) & 3) << 2 | (level_ >> (6 - odd) & 3);
  }

  // Reference pixels 0 to 3 of deterministic prediction.
  uint32_t ForPrediction() const {
    return (above_ >> 6 & 3) << 2 | (level_ >> 6 & 3);
  }

 private:
  // The current column is bit 6.
  static uint32_t Load(Bytes row, size_t index) {
    return EightPixels(row, static_cast<int64_t>(index) * 4 - 1);
  }

  uint32_t above_;
  uint32_t level_;
  uint32_t below_;
};

// The reference pixels of this layer are those already known in the three
// columns and three rows that end with the current two-by-two block.
template <int kOdd, bool kMoved>
uint32_t Predict(const LowerRows& rows, const LowerNeighbors& lower,
                 const Neighbors<kMoved>& near) {
  if (rows.table == nullptr) return PredictionTable::kUnpredictable;
  uint32_t pixels = lower.ForPrediction();
  if (rows.second_row) pixels = pixels << 3 | near.TwoAbove(3, 1 - kOdd);
  pixels = pixels << 3 | near.Above(3, 1 - kOdd);
  pixels = pixels << (1 + kOdd) | near.Left(1 + kOdd);
  return rows.table->Predict((rows.second_row ? 2 : 0) + kOdd, pixels);
}

template <int kOdd, bool kMoved>
void DecodeDifferentialPixel(const LowerRows& rows, const LowerNeighbors& lower,
                             Neighbors<kMoved>& near,
                             JbigStatistics& statistics, QmDecoder& decoder) {
  uint32_t pixel = Predict<kOdd>(rows, lower, near);
  if (pixel == PredictionTable::kUnpredictable) {
    const uint32_t phase = (rows.second_row ? 2 : 0) + kOdd;
    const uint32_t context = phase << 10 | lower.ForContext(kOdd) << 6 |
                             near.TwoAbove(1, 0) << 5 | near.Above(3, 1) << 2 |
                             near.Left(2);
    pixel = decoder.DecodeSkewed(statistics[near.Adapt(context, 1 << 4)]);
  }
  near.Advance(pixel);
}

template <bool kMoved>
[[gnu::flatten]] uint64_t DecodeDifferential(const JbigRow& row,
                                             const LowerRows rows,
                                             JbigStatistics& statistics,
                                             QmDecoder& shared_decoder) {
  QmDecoder decoder = shared_decoder;
  Neighbors<kMoved> near(row);
  const size_t size = row.pixels.size();
  uint64_t single_pixels = 0;
  for (size_t index = 0; index < size; ++index) {
    const uint32_t count = near.BeginByte(index);
    LowerNeighbors lower(rows, index);
    if (rows.typical && lower.Uniform(4)) {
      // This repeats the center pixel: (1 << 8) - 1 is eight ones, and 0 stays
      // 0.
      near.Advance((lower.center() << count) - lower.center(), count);
    } else {
      single_pixels += count;
      for (uint32_t i = 0; i < count; i += 2, lower.Advance()) {
        const uint32_t pair = std::min(count - i, 2U);
        if (rows.typical && lower.Uniform(1)) {
          near.Advance((lower.center() << pair) - lower.center(), pair);
          continue;
        }
        DecodeDifferentialPixel<0>(rows, lower, near, statistics, decoder);
        if (pair == 1) break;
        DecodeDifferentialPixel<1>(rows, lower, near, statistics, decoder);
      }
    }
    near.EndByte(index, count);
  }
  shared_decoder = decoder;
  return single_pixels;
}

}  // namespace

uint64_t DecodeLowestRow(const JbigRow& row, bool two_line_template,
                         JbigStatistics& statistics, QmDecoder& decoder) {
  const bool moved = row.adaptive.moved();
  const auto decode =
      two_line_template
          ? (moved ? DecodeLowest<true, true> : DecodeLowest<true, false>)
          : (moved ? DecodeLowest<false, true> : DecodeLowest<false, false>);
  return decode(row, statistics, decoder);
}

uint64_t DecodeDifferentialRow(const JbigRow& row, const LowerRows& lower,
                               JbigStatistics& statistics, QmDecoder& decoder) {
  const auto decode = row.adaptive.moved() ? DecodeDifferential<true>
                                           : DecodeDifferential<false>;
  return decode(row, lower, statistics, decoder);
}

}  // namespace sluice::bilevel
