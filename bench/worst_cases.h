// The most expensive files we can make in 1 MB, for a square picture.

#ifndef BENCH_WORST_CASES_H_
#define BENCH_WORST_CASES_H_

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "bench/support/decoders.h"

namespace sluice::bench {

inline constexpr size_t kWorstCaseBytes = 1'000'000;

struct WorstCase {
  std::string name;
  // A longer result is cut to kWorstCaseBytes.
  std::function<File(int side)> make;
};

std::vector<WorstCase> JpegWorstCases();
std::vector<WorstCase> ContainerWorstCases();

}  // namespace sluice::bench

#endif  // BENCH_WORST_CASES_H_
