// One JBIG bi-level image entity (T.82), from its 20-byte header on.

#ifndef DECODER_CODEC_JBIG_JBIG_DECODER_H_
#define DECODER_CODEC_JBIG_JBIG_DECODER_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/codec/bilevel/page_decoder.h"

namespace sluice::bilevel {

// Checks the size in the JBIG header and in NEWLEN against the page's.
class JbigDecoder : public PageDecoder {
 public:
  // False once the header has been read and is outside the T.85 profile.
  virtual bool follows_t85() const = 0;
};

// The container checks Feature::kJbig.
Result<Owned<JbigDecoder>> MakeJbigDecoder(Context& context, const Page& page);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_DECODER_H_
