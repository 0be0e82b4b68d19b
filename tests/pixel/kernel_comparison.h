// Holds each vector kernel to its scalar twin. Free of GoogleTest, so that it
// also runs under MSan and on other architectures.

#ifndef TESTS_PIXEL_KERNEL_COMPARISON_H_
#define TESTS_PIXEL_KERNEL_COMPARISON_H_

#include <string>
#include <vector>

#include "decoder/pixel/kernels.h"

namespace sluice::test {

// Every table that this CPU runs, but the scalar one.
std::vector<const Kernels*> VectorKernels();

// Runs both tables on seeded random input, valid and not, between guard
// borders. Returns the first difference; empty if there is none.
std::string CompareWithScalar(const Kernels& kernels);

}  // namespace sluice::test

#endif  // TESTS_PIXEL_KERNEL_COMPARISON_H_
