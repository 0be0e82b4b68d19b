// The codec for uncompressed data: interleaved samples, most significant bit
// first, with each row padded to a whole byte.

#ifndef DECODER_CODEC_RAW_RAW_DECODER_H_
#define DECODER_CODEC_RAW_RAW_DECODER_H_

#include "decoder/codec/codec.h"

namespace sluice::raw {

Result<Owned<Codec>> MakeCodec(Context& context, CodecClient& client);

}  // namespace sluice::raw

#endif  // DECODER_CODEC_RAW_RAW_DECODER_H_
