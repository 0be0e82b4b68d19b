// How the pixels of a request lie in memory, and which requests can be served.

#ifndef DECODER_OUTPUT_PIXEL_LAYOUT_H_
#define DECODER_OUTPUT_PIXEL_LAYOUT_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/result.h"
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

constexpr bool IsBilevel(const ImageInfo& info) {
  return info.component_count == 1 && info.precision == 1;
}

// Returns a length of the stored picture after scaling.
uint32_t Scaled(uint32_t length, Scale scale);

// Returns the part of a picture of that stored size that `request` asks for,
// after scaling. A stored height of zero does not clip it.
Region ClippedRegion(Size stored, const Request& request);

// Refuses what makes no sense or does not suit the picture. The size of the
// buffer is not looked at.
Status CheckRequest(const ImageInfo& info, const Request& request,
                    bool codec_scales, uint64_t offset);

}  // namespace sluice

#endif  // DECODER_OUTPUT_PIXEL_LAYOUT_H_
