// The values of the Compression tag.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_COMPRESSION_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_COMPRESSION_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/codec/codec.h"
#include "decoder/container/tiff/directory/refusal.h"

namespace sluice::tiff {

inline constexpr uint64_t kNoCompression = 1;
inline constexpr uint64_t kOldStyleJpeg = 6;
inline constexpr uint64_t kJpeg = 7;

std::string_view CompressionName(uint64_t compression);

// Returns nothing for a scheme that Sluice does not read.
inline std::optional<CodecId> CodecOf(uint64_t compression) {
  if (compression != kJpeg && compression != kOldStyleJpeg) return std::nullopt;
  return CodecId::kJpeg;
}

// Refuses a scheme other than JPEG by its name.
RefusalTexts RefuseCompression(uint64_t compression);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_COMPRESSION_H_
