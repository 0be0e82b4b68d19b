#include "decoder/codec/jpeg/rare_processes.h"

#include "decoder/codec/jpeg/arithmetic/arithmetic_block_decoder.h"
#include "decoder/codec/jpeg/hierarchical/hierarchy_decoder.h"
#include "decoder/codec/jpeg/lossless/lossless_frame.h"
#include "decoder/codec/jpeg/stream_decoder.h"

namespace sluice::jpeg {

constexpr RareProcesses kRareProcesses = {
    .make_arithmetic_decoder = MakeArithmeticBlockDecoder,
    .make_lossless_frame = MakeLosslessFrame,
    .make_hierarchy = MakeHierarchyDecoder,
};

Result<Owned<Codec>> MakeCodecForEveryProcess(Context& context,
                                              CodecClient& client) {
  return MakeCodec(context, client, &kRareProcesses);
}

}  // namespace sluice::jpeg
