// Times hostile files of up to 1 MB under the default limits. Each may cost
// five times an ordinary progressive photo of its pixel count, plus 0.1 s.
//
//   worst_case_bench [--benchmark_...] PHOTO

#include <cstdio>
#include <string>
#include <vector>

#include "bench/support/compare.h"
#include "bench/support/tiled_photo.h"
#include "bench/worst_cases.h"

namespace sluice::bench {
namespace {

void TimeWorstCases(benchmark::State& state, const TiledPhoto& photo,
                    int side) {
  std::vector<WorstCase> cases = JpegWorstCases();
  for (const WorstCase& more : ContainerWorstCases()) cases.push_back(more);
  std::vector<File> files = {photo.Encode(side, side, true)};
  for (const WorstCase& worst : cases) {
    files.push_back(worst.make(side));
    if (files.back().size() > kWorstCaseBytes) {
      files.back().resize(kWorstCaseBytes);
    }
  }
  std::vector<Outcome> outcomes(files.size());
  std::vector<Contender> contenders;
  contenders.reserve(files.size());
  for (size_t i = 0; i < files.size(); ++i) {
    contenders.push_back(
        {i == 0 ? "ordinary photo" : cases[i - 1].name, [&, i](size_t) {
           outcomes[i] = DecodeWithSluice(files[i], {}, nullptr);
         }});
  }
  const std::vector<double> seconds = Compare(state, contenders);
  state.counters.clear();

  const double allowed = 5 * seconds[0] + 0.1;
  std::printf("\n%d x %d pixels: %.0f ms allowed\n%-28s %9s %11s %9s  %s\n",
              side, side, 1e3 * allowed, "file", "ms", "of allowed",
              "ns / step", "outcome");
  for (size_t i = 0; i < files.size(); ++i) {
    std::printf(
        "%-28s %9.1f %11.2f %9.2f  %s\n", contenders[i].name.c_str(),
        1e3 * seconds[i], seconds[i] / allowed,
        1e9 * seconds[i] / static_cast<double>(outcomes[i].summary.work + 1),
        std::string(CodeName(outcomes[i].status.code())).c_str());
  }
}

}  // namespace
}  // namespace sluice::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc != 2) {
    std::fprintf(stderr, "usage: worst_case_bench PHOTO\n");
    return 2;
  }
  const sluice::bench::TiledPhoto photo(argv[1]);
  // The last is the default pixel limit.
  for (const int side : {256, 1024, 4096, 16384}) {
    benchmark::RegisterBenchmark(("side/" + std::to_string(side)).c_str(),
                                 [&photo, side](benchmark::State& state) {
                                   sluice::bench::TimeWorstCases(state, photo,
                                                                 side);
                                 })
        ->Iterations(side < 16384 ? 3 : 1)
        ->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
