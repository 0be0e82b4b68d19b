// A container's answer to a frame.

#ifndef DECODER_JPEG_FRAME_PLAN_H_
#define DECODER_JPEG_FRAME_PLAN_H_

#include <array>
#include <optional>

#include "decoder/output/raster_sink.h"
#include "decoder/output/row_upsampler.h"

namespace sluice::jpeg {

struct FramePlan {
  // Must outlive the stream. Gets every row of the frame, made up if need be.
  RasterSink* sink = nullptr;
  Demand demand;
  // For the first four components.
  std::array<std::optional<Siting>, 4> siting = {};
};

}  // namespace sluice::jpeg

#endif  // DECODER_JPEG_FRAME_PLAN_H_
