// A container's answer to a frame.

#ifndef DECODER_CODEC_FRAME_PLAN_H_
#define DECODER_CODEC_FRAME_PLAN_H_

#include <array>
#include <optional>

#include "decoder/base/budget.h"
#include "decoder/output/raster_sink.h"
#include "decoder/output/row_upsampler.h"

namespace sluice {

struct FramePlan {
  // For a size that the container has not seen.
  Status AdmitSize(Budget& budget, uint32_t width, uint32_t height) const {
    return whole_picture ? budget.AdmitPixels(CheckedSize(width) * height)
                         : Ok();
  }

  // Must outlive the stream. Gets every row of the frame, concealed if need be.
  RasterSink* sink = nullptr;
  Demand demand;
  // For the first four components.
  std::array<std::optional<Siting>, 4> siting = {};
  // False for a strip or tile: the container has admitted the picture's pixels,
  // and a frame's own claims must not raise the work limit.
  bool whole_picture = true;
  // False for coded data joined from pieces, where counting bytes gives no file
  // offset. Positions in an interval are then reported as its start.
  bool contiguous = true;
  // False in a hierarchy: the encoder's differences are from the plain picture.
  bool may_smooth = true;
};

}  // namespace sluice

#endif  // DECODER_CODEC_FRAME_PLAN_H_
