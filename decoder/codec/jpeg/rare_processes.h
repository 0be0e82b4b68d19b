// The processes that a binary can leave out at link time.

#ifndef DECODER_CODEC_JPEG_RARE_PROCESSES_H_
#define DECODER_CODEC_JPEG_RARE_PROCESSES_H_

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/dct/block_decoder.h"
#include "decoder/codec/jpeg/frame_decoder.h"
#include "decoder/codec/jpeg/hierarchy.h"

namespace sluice::jpeg {

struct RareProcesses {
  Result<Owned<BlockDecoder>> (*make_arithmetic_decoder)(const FrameSetup&,
                                                         const ScanSetup&);
  Result<Owned<FrameDecoder>> (*make_lossless_frame)(const FrameSetup&);
  Result<Owned<Hierarchy>> (*make_hierarchy)(Context&, FrameHeader& picture,
                                             const FramePlan&);
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_RARE_PROCESSES_H_
