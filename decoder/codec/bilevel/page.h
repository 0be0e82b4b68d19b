// What the fax and JBIG decoders need to know of their stream.

#ifndef DECODER_CODEC_BILEVEL_PAGE_H_
#define DECODER_CODEC_BILEVEL_PAGE_H_

#include <cstdint>

#include "decoder/codec/headerless_codec.h"

namespace sluice::bilevel {

struct Page {
  explicit Page(const StreamJob& job)
      : width(job.setup.size.width),
        height(job.setup.size.height),
        sink(job.plan.sink),
        want(job.plan.demand.want) {}

  // Both are at least 1, and already admitted by the pixel limit.
  uint32_t width;
  uint32_t height;
  // For Want::kPixels and Want::kPlanes it gets exactly `height` rows through
  // WriteBits. One is black in fax data, and foreground in JBIG data.
  RasterSink* sink;
  Want want;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_BILEVEL_PAGE_H_
