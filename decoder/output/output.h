// The one output stage: asks the caller's sink what it wants, then turns stored
// samples into that.
//
// Begin picks the implementation by the request: PixelOutput for pixels,
// PlaneOutput for planes, and OutputBase alone for coefficients or validation.
// A codec sees any of them as a RasterSink.

#ifndef DECODER_OUTPUT_OUTPUT_H_
#define DECODER_OUTPUT_OUTPUT_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/output/raster_sink.h"
#include "sluice/image_info.h"

namespace sluice {

class Output : public RasterSink {
 public:
  // Checks the pixel limit, calls Sink::OnHeader and checks its request.
  // Returns Stopped() for a probe. Unless `codec_scales`, a requested scale is
  // applied here, by averaging. While the height is unknown, the pixel limit is
  // applied to rows as they come.
  static Task<Result<Owned<Output>>> Begin(Context& context,
                                           const ImageInfo& info,
                                           bool codec_scales);

  virtual const Demand& demand() const = 0;

  // Returns the stored height, or zero until it is known.
  virtual uint32_t height() const = 0;

  // Flushes. Rows of pixels that were never written are concealed and marked
  // damaged; the caller raises the warning that says why.
  virtual Task<Status> End() = 0;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_OUTPUT_H_
