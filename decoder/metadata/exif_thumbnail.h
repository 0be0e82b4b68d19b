// CIPA DC-008 4.5.8: the thumbnail that Exif's second directory describes.

#ifndef DECODER_METADATA_EXIF_THUMBNAIL_H_
#define DECODER_METADATA_EXIF_THUMBNAIL_H_

#include <cstdint>
#include <optional>

#include "decoder/metadata/tag_directory.h"
#include "decoder/metadata/thumbnail.h"

namespace sluice {

struct ExifThumbnail {
  // How the directory agrees with the data.
  enum class Fit : uint8_t {
    kExact,
    kLengthTooLarge,  // A JPEG stream is whole, but said to run past the data.
    kMisplaced,
  };

  // Nothing if there is none, or none in a form that Exif allows.
  std::optional<Thumbnail> thumbnail = std::nullopt;
  Fit fit = Fit::kExact;
  uint64_t offset = 0;
};

ExifThumbnail FindExifThumbnail(const TagHeader& header,
                                TagDirectory directory);

}  // namespace sluice

#endif  // DECODER_METADATA_EXIF_THUMBNAIL_H_
