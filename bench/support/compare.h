// Times several ways of doing one job side by side, so that their ratio holds
// on a machine whose speed drifts.

#ifndef BENCH_SUPPORT_COMPARE_H_
#define BENCH_SUPPORT_COMPARE_H_

#include <benchmark/benchmark.h>

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

namespace sluice::bench {

struct Contender {
  std::string name;
  // Does the job for one item, such as one file of a set.
  std::function<void(size_t item)> run;
};

// Each iteration gives every contender a turn at every item, starting with a
// different one each time. A contender's time is the sum over the items of its
// median CPU time. The counters are "<name>_ms" for each contender and, for all
// but the first, "<name>/<first's name>": above 1, the first is faster.
// Returns the times, in seconds.
std::vector<double> Compare(benchmark::State& state,
                            const std::vector<Contender>& contenders,
                            size_t items = 1);

}  // namespace sluice::bench

#endif  // BENCH_SUPPORT_COMPARE_H_
