// What the fax and JBIG decoders look like to a container.

#ifndef DECODER_CODEC_BILEVEL_PAGE_DECODER_H_
#define DECODER_CODEC_BILEVEL_PAGE_DECODER_H_

#include <cstdint>

#include "decoder/base/push_parser.h"
#include "decoder/output/raster_sink.h"
#include "sluice/request.h"

namespace sluice::bilevel {

// What the container has declared, and what it wants.
struct Page {
  // Both at least 1, and already admitted by the pixel limit.
  uint32_t width = 0;
  uint32_t height = 0;
  // Must outlive the decoder. For Want::kPixels and Want::kPlanes it gets
  // exactly `height` rows through WriteBits, made up if need be. One is black
  // in fax data, and foreground in JBIG data.
  RasterSink* sink = nullptr;
  Want want = Want::kPixels;
  // Where the container knows other data to start, or zero. A fax page that is
  // complete by then ends there, because that data could pass for EOLs.
  uint64_t other_data_offset = 0;
};

// Warnings go straight to the Context. Call Finish even after ended().
class PageDecoder : public PushParser {
 public:
  // Whether the coded data is over. Further bytes are ignored. It can take a
  // look at a few bytes past the end, or Finish, to tell.
  virtual bool ended() const = 0;

  // Where it ended, once it has. Data with a fault that hides its end lasts
  // until Finish.
  virtual uint64_t end_offset() const = 0;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_BILEVEL_PAGE_DECODER_H_
