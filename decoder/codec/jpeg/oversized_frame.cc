#include "decoder/codec/jpeg/oversized_frame.h"

#include <algorithm>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

bool StandsFor(uint32_t field, uint32_t side) {
  constexpr uint32_t kLargestField = 65535;
  return field == 0 || field == (side & kLargestField) ||
         field == std::min(side, kLargestField);
}

}  // namespace

bool IsOversized(Size declared) {
  // Past the largest side that libjpeg writes, either field may be zero.
  constexpr uint32_t kLargestOrdinarySide = 65500;
  // Up to here, positions in samples and coefficients still fit in 32 bits.
  constexpr uint32_t kLargestSide = uint32_t{1} << 22;
  const uint32_t side = std::max(declared.width, declared.height);
  return side > kLargestOrdinarySide && side <= kLargestSide;
}

Result<bool> TakeDeclaredSize(Size declared, bool single_scan,
                              FrameHeader& frame) {
  if (IsOversized(declared) && single_scan && frame.is_dct() &&
      StandsFor(frame.width, declared.width) &&
      StandsFor(frame.height, declared.height)) {
    // The largest legal height is read as zero.
    const bool right =
        frame.width == declared.width &&
        (frame.height == declared.height || declared.height == kLargestHeight);
    frame.width = declared.width;
    frame.height = declared.height;
    return !right;
  }
  if (frame.width != 0) return false;
  return Invalid(Code::kBadFrameHeader,
                 frame.marker_offset + kSegmentHeaderSize + 3,
                 {"the frame's width is zero"});
}

}  // namespace sluice::jpeg
