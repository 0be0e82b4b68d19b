// Compares every vector target that this CPU runs with the scalar kernels.

#include <cstdio>

#include "tests/pixel/kernel_comparison.h"

int main() {
  int passed = 0;
  int failed = 0;
  for (const sluice::Kernels* kernels : sluice::test::VectorKernels()) {
    const std::string difference = sluice::test::CompareWithScalar(*kernels);
    std::printf("CPU level %d: %s\n", static_cast<int>(kernels->level),
                difference.empty() ? "same as scalar" : difference.c_str());
    ++(difference.empty() ? passed : failed);
  }
  // Every supported CPU has a vector target; none means that dispatch is
  // broken.
  return passed > 0 && failed == 0 ? 0 : 1;
}
