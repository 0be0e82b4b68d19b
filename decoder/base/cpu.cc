#include "decoder/base/cpu.h"

#include <algorithm>

namespace sluice {
namespace {

// The compiler's run-time library has asked the CPU already. Highway's own
// detection would add a shared library and a mutable global.
CpuLevel BestCpuLevel() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("ssse3")) return CpuLevel::kScalar;
  if (!__builtin_cpu_supports("sse4.2")) return CpuLevel::kVector128Basic;
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") ||
      !__builtin_cpu_supports("bmi2") || !__builtin_cpu_supports("fma")) {
    return CpuLevel::kVector128;
  }
  if (!__builtin_cpu_supports("avx512vl") ||
      !__builtin_cpu_supports("avx512dq") ||
      !__builtin_cpu_supports("avx512bw")) {
    return CpuLevel::kVector256;
  }
  return CpuLevel::kVector512;
#elif defined(__aarch64__) || defined(__wasm_simd128__)
  return CpuLevel::kVector128Basic;
#else
  return CpuLevel::kScalar;
#endif
}

}  // namespace

CpuLevel UsableCpuLevel(CpuLevel ceiling) {
  return std::min(BestCpuLevel(), ceiling);
}

}  // namespace sluice
