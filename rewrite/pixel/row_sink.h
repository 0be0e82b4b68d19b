// The link between two stages that pixels pass through.

#ifndef REWRITE_PIXEL_ROW_SINK_H_
#define REWRITE_PIXEL_ROW_SINK_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/base/result.h"
#include "decoder/output/pixel_layout.h"

namespace sluice::rewrite {

// Takes the rows of a picture from the top, in a layout that was agreed before.
class RowSink {
 public:
  virtual ~RowSink() = default;

  // `row` is valid during the call.
  virtual Status AddRow(Bytes row) = 0;
};

// The functions below serve samples of 8 bits, and of 16 in the machine's
// order.

constexpr float LargestSample(PixelLayout layout) {
  return layout.sample_bytes == 1 ? 255 : 65535;
}

inline uint16_t SampleAt(Bytes row, PixelLayout layout, size_t index) {
  if (layout.sample_bytes == 1) return row[index];
  return std::bit_cast<uint16_t>(
      std::array{row[2 * index], row[2 * index + 1]});
}

// Rounds `value`, and clamps it to the range of a sample.
inline void SetSample(std::span<uint8_t> row, PixelLayout layout, size_t index,
                      float value) {
  const auto sample = static_cast<uint16_t>(
      std::clamp(value + 0.5F, 0.0F, LargestSample(layout)));
  if (layout.sample_bytes == 1) {
    row[index] = static_cast<uint8_t>(sample);
  } else {
    CopyTo(std::bit_cast<std::array<uint8_t, 2>>(sample),
           row.subspan(2 * index));
  }
}

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_ROW_SINK_H_
