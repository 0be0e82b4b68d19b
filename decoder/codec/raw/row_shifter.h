// Component registration for uncompressed data, where nothing is subsampled.

#ifndef DECODER_CODEC_RAW_ROW_SHIFTER_H_
#define DECODER_CODEC_RAW_ROW_SHIFTER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/output/row_upsampler.h"

namespace sluice::raw {

// Resamples one component at the centers of the pixels. Its samples lie right
// of and below them, so a row needs only rows that have already come.
template <typename Sample>
class RowShifter {
 public:
  Status Init(Context& context, uint32_t width, Siting siting) {
    if (siting.right == 0 && siting.down == 0) return Ok();
    width_ = width;
    rows_kept_ = (siting.down + 1U) / 2 + 1;
    SLUICE_RETURN_IF_ERROR(recent_.AllocateUninitialized(
        context.budget(), CheckedSize(width) * rows_kept_));
    return resampler_.Init(context, {.plane_width = width,
                                     .output_width = width,
                                     .across = {},
                                     .down = {},
                                     .siting = siting});
  }

  uint64_t WorkPerRow() const {
    return width_ == 0 ? 0 : resampler_.WorkPerRow();
  }

  // Replaces row `y`. Does nothing without a shift.
  void Shift(uint32_t y, std::span<Sample> row) {
    if (width_ == 0) return;
    CopyTo(row, Kept(y));
    const SourceRows sources = resampler_.SourcesOf(y, y + 1);
    CopyTo(resampler_.Upsample(y, Kept(sources.near), Kept(sources.far)), row);
  }

 private:
  std::span<Sample> Kept(uint32_t y) {
    return recent_.span().subspan(y % rows_kept_ * width_, width_);
  }

  size_t width_ = 0;
  uint32_t rows_kept_ = 1;
  Buffer<Sample> recent_;
  RowUpsampler<Sample> resampler_;
};

}  // namespace sluice::raw

#endif  // DECODER_CODEC_RAW_ROW_SHIFTER_H_
