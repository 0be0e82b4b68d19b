// The codec for one JBIG bi-level image entity (T.82), from its 20-byte header
// on.

#ifndef DECODER_CODEC_JBIG_JBIG_DECODER_H_
#define DECODER_CODEC_JBIG_JBIG_DECODER_H_

#include "decoder/codec/codec.h"

namespace sluice::bilevel {

// It checks the size in the JBIG header and in NEWLEN against the declared one.
Result<Owned<Codec>> MakeJbigCodec(Context& context, CodecClient& client);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_DECODER_H_
