// The shape of a DCT frame that is to be written.

#ifndef REWRITE_JPEG_FRAME_H_
#define REWRITE_JPEG_FRAME_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "sluice/image_info.h"

namespace sluice::rewrite {

inline constexpr size_t kMaxFrameComponents = 4;
inline constexpr uint32_t kMaxFrameSide = 65535;

struct Frame {
  // Returns the canonical frame with the same blocks as `info`: usual
  // identifiers, and sampling factors in lowest terms. There is none if `info`
  // has no coefficients, or more components, rows or columns than a frame
  // holds.
  static std::optional<Frame> For(const ImageInfo& info);

  // Returns `info` with this frame's identifiers and sampling factors.
  ImageInfo Describe(ImageInfo info) const;

  // Returns the frame that `turn` makes into this one. Its sides that are
  // reversed are rounded up to whole MCUs, so that its first blocks hold the
  // padding that this frame has in its last.
  Frame BeforeTurning(Orientation turn) const;

  // These give a component's own size in blocks.
  uint32_t BlocksAcross(size_t component) const;
  uint32_t BlocksDown(size_t component) const;

  uint32_t McusAcross() const;
  uint32_t McusDown() const;

  // Whether one scan may hold all components (T.81 B.2.3).
  bool CanInterleave() const;

  // Whether each sampling factor divides the largest, as libjpeg demands.
  bool HasWholeRatios() const;

  uint32_t width = 0;
  // The height is zero while it is not known.
  uint32_t height = 0;
  uint8_t precision = 8;
  uint8_t component_count = 0;
  std::array<ComponentInfo, kMaxFrameComponents> components = {};
  uint8_t max_horizontal = 1;
  uint8_t max_vertical = 1;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_FRAME_H_
