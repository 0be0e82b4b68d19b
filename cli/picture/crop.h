// Maps a rectangle of the upright picture to the stored one.

#ifndef CLI_PICTURE_CROP_H_
#define CLI_PICTURE_CROP_H_

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

#include "cli/picture/reorient.h"
#include "sluice/request.h"

namespace sluice::cli {

// A run of columns or rows.
struct Interval {
  uint32_t first = 0;
  uint32_t count = std::numeric_limits<uint32_t>::max();

  // The part within `size`, counted from the other end if `reverse`.
  Interval Within(uint32_t size, bool reverse) const {
    if (first >= size) return {0, 0};
    const uint32_t kept = std::min(count, size - first);
    return {reverse ? size - first - kept : first, kept};
  }
};

// The parts of `crop` that run along the stored columns, and rows.
inline Interval CropColumns(const Region& crop, Orientation orientation) {
  return SwapsAxes(orientation) ? Interval{crop.y, crop.height}
                                : Interval{crop.x, crop.width};
}
inline Interval CropRows(const Region& crop, Orientation orientation) {
  return SwapsAxes(orientation) ? Interval{crop.x, crop.width}
                                : Interval{crop.y, crop.height};
}

// Empty if `crop` misses the picture. Rows that are counted from the bottom of
// a picture of unknown height cannot be placed yet, so all rows are included.
inline std::optional<Region> StoredRegion(const Region& crop, Size stored,
                                          Orientation orientation) {
  const Interval columns =
      CropColumns(crop, orientation)
          .Within(stored.width, ReversesColumns(orientation));
  Interval rows = CropRows(crop, orientation);
  if (stored.height != 0) {
    rows = rows.Within(stored.height, ReversesRows(orientation));
  } else {
    rows = ReversesRows(orientation) ? Interval()
                                     : rows.Within(Interval().count, false);
  }
  if (columns.count == 0 || rows.count == 0) return std::nullopt;
  return Region{columns.first, rows.first, columns.count, rows.count};
}

}  // namespace sluice::cli

#endif  // CLI_PICTURE_CROP_H_
