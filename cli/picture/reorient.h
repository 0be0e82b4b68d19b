#ifndef CLI_PICTURE_REORIENT_H_
#define CLI_PICTURE_REORIENT_H_

#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"
#include "cli/picture/picture_writer.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::cli {

// Whether the upright picture starts at the last stored column, or row.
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

constexpr Size Upright(Size stored, Orientation orientation) {
  return SwapsAxes(orientation) ? Size{stored.height, stored.width} : stored;
}

struct StoredRows {
  Size size;
  PixelLayout layout;
  absl::FunctionRef<std::span<const uint8_t>(uint32_t)> row;
};

// Passes the upright picture to `emit`, a few tightly packed rows at a time.
void Reorient(const StoredRows& stored, Orientation orientation,
              absl::FunctionRef<void(std::span<const uint8_t>)> emit);

}  // namespace sluice::cli

#endif  // CLI_PICTURE_REORIENT_H_
