// The geometry of turning a picture upright.
//
// Each of Exif's eight orientations is three choices: whether the stored
// columns are taken in reverse, whether the stored rows are, and whether the
// axes then swap. Turning clockwise, for example, reverses the rows and swaps:
//
//   a b c      d e f      d a
//   d e f  ->  a b c  ->  e b
//                         f c

#ifndef DECODER_OUTPUT_ORIENTATION_H_
#define DECODER_OUTPUT_ORIENTATION_H_

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice {

constexpr bool ReversesColumns(Orientation orientation) {
  return orientation == Orientation::kMirror ||
         orientation == Orientation::kRotate180 ||
         orientation == Orientation::kTransverse ||
         orientation == Orientation::kRotate270;
}

constexpr bool ReversesRows(Orientation orientation) {
  return orientation == Orientation::kRotate180 ||
         orientation == Orientation::kFlip ||
         orientation == Orientation::kRotate90 ||
         orientation == Orientation::kTransverse;
}

constexpr Size UprightSize(Size stored, Orientation orientation) {
  return SwapsAxes(orientation) ? Size{stored.height, stored.width} : stored;
}

// Returns where a part of the upright picture is stored, clipped to the
// picture, or nothing if it misses the picture. While the stored height is
// unknown (zero), rows that count from the bottom cannot be placed, so all rows
// are included.
constexpr std::optional<Region> StoredRegion(Region part, Size stored,
                                             Orientation orientation) {
  if (SwapsAxes(orientation)) part = {part.y, part.x, part.height, part.width};
  if (stored.height == 0) {
    stored.height = std::numeric_limits<uint32_t>::max();
    if (ReversesRows(orientation)) {
      part.y = 0;
      part.height = stored.height;
    }
  }
  if (part.x >= stored.width || part.y >= stored.height) return std::nullopt;
  part.width = std::min(part.width, stored.width - part.x);
  part.height = std::min(part.height, stored.height - part.y);
  if (part.width == 0 || part.height == 0) return std::nullopt;
  if (ReversesColumns(orientation)) part.x = stored.width - part.x - part.width;
  if (ReversesRows(orientation)) part.y = stored.height - part.y - part.height;
  return part;
}

}  // namespace sluice

#endif  // DECODER_OUTPUT_ORIENTATION_H_
