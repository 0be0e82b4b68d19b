// T.81 Annex H: a frame of predicted samples.

#ifndef DECODER_CODEC_JPEG_LOSSLESS_LOSSLESS_FRAME_H_
#define DECODER_CODEC_JPEG_LOSSLESS_LOSSLESS_FRAME_H_

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/frame_decoder.h"

namespace sluice::jpeg {

// Restart intervals must be whole MCU rows.
Result<Owned<FrameDecoder>> MakeLosslessFrame(const FrameSetup& setup);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_LOSSLESS_LOSSLESS_FRAME_H_
