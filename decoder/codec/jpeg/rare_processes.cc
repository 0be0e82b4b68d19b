#include "decoder/codec/jpeg/rare_processes.h"

#include "decoder/codec/jpeg/arithmetic/arithmetic_block_coder.h"
#include "decoder/codec/jpeg/hierarchical/pyramid.h"
#include "decoder/codec/jpeg/lossless/lossless_frame.h"

namespace sluice::jpeg {

constinit const RareProcesses kRareProcesses = {
    .make_arithmetic_coder = MakeArithmeticBlockCoder,
    .make_lossless_frame = MakeLosslessFrame,
    .make_hierarchy = MakePyramid,
};

}  // namespace sluice::jpeg
