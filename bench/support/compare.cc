#include "bench/support/compare.h"

#include <algorithm>
#include <ctime>

namespace sluice::bench {
namespace {

double ThreadSeconds() {
  timespec now = {};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) +
         1e-9 * static_cast<double>(now.tv_nsec);
}

double Median(std::vector<double>& values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace

std::vector<double> Compare(benchmark::State& state,
                            const std::vector<Contender>& contenders,
                            size_t items) {
  std::vector<std::vector<double>> samples(contenders.size() * items);
  // Untimed, so that nobody pays for the first touch of a shared buffer.
  for (size_t item = 0; item < items; ++item) contenders[0].run(item);
  size_t round = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (size_t item = 0; item < items; ++item) {
      for (size_t turn = 0; turn < contenders.size(); ++turn) {
        const size_t who = (turn + round) % contenders.size();
        const double start = ThreadSeconds();
        contenders[who].run(item);
        samples[who * items + item].push_back(ThreadSeconds() - start);
      }
    }
    ++round;
  }
  std::vector<double> seconds(contenders.size());
  for (size_t i = 0; i < samples.size(); ++i) {
    seconds[i / items] += Median(samples[i]);
  }
  for (size_t who = 0; who < contenders.size(); ++who) {
    const std::string& name = contenders[who].name;
    state.counters[name + "_ms"] = 1e3 * seconds[who];
    if (who > 0) {
      state.counters[name + "/" + contenders[0].name] =
          seconds[who] / seconds[0];
    }
  }
  return seconds;
}

}  // namespace sluice::bench
