#include "decoder/output/row_averager.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace sluice {

Status RowAverager::Init(Budget& budget, PixelLayout layout, uint32_t width,
                         Scale scale) {
  layout_ = layout;
  width_ = width;
  factor_ = static_cast<uint32_t>(scale);
  return column_sums_.Allocate(budget, CheckedSize(width) * layout.channels);
}

template <typename Sample>
void RowAverager::AddAs(Bytes row) {
  const std::span<uint32_t> sums = column_sums_.span();
  std::array<Sample, 1> sample = {};
  for (size_t i = 0; i < sums.size(); ++i) {
    CopyTo(row.subspan(i * sizeof(Sample), sizeof(Sample)),
           AsWritableBytes(std::span(sample)));
    sums[i] += sample[0];
  }
}

template <typename Sample>
void RowAverager::TakeAs(std::span<uint8_t> out) {
  const size_t channels = layout_.channels;
  for (size_t x = 0; x < width_; x += factor_) {
    const auto columns =
        static_cast<uint32_t>(std::min<size_t>(factor_, width_ - x));
    const uint32_t area = columns * rows_;
    for (size_t c = 0; c < channels; ++c) {
      uint32_t sum = area / 2;
      for (size_t i = x; i < x + columns; ++i)
        sum += column_sums_[i * channels + c];
      const std::array<Sample, 1> mean = {static_cast<Sample>(sum / area)};
      CopyTo(AsBytes(std::span(mean)), out);
      out = out.subspan(sizeof(Sample));
    }
  }
}

void RowAverager::Add(Bytes row) {
  if (layout_.sample_bytes == 1) {
    AddAs<uint8_t>(row);
  } else {
    AddAs<uint16_t>(row);
  }
  ++rows_;
}

void RowAverager::Take(std::span<uint8_t> out) {
  if (layout_.sample_bytes == 1) {
    TakeAs<uint8_t>(out);
  } else {
    TakeAs<uint16_t>(out);
  }
  std::ranges::fill(column_sums_, 0);
  rows_ = 0;
}

}  // namespace sluice
