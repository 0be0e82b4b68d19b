// How the pixels of a request lie in memory.

#ifndef DECODER_OUTPUT_PIXEL_LAYOUT_H_
#define DECODER_OUTPUT_PIXEL_LAYOUT_H_

#include <cstddef>
#include <cstdint>

#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice {

struct PixelLayout {
  bool packed_bits() const { return sample_bytes == 0; }
  size_t pixel_bytes() const { return channels * sample_bytes; }
  uint64_t RowBytes(uint32_t width) const {
    return packed_bits() ? (uint64_t{width} + 7) / 8
                         : uint64_t{width} * pixel_bytes();
  }

  size_t channels = 1;
  // This is zero if a byte holds eight pixels.
  size_t sample_bytes = 1;
};

PixelLayout LayoutOf(const ImageInfo& info, PixelFormat format);

constexpr bool IsStored(PixelFormat format) {
  return format == PixelFormat::kStored8 || format == PixelFormat::kStored16;
}

constexpr bool IsCmyk(PixelFormat format) {
  return format == PixelFormat::kCmyk8 || format == PixelFormat::kCmyk16;
}

// Returns the format in which pixels are converted and averaged.
constexpr PixelFormat UnpackedFormat(PixelFormat format) {
  return format == PixelFormat::kRgb565 ? PixelFormat::kRgb8 : format;
}

constexpr bool IsBilevel(const ImageInfo& info) {
  return info.component_count == 1 && info.precision == 1;
}

// Returns a length of the stored picture after scaling.
uint32_t Scaled(uint32_t length, Scale scale);

// Returns the stored row or column in which a scaled one begins. That is also
// the greatest length that scales to `index`.
uint32_t Unscaled(uint32_t index, Scale scale);

// Returns the least stored length that scales to `length`.
uint32_t LeastUnscaled(uint32_t length, Scale scale);

// Returns the part of a picture of that stored size that `request` asks for,
// after scaling. A stored height of zero does not clip it.
Region ClippedRegion(Size stored, const Request& request);

}  // namespace sluice

#endif  // DECODER_OUTPUT_PIXEL_LAYOUT_H_
