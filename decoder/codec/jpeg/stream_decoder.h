// The codec for one T.81 stream, from SOI to EOI.

#ifndef DECODER_CODEC_JPEG_STREAM_DECODER_H_
#define DECODER_CODEC_JPEG_STREAM_DECODER_H_

#include "decoder/codec/codec.h"

namespace sluice::jpeg {

struct RareProcesses;

// `rare` is null for a codec that refuses those processes.
Result<Owned<Codec>> MakeCodec(Context& context, CodecClient& client,
                               const RareProcesses* rare);

inline Result<Owned<Codec>> MakeCodecForHuffmanDct(Context& context,
                                                   CodecClient& client) {
  return MakeCodec(context, client, nullptr);
}

// Defined by //decoder/codec/jpeg:rare_processes.
Result<Owned<Codec>> MakeCodecForEveryProcess(Context& context,
                                              CodecClient& client);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_STREAM_DECODER_H_
