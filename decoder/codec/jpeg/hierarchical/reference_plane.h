// One component of a hierarchical picture, as far as it has been refined.

#ifndef DECODER_CODEC_JPEG_HIERARCHICAL_REFERENCE_PLANE_H_
#define DECODER_CODEC_JPEG_HIERARCHICAL_REFERENCE_PLANE_H_

#include <algorithm>
#include <cstdint>
#include <span>

#include "decoder/codec/jpeg/hierarchy.h"
#include "decoder/codec/jpeg/lazy_rows.h"

namespace sluice::jpeg {

class ReferencePlane {
 public:
  // The height is zero if not known.
  void Init(Size size, size_t components) {
    rows_.Init(size.width, size.height, components);
  }

  uint32_t width() const { return static_cast<uint32_t>(rows_.row_size()); }
  uint32_t height() const { return rows_.row_count(); }

  Result<std::span<uint16_t>> AddRow(Budget& budget) {
    SLUICE_RETURN_IF_ERROR(rows_.GrowTo(budget, height() + 1));
    return rows_.Row(height() - 1);
  }

  // J.1.1.2: row `y` after doubling. A new sample is the mean of its
  // neighbors, rounded down; across comes first, and the last column and row
  // repeat.
  void ExpandRow(Expansion expansion, uint32_t y, std::span<uint16_t> out) {
    const std::span<const uint16_t> upper =
        ClampedRow(expansion.down ? y / 2 : y);
    const std::span<const uint16_t> lower =
        ClampedRow(expansion.down ? (y + 1) / 2 : y);
    const size_t last = upper.size() - 1;
    for (size_t x = 0; x < out.size(); ++x) {
      const size_t left = std::min(expansion.across ? x / 2 : x, last);
      const size_t right = std::min(expansion.across ? (x + 1) / 2 : x, last);
      out[x] = static_cast<uint16_t>(((upper[left] + upper[right]) / 2 +
                                      (lower[left] + lower[right]) / 2) /
                                     2);
    }
  }

  // Row `y` of the plane at `height` rows of out.size() samples, by repetition.
  // Each sample loses `bias`, and is clamped to 0 and `largest`.
  template <typename Sample>
  void StretchRow(uint32_t y, uint32_t height, int32_t bias, int32_t largest,
                  std::span<Sample> out) {
    const std::span<const uint16_t> row =
        ClampedRow(y * rows_.row_count() / height);
    // The step has 32 bits of fraction. From 3 samples to 6 it is 2^31, or a
    // half, which picks samples 0 0 1 1 2 2.
    const uint64_t step = (uint64_t{row.size()} << 32) / out.size();
    for (size_t x = 0; x < out.size(); ++x) {
      const int32_t sample = row[static_cast<size_t>(x * step >> 32)] - bias;
      out[x] = static_cast<Sample>(std::clamp(sample, 0, largest));
    }
  }

 private:
  std::span<const uint16_t> ClampedRow(uint32_t y) {
    return rows_.Row(std::min(y, height() - 1));
  }

  LazyRows<uint16_t> rows_;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_HIERARCHICAL_REFERENCE_PLANE_H_
