// Where a codec puts what it has decoded.

#ifndef DECODER_OUTPUT_RASTER_SINK_H_
#define DECODER_OUTPUT_RASTER_SINK_H_

#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/base/task.h"
#include "sluice/events.h"
#include "sluice/request.h"

namespace sluice {

// One row of every component, each as wide as the picture. Samples are uint8_t
// up to 8 bits of precision and uint16_t above, and never exceed the precision.
template <typename Sample>
using PlanarRow = std::span<const std::span<const Sample>>;

// Says what a codec is to produce. The want is never Want::kNothing.
struct Demand {
  // libjpeg-turbo does not interpolate at 1/8 scale.
  bool interpolates() const {
    return fancy_upsampling && scale != Scale::kEighth;
  }

  Want want = Want::kPixels;
  // The scale is kFull unless the codec has said that it can scale.
  Scale scale = Scale::kFull;
  // Only so many of the first components affect the result; a codec may leave
  // the rows of the others empty.
  uint8_t components = kMaxComponents;
  // The region is a hint, in the codec's own pixels: rows are still written
  // whole, but samples outside it are not looked at.
  std::optional<Region> region = std::nullopt;
  // These are the request's.
  bool fancy_upsampling = true;
  bool block_smoothing = true;
  bool isolate_region = false;
};

// Rows come top to bottom, each once. Output implements this for the caller's
// sink; a container implements it to put tiles together.
class RasterSink {
 public:
  virtual ~RasterSink() = default;

  // These write the next row, for Want::kPixels.
  virtual Status WriteRow(PlanarRow<uint8_t> row) = 0;
  virtual Status WriteRow(PlanarRow<uint16_t> row) = 0;

  // Writes a row of one 1-bit component, for Want::kPixels and Want::kPlanes.
  // It is packed with the first sample in the top bit, and bits past the width
  // are ignored.
  virtual Status WriteBits(Bytes /*row*/) { return Unavailable(); }

  // Writes the next row of one component, `width` samples long, for
  // Want::kPlanes.
  virtual Status WritePlaneRow(uint8_t /*component*/, uint32_t /*width*/,
                               Bytes /*samples*/) {
    return Unavailable();
  }

  // Writes a run of blocks, for Want::kCoefficients.
  virtual Task<Status> WriteCoefficients(const CoefficientRow& /*row*/) {
    return Unavailable();
  }

  // Passes on the rows written so far. Call it at places that the file decides
  // (the end of an iMCU row or a stripe), never at the end of a chunk.
  virtual Status Flush() { return Ok(); }

  // Marks stored rows as concealed. The codec raises the warning itself.
  virtual Status MarkDamaged(uint32_t first, uint32_t count) = 0;

  // Gives the real height, when the declared one was zero or too large. It is
  // at least 1, and at least the rows already written.
  virtual Status SetHeight(uint32_t height) = 0;

  // The rows between these two calls are a whole preview; the next row after
  // them is row 0 again.
  virtual Status BeginPreview() { return Unavailable(); }
  virtual Status EndPreview() { return Unavailable(); }

 protected:
  static Status Unavailable() {
    return Unsupported(Code::kOutputUnavailable, 0);
  }
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_RASTER_SINK_H_
