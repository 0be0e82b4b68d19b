// Decodes the JPEGs of each folder beside libjpeg-turbo, and prints the ratios.
//
//   photo_bench [--scale=N/8]... [--rgb] [--plain] [--cpu=LEVEL]
//               [--benchmark_...] FOLDER...
//
// Each folder is timed at every scale given, which may be written as 1/2 or 3/4
// too, or as a denominator alone. --rgb leaves out the alpha channel, and
// --plain turns fancy upsampling off. LEVEL is a number of sluice::CpuLevel.
// The pixels are compared first.

#include <cstdio>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/strip.h"
#include "bench/support/compare.h"
#include "bench/support/decoders.h"
#include "tests/support/files.h"

namespace sluice::bench {
namespace {

Workload InPackets(Workload workload) {
  workload.chunk = 1460;  // What TCP puts in an Ethernet frame.
  return workload;
}

struct PhotoSet {
  std::string name;
  Workload workload;
  std::vector<File> files = {};
  // Sluice whole, libjpeg-turbo, Sluice in packets, and Sluice with pauses.
  std::vector<double> seconds = {};
};

// Files that libjpeg-turbo refuses are left out. False if any pixel differs.
bool Load(const std::string& folder, PhotoSet& set) {
  const Workload& workload = set.workload;
  for (const std::string& path : test::ListDirectory(folder)) {
    if (!std::filesystem::is_regular_file(path)) continue;
    File file = test::ReadFile(path);
    File theirs;
    File ours;
    if (!DecodeWithTurbo(file, workload, &theirs).status.ok()) continue;
    File in_packets;
    if (!DecodeWithSluice(file, workload, &ours).status.ok() ||
        ours != theirs ||
        !DecodeWithSluice(file, InPackets(workload), &in_packets).status.ok() ||
        in_packets != theirs) {
      std::fprintf(stderr, "%s: the decoders disagree\n", path.c_str());
      return false;
    }
    set.files.push_back(std::move(file));
  }
  if (set.files.empty()) {
    std::fprintf(stderr, "%s: no JPEG files\n", folder.c_str());
  }
  return !set.files.empty();
}

void TimePhotos(benchmark::State& state, PhotoSet& set) {
  const Workload& workload = set.workload;
  std::vector<File> rgba(set.files.size());
  const Workload packets = InPackets(workload);
  Workload pausing = workload;
  pausing.pauses = true;
  // A turn is a pass over the set: decoding one small file again and again
  // would let the branch predictor learn it.
  const auto pass = [&](auto decode, const Workload& how) {
    return [&, decode](size_t) {
      for (size_t i = 0; i < set.files.size(); ++i) {
        decode(set.files[i], how, &rgba[i]);
      }
    };
  };
  set.seconds = Compare(state, {{"sluice", pass(DecodeWithSluice, workload)},
                                {"turbo", pass(DecodeWithTurbo, workload)},
                                {"packets", pass(DecodeWithSluice, packets)},
                                {"pausing", pass(DecodeWithSluice, pausing)}});
}

void PrintTable(const std::vector<PhotoSet>& sets) {
  std::printf("\n%-20s %10s %10s %14s %16s %13s\n", "set", "Sluice ms",
              "turbo ms", "turbo / Sluice", "speed in packets", "with pauses");
  for (const PhotoSet& set : sets) {
    if (set.seconds.empty()) continue;
    std::printf("%-20s %10.3f %10.3f %14.2f %16.2f %13.2f\n", set.name.c_str(),
                1e3 * set.seconds[0], 1e3 * set.seconds[1],
                set.seconds[1] / set.seconds[0],
                set.seconds[0] / set.seconds[2],
                set.seconds[0] / set.seconds[3]);
  }
}

// Reads "3/8" or "1/4", or "4" for the latter.
std::optional<Scale> ParseScale(absl::string_view text) {
  const size_t slash = text.find('/');
  uint32_t numerator = 1;
  uint32_t denominator = 0;
  if (slash != absl::string_view::npos) {
    if (!absl::SimpleAtoi(text.substr(0, slash), &numerator)) return {};
    text.remove_prefix(slash + 1);
  }
  if (!absl::SimpleAtoi(text, &denominator) || denominator == 0 ||
      8 % denominator != 0 || numerator > denominator) {
    return {};
  }
  return ScaleOfEighths(8 / denominator * numerator);
}

int Usage() {
  std::fprintf(stderr,
               "usage: photo_bench [--scale=N/8]... [--rgb] [--plain] "
               "[--cpu=LEVEL] FOLDER...\n");
  return 2;
}

int RunPhotoBench(const std::vector<std::string_view>& arguments) {
  Workload workload;
  std::vector<Scale> scales;
  std::vector<std::filesystem::path> folders;
  for (std::string_view argument : arguments) {
    absl::string_view rest(argument.data(), argument.size());
    int number = 0;
    if (absl::ConsumePrefix(&rest, "--scale=")) {
      const std::optional<Scale> scale = ParseScale(rest);
      if (!scale) return Usage();
      scales.push_back(*scale);
    } else if (absl::ConsumePrefix(&rest, "--cpu=")) {
      if (!absl::SimpleAtoi(rest, &number)) return Usage();
      workload.cpu_level = static_cast<CpuLevel>(number);
    } else if (rest == "--rgb") {
      workload.alpha = false;
    } else if (rest == "--plain") {
      workload.fancy_upsampling = false;
    } else {
      folders.push_back(std::filesystem::path(argument) / "");
    }
  }
  if (folders.empty()) return Usage();
  if (scales.empty()) scales.push_back(Scale::kFull);

  std::vector<PhotoSet> sets;
  for (const std::filesystem::path& folder : folders) {
    for (const Scale scale : scales) {
      std::string name = folder.parent_path().filename();
      if (scale != Scale::kFull) {
        name += " " + std::to_string(Eighths(scale)) + "/8";
      }
      workload.scale = scale;
      sets.push_back({name, workload});
      if (!Load(folder.parent_path(), sets.back())) return 1;
    }
  }
  for (PhotoSet& set : sets) {
    benchmark::RegisterBenchmark(
        set.name.c_str(),
        [&](benchmark::State& state) { TimePhotos(state, set); })
        ->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks();
  PrintTable(sets);
  return 0;
}

}  // namespace
}  // namespace sluice::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  return sluice::bench::RunPhotoBench({argv + 1, argv + argc});
}
