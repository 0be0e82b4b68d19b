// One target's table of kernels. Highway includes this once for each target.

#include "hwy/highway.h"

#if HWY_TARGET & SLUICE_VECTOR_TARGETS

HWY_BEFORE_NAMESPACE();
namespace sluice::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#include "decoder/pixel/vector_ops-inl.h"
// These build on the one above.
#include "decoder/pixel/vector_color-inl.h"
#include "decoder/pixel/vector_idct_steps-inl.h"
#include "decoder/pixel/vector_small_idct-inl.h"
#include "decoder/pixel/vector_upsample-inl.h"
// This builds on the two other files of the inverse DCT.
#include "decoder/pixel/vector_idct-inl.h"

}  // namespace sluice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
