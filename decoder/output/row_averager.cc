#include "decoder/output/row_averager.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <utility>

#include "decoder/base/checked_size.h"

namespace sluice {

Status RowAverager::Init(Budget& budget, PixelLayout layout, uint32_t width,
                         Scale scale, const Region& region) {
  layout_ = layout;
  width_ = width;
  const uint32_t common = std::gcd(Eighths(scale), 8U);
  stored_ticks_ = Eighths(scale) / common;
  scaled_ticks_ = 8 / common;
  region_ = region;
  Rewind();
  return column_sums_.Allocate(budget, CheckedSize(width) * layout.channels);
}

void RowAverager::Rewind() {
  rows_taken_ = 0;
  ticks_to_skip_ = TicksBefore(region_.y);
}

uint32_t RowAverager::TicksBefore(uint32_t scaled_index) const {
  return static_cast<uint32_t>(uint64_t{scaled_index} * scaled_ticks_ %
                               stored_ticks_);
}

template <typename Sample, bool kSplits>
void RowAverager::AccumulateAs(Bytes row, uint32_t ticks) {
  const std::span<uint32_t> sums = column_sums_.span();
  std::array<Sample, 1> sample = {};
  for (size_t i = 0; i < sums.size(); ++i) {
    CopyTo(row.subspan(i * sizeof(Sample), sizeof(Sample)),
           AsWritableBytes(std::span(sample)));
    sums[i] += kSplits ? sample[0] * ticks : sample[0];
  }
}

template <typename Sample, bool kSplits>
void RowAverager::TakeAs(std::span<uint8_t> out) {
  const size_t channels = layout_.channels;
  const std::span<const uint32_t> sums = column_sums_.span();
  const uint32_t stored_ticks = kSplits ? stored_ticks_ : 1;
  const uint32_t scaled_ticks = scaled_ticks_;
  const uint32_t row_ticks = ticks_;
  const size_t width = width_;
  // The scaled pixel begins `head` ticks into column `first`, and ends `tail`
  // ticks before column `end`.
  size_t first = 0;
  uint32_t head = kSplits ? TicksBefore(region_.x) : 0;
  for (uint32_t left = region_.width; left > 0; --left) {
    const uint32_t reach = head + scaled_ticks;
    const size_t end =
        std::min<size_t>(first + CeilDiv(reach, stored_ticks), width);
    const uint32_t spanned = static_cast<uint32_t>(end - first) * stored_ticks;
    const uint32_t tail = kSplits ? spanned - std::min(spanned, reach) : 0;
    const uint32_t area = (spanned - head - tail) * row_ticks;
    for (size_t c = 0; c < channels; ++c) {
      uint32_t sum = 0;
      for (size_t i = first; i < end; ++i) sum += sums[i * channels + c];
      sum *= stored_ticks;
      if (head + tail != 0) {
        sum -= head * sums[first * channels + c] +
               tail * sums[(end - 1) * channels + c];
      }
      const std::array<Sample, 1> mean = {
          static_cast<Sample>((sum + area / 2) / area)};
      CopyTo(AsBytes(std::span(mean)), out);
      out = out.subspan(sizeof(Sample));
    }
    first = tail == 0 ? end : end - 1;
    head = tail == 0 ? 0 : stored_ticks - tail;
  }
}

void RowAverager::Accumulate(Bytes row, uint32_t ticks) {
  if (layout_.sample_bytes == 1) {
    ticks == 1 ? AccumulateAs<uint8_t, false>(row, ticks)
               : AccumulateAs<uint8_t, true>(row, ticks);
  } else {
    ticks == 1 ? AccumulateAs<uint16_t, false>(row, ticks)
               : AccumulateAs<uint16_t, true>(row, ticks);
  }
  ticks_ += ticks;
}

void RowAverager::Add(Bytes row) {
  const uint32_t offered = stored_ticks_ - std::exchange(ticks_to_skip_, 0);
  const uint32_t used = std::min(offered, scaled_ticks_ - ticks_);
  Accumulate(row, used);
  ticks_left_over_ = offered - used;
  last_row_ = row;
}

void RowAverager::Take(std::span<uint8_t> out) {
  if (layout_.sample_bytes == 1) {
    stored_ticks_ == 1 ? TakeAs<uint8_t, false>(out)
                       : TakeAs<uint8_t, true>(out);
  } else {
    stored_ticks_ == 1 ? TakeAs<uint16_t, false>(out)
                       : TakeAs<uint16_t, true>(out);
  }
  std::ranges::fill(column_sums_, 0);
  ticks_ = 0;
  const uint32_t left_over = std::exchange(ticks_left_over_, 0);
  if (++rows_taken_ < region_.height && left_over != 0)
    Accumulate(last_row_, left_over);
}

}  // namespace sluice
