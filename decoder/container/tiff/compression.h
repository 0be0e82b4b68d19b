// The values of the Compression tag.

#ifndef DECODER_CONTAINER_TIFF_COMPRESSION_H_
#define DECODER_CONTAINER_TIFF_COMPRESSION_H_

#include <cstdint>
#include <string_view>

#include "decoder/base/result.h"

namespace sluice::tiff {

inline constexpr uint64_t kNoCompression = 1;
inline constexpr uint64_t kOldStyleJpeg = 6;
inline constexpr uint64_t kJpeg = 7;

std::string_view CompressionName(uint64_t compression);

// Refuses all but JPEG, by name.
Status RequireJpeg(uint64_t compression, uint64_t offset);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_COMPRESSION_H_
