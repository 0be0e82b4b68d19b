// The codecs for MH and MR (T.4) and MMR (T.6), most significant bit first.

#ifndef DECODER_CODEC_FAX_FAX_DECODER_H_
#define DECODER_CODEC_FAX_FAX_DECODER_H_

#include "decoder/codec/codec.h"

namespace sluice::bilevel {

Result<Owned<Codec>> MakeMhCodec(Context& context, CodecClient& client);
Result<Owned<Codec>> MakeMrCodec(Context& context, CodecClient& client);
Result<Owned<Codec>> MakeMmrCodec(Context& context, CodecClient& client);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_FAX_FAX_DECODER_H_
