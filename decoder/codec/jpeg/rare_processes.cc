#include "decoder/codec/jpeg/rare_processes.h"

#include "decoder/codec/jpeg/arithmetic/arithmetic_block_coder.h"
#include "decoder/codec/jpeg/hierarchical/pyramid.h"
#include "decoder/codec/jpeg/lossless/lossless_frame.h"
#include "decoder/codec/jpeg/stream_decoder.h"

namespace sluice::jpeg {

constexpr RareProcesses kRareProcesses = {
    .make_arithmetic_coder = MakeArithmeticBlockCoder,
    .make_lossless_frame = MakeLosslessFrame,
    .make_hierarchy = MakePyramid,
};

Result<Owned<Codec>> MakeCodecForEveryProcess(Context& context,
                                              CodecClient& client) {
  return MakeCodec(context, client, &kRareProcesses);
}

}  // namespace sluice::jpeg
