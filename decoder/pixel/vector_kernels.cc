// Compiles the vector kernels for each target, and picks one at run time.

#include <algorithm>
#include <array>
#include <cstring>

#include "decoder/base/cpu.h"
#include "decoder/base/unchecked.h"
#include "decoder/pixel/idct_basis.h"
#include "decoder/pixel/kernels.h"
#include "decoder/pixel/scalar_upsample.h"

// The kernels are written and tested for these targets. Instructions that they
// do not use are left out, so that decoder/base/cpu.cc need not ask.
#define SLUICE_VECTOR_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX2 | HWY_AVX3 | HWY_NEON | HWY_WASM)
#define HWY_DISABLED_TARGETS \
  (~(SLUICE_VECTOR_TARGETS | HWY_EMU128 | HWY_SCALAR))
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
// Highway's assertions would need its compiled library.
#define HWY_IS_DEBUG_BUILD 0

#define HWY_TARGET_INCLUDE "decoder/pixel/vector_kernels-inl.h"
#include "hwy/foreach_target.h"
// The target that the compiler's flags select comes last.
#include HWY_TARGET_INCLUDE

// Expands to a check that returns the target's table.
#define SLUICE_USE_IF_POSSIBLE(target, needed)     \
  if (usable >= (needed)) {                        \
    static constexpr Kernels kKernels = {          \
        .level = (needed),                         \
        .idct = target::Idct,                      \
        .upsample = {.h2v1 = target::UpsampleH2V1, \
                     .h2v2 = target::UpsampleH2V2, \
                     .h1v2 = target::UpsampleH1V2, \
                     .repeat = target::Repeat},    \
        .ycbcr_to_rgb = target::WritePixels<true>, \
        .pack_rgb = target::WritePixels<false>,    \
    };                                             \
    return kKernels;                               \
  }

namespace sluice {

const Kernels& KernelsFor(CpuLevel ceiling) {
  [[maybe_unused]] const CpuLevel usable = UsableCpuLevel(ceiling);
#if HWY_TARGETS & HWY_AVX3
  SLUICE_USE_IF_POSSIBLE(N_AVX3, CpuLevel::kVector512)
#endif
#if HWY_TARGETS & HWY_AVX2
  SLUICE_USE_IF_POSSIBLE(N_AVX2, CpuLevel::kVector256)
#endif
#if HWY_TARGETS & HWY_SSE4
  SLUICE_USE_IF_POSSIBLE(N_SSE4, CpuLevel::kVector128)
#endif
#if HWY_TARGETS & HWY_SSSE3
  SLUICE_USE_IF_POSSIBLE(N_SSSE3, CpuLevel::kVector128Basic)
#endif
#if HWY_TARGETS & HWY_NEON
  SLUICE_USE_IF_POSSIBLE(N_NEON, CpuLevel::kVector128Basic)
#endif
#if HWY_TARGETS & HWY_WASM
  SLUICE_USE_IF_POSSIBLE(N_WASM, CpuLevel::kVector128Basic)
#endif
  return kScalarKernels;
}

}  // namespace sluice
