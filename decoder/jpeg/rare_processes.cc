#include "decoder/jpeg/rare_processes.h"

#include "decoder/jpeg/arithmetic/arithmetic_block_coder.h"
#include "decoder/jpeg/hierarchical/pyramid.h"
#include "decoder/jpeg/lossless/lossless_frame.h"

namespace sluice::jpeg {

constinit const RareProcesses kRareProcesses = {
    .make_arithmetic_coder = MakeArithmeticBlockCoder,
    .make_lossless_frame = MakeLosslessFrame,
    .make_hierarchy = MakePyramid,
};

}  // namespace sluice::jpeg
