// The sink's answer to a header: what it wants, and where.

#ifndef SLUICE_REQUEST_H_
#define SLUICE_REQUEST_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "sluice/image_info.h"

namespace sluice {

enum class Want : uint8_t {
  kNothing,       // A probe: the decode ends here, successfully.
  kMetadata,      // Walk the rest of the file, skipping the coded data.
  kValidation,    // Decode the coded data and report faults; make no pixels.
  kPixels,        // Sink::OnRows.
  kPlanes,        // Sink::OnPlaneRows: as stored, with no upsampling.
  kCoefficients,  // Sink::OnCoefficients.
};

// 16-bit samples are in the machine's byte order. Alpha is straight, and opaque
// when the file has none.
enum class PixelFormat : uint8_t {
  kGray8,
  kRgb8,
  kRgba8,
  kBgra8,
  kGray16,
  kRgb16,
  kRgba16,
  // Zero is no ink. Only for CMYK and YCCK pictures.
  kCmyk8,
  kCmyk16,
  // Every component, upsampled and interleaved, with no colour conversion.
  kStored8,
  kStored16,
  // Eight pixels a byte, first in the top bit, one is black. Only for pictures
  // of one 1-bit component, at full scale.
  kBilevel,
};

enum class Scale : uint8_t { kFull = 1, kHalf = 2, kQuarter = 4, kEighth = 8 };

struct Region {
  uint32_t x = 0;
  uint32_t y = 0;
  uint32_t width = 0;
  uint32_t height = 0;

  friend bool operator==(const Region&, const Region&) = default;
};

struct Request {
  Want want = Want::kPixels;
  PixelFormat format = PixelFormat::kRgba8;

  // Samples are stretched to the format's range (255 or 65535). With this set,
  // those that fit keep their stored range, 0 to 2^precision - 1.
  bool keep_range = false;

  Scale scale = Scale::kFull;

  // Where pixels go. Empty: the sink borrows rows from the decoder. Otherwise
  // it must stay valid until the decode ends.
  std::span<uint8_t> buffer = {};
  // Bytes from one row of `buffer` to the next; zero packs them tightly.
  size_t stride = 0;

  // Writes the picture into `buffer` upright. Needs a buffer, and a known
  // height.
  bool orient = false;

  // Only this part of the picture, measured after scaling and before
  // orientation; rows are then numbered from its top. It is clipped to the
  // picture, and must overlap it. For Want::kPixels only.
  std::optional<Region> region = std::nullopt;
};

struct Size {
  uint32_t width = 0;
  uint32_t height = 0;

  friend bool operator==(const Size&, const Size&) = default;
};

// The size of the pixels that `request` yields.
Size OutputSize(const ImageInfo& info, const Request& request);

// The bytes that one of those rows takes.
uint64_t OutputRowBytes(const ImageInfo& info, const Request& request);

}  // namespace sluice

#endif  // SLUICE_REQUEST_H_
