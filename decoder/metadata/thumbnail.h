// A thumbnail of a JFIF or Exif segment.

#ifndef DECODER_METADATA_THUMBNAIL_H_
#define DECODER_METADATA_THUMBNAIL_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"

namespace sluice {

inline constexpr uint64_t kRgbPixelSize = 3;
inline constexpr uint64_t kPaletteSize = 256 * kRgbPixelSize;

struct Thumbnail {
  enum class Kind : uint8_t {
    kJpeg,
    kRgb,      // Three bytes a pixel.
    kPalette,  // kPaletteSize bytes of RGB, then one byte a pixel.
    // TIFF 6.0 section 21: units of Y samples, row by row, then one Cb and Cr.
    kYCbCr,
  };

  Kind kind = Kind::kJpeg;
  // Zero for kJpeg. Otherwise not zero, and `data` holds exactly so many
  // pixels.
  uint32_t width = 0;
  uint32_t height = 0;
  ByteReader data = {};
  // For kYCbCr: the pixels that share their chroma.
  uint32_t unit_width = 1;
  uint32_t unit_height = 1;
};

}  // namespace sluice

#endif  // DECODER_METADATA_THUMBNAIL_H_
