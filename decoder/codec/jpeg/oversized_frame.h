// Hamamatsu's slide scanners write strips with a side over 65535. The frame
// header then holds zero, or the low 16 bits, and only the container knows the
// size.

#ifndef DECODER_CODEC_JPEG_OVERSIZED_FRAME_H_
#define DECODER_CODEC_JPEG_OVERSIZED_FRAME_H_

#include "decoder/codec/jpeg/frame_header.h"
#include "sluice/request.h"

namespace sluice::jpeg {

// Whether a frame header may fail to hold this size.
bool IsOversized(Size declared);

// Gives a single-scan DCT frame the declared size, if its header stands for
// that. Returns whether the header was wrong. Refuses a width that is still
// zero.
Result<bool> TakeDeclaredSize(Size declared, bool single_scan,
                              FrameHeader& frame);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_OVERSIZED_FRAME_H_
