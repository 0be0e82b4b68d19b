// Compiles the vector kernels for each target, and picks one at run time.

#include <array>
#include <span>

#include "decoder/base/cpu.h"
#include "rewrite/pixel/kernel_constants.h"
#include "rewrite/pixel/kernels.h"

// A row of a block fills 256 bits, so AVX-512 would add little.
#define SLUICE_REWRITE_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX2 | HWY_NEON | HWY_WASM)
// These settings are those of decoder/pixel/vector_kernels.cc.
#define HWY_DISABLED_TARGETS \
  (~(SLUICE_REWRITE_TARGETS | HWY_EMU128 | HWY_SCALAR))
#define HWY_DISABLE_PCLMUL_AES
#define HWY_DISABLE_F16C
#define HWY_IS_DEBUG_BUILD 0

#define HWY_TARGET_INCLUDE "rewrite/pixel/vector_kernels-inl.h"
#include "hwy/foreach_target.h"
// The target that the compiler's flags select comes last.
#include HWY_TARGET_INCLUDE

namespace sluice::rewrite {

const PixelKernels& PixelKernelsFor(CpuLevel ceiling) {
  [[maybe_unused]] const CpuLevel usable = UsableCpuLevel(ceiling);
#if HWY_TARGETS & HWY_AVX2
  if (usable >= N_AVX2::kTable.level) return N_AVX2::kTable;
#endif
#if HWY_TARGETS & HWY_SSE4
  if (usable >= N_SSE4::kTable.level) return N_SSE4::kTable;
#endif
#if HWY_TARGETS & HWY_SSSE3
  if (usable >= N_SSSE3::kTable.level) return N_SSSE3::kTable;
#endif
#if HWY_TARGETS & HWY_NEON
  if (usable >= N_NEON::kTable.level) return N_NEON::kTable;
#endif
#if HWY_TARGETS & HWY_WASM
  if (usable >= N_WASM::kTable.level) return N_WASM::kTable;
#endif
  return kScalarPixelKernels;
}

}  // namespace sluice::rewrite
