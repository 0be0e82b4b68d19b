// T.81 Annexes F and G: a frame of DCT blocks, sequential or progressive.

#ifndef DECODER_CODEC_JPEG_DCT_DCT_FRAME_H_
#define DECODER_CODEC_JPEG_DCT_DCT_FRAME_H_

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/frame_decoder.h"

namespace sluice::jpeg {

Result<Owned<FrameDecoder>> MakeDctFrame(const FrameSetup& setup);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_DCT_FRAME_H_
