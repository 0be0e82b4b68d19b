// Shows how time and memory grow with the picture, and with tiny chunks.
//
//   scaling_bench [--benchmark_...] PHOTO
//
// The pictures repeat PHOTO. Rows are borrowed and dropped, so the memory shown
// is the decoder's own.

#include <malloc.h>

#include <cstdio>
#include <string>
#include <vector>

#include "bench/support/compare.h"
#include "bench/support/decoders.h"
#include "bench/support/tiled_photo.h"
#include "tests/support/require.h"

namespace sluice::bench {
namespace {

constexpr double kMegabyte = 1e6;

struct Sample {
  std::string name;
  uint32_t width;
  uint32_t height;
};

Outcome MustDecode(const File& file, const Workload& workload) {
  const Outcome outcome = DecodeWithSluice(file, workload, nullptr);
  test::Require(outcome.status.ok() && outcome.summary.warnings == 0,
                "an ordinary file did not decode");
  return outcome;
}

// Times every size in the same run; "ns/pixel" or "ns/byte" should not grow.
void TimeSizes(benchmark::State& state, const TiledPhoto& photo,
               const std::vector<Sample>& sizes, bool progressive,
               const Workload& workload) {
  std::vector<File> files;
  std::vector<Outcome> outcomes(sizes.size());
  std::vector<Contender> contenders;
  for (size_t i = 0; i < sizes.size(); ++i) {
    files.push_back(photo.Encode(sizes[i].width, sizes[i].height, progressive));
    contenders.push_back({sizes[i].name, [&, i](size_t) {
                            outcomes[i] = MustDecode(files[i], workload);
                          }});
  }
  const std::vector<double> seconds = Compare(state, contenders);
  for (size_t i = 0; i < sizes.size(); ++i) {
    const std::string& name = sizes[i].name;
    if (workload.chunk == 1) {
      state.counters[name + "_bytes"] = static_cast<double>(files[i].size());
      state.counters[name + "_ns/byte"] =
          1e9 * seconds[i] / static_cast<double>(files[i].size());
    } else {
      state.counters[name + "_ns/pixel"] =
          1e9 * seconds[i] / static_cast<double>(outcomes[i].pixels);
      state.counters[name + "_MB"] =
          static_cast<double>(outcomes[i].summary.peak_memory) / kMegabyte;
    }
  }
}

void TimeEighth(benchmark::State& state, const TiledPhoto& photo) {
  const File file = photo.Encode(8660, 5774, true);
  const Workload workload = {.scale = Scale::kEighth};
  Outcome ours;
  Outcome theirs;
  Compare(state,
          {{"sluice", [&](size_t) { ours = MustDecode(file, workload); }},
           {"turbo", [&](size_t) {
              theirs = DecodeWithTurbo(file, workload, nullptr);
            }}});
  state.counters["sluice_MB"] =
      static_cast<double>(ours.summary.peak_memory) / kMegabyte;
  state.counters["turbo_MB"] =
      static_cast<double>(theirs.summary.peak_memory) / kMegabyte;
}

void RegisterScaling(const TiledPhoto& photo) {
  const auto add = [](const std::string& name, int iterations, auto run) {
    benchmark::RegisterBenchmark(name.c_str(), run)
        ->Iterations(iterations)
        ->Unit(benchmark::kMillisecond);
  };
  for (const bool progressive : {false, true}) {
    const std::string kind = progressive ? "progressive" : "baseline";
    add("size/" + kind, 3, [&photo, progressive](benchmark::State& state) {
      TimeSizes(state, photo,
                {{"2.5MP", 1936, 1291},
                 {"25MP", 6124, 4082},
                 {"250MP", 19365, 12910}},
                progressive, {});
    });
    add("bytewise/" + kind, 5, [&photo, progressive](benchmark::State& state) {
      TimeSizes(state, photo, {{"small", 1500, 2048}, {"large", 1500, 20480}},
                progressive, {.chunk = 1});
    });
  }
  add("eighth/progressive/50MP", 3,
      [&photo](benchmark::State& state) { TimeEighth(state, photo); });
}

}  // namespace
}  // namespace sluice::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc != 2) {
    std::fprintf(stderr, "usage: scaling_bench PHOTO\n");
    return 2;
  }
  // Otherwise only large pictures would pay the kernel for fresh pages each
  // time.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  const sluice::bench::TiledPhoto photo(argv[1]);
  sluice::bench::RegisterScaling(photo);
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
