#include "tests/support/jpeg/scan_script.h"

#include <utility>

namespace sluice::test {
namespace {

// Neighbouring components share a scan where T.81 B.2.3 allows it, unless
// `random` is given and decides against it.
std::vector<ScanSpec> Interleave(const JpegSpec& spec, const ScanSpec& band,
                                 Random* random) {
  std::vector<ScanSpec> scans;
  int units = 0;
  int component = 0;
  for (const auto& [across, down] : spec.sampling) {
    if (scans.empty() || units + across * down > 10 ||
        scans.back().components.size() == 4 ||
        (random != nullptr && random->OneIn(4))) {
      scans.push_back(band);
      units = 0;
    }
    units += across * down;
    scans.back().components.push_back(component++);
  }
  return scans;
}

void AppendScans(std::vector<ScanSpec>& scans,
                 const std::vector<ScanSpec>& more) {
  scans.insert(scans.end(), more.begin(), more.end());
}

// The scans that complete the AC coefficients of one component, in order.
std::vector<ScanSpec> RandomAcScans(int component, Random& random) {
  std::vector<ScanSpec> scans;
  const int first_bit = random.Between(0, 2);
  for (int low = first_bit; low >= 0; --low) {
    for (int start = 1; start <= 63; start = scans.back().end + 1) {
      const int end = random.OneIn(2) ? 63 : random.Between(start, 63);
      scans.push_back(
          {{component}, start, end, low == first_bit ? 0 : low + 1, low});
    }
  }
  return scans;
}

std::vector<Sampling> RandomSampling(Random& random) {
  if (random.OneIn(5)) return {{random.Between(1, 2), random.Between(1, 2)}};
  if (!random.OneIn(3)) {
    return {{random.Between(1, 2), random.Between(1, 2)}, {}, {}};
  }
  const Sampling largest = {random.Between(1, 4), random.Between(1, 4)};
  const auto divisor = [&](int factor) {
    return random.Pick({1, factor, factor == 4 ? 2 : 1});
  };
  std::vector<Sampling> sampling(3);
  for (Sampling& factors : sampling) {
    factors = {divisor(largest.horizontal), divisor(largest.vertical)};
  }
  sampling[random.Pick({0, 0, 1, 2})] = largest;
  return sampling;
}

}  // namespace

std::vector<ScanSpec> UsualScans(const JpegSpec& spec) {
  if (spec.process != Process::kProgressive) {
    return Interleave(spec, {}, nullptr);
  }
  std::vector<ScanSpec> scans = Interleave(spec, {{}, 0, 0, 0, 1}, nullptr);
  const int count = static_cast<int>(spec.sampling.size());
  scans.push_back({{0}, 1, 5, 0, 2});
  for (int c = 1; c < count; ++c) scans.push_back({{c}, 1, 63, 0, 1});
  scans.push_back({{0}, 6, 63, 0, 2});
  scans.push_back({{0}, 1, 63, 2, 1});
  AppendScans(scans, Interleave(spec, {{}, 0, 0, 1, 0}, nullptr));
  for (int c = count - 1; c >= 0; --c) scans.push_back({{c}, 1, 63, 1, 0});
  return scans;
}

std::vector<ScanSpec> RandomScans(const JpegSpec& spec, Random& random) {
  if (spec.process != Process::kProgressive) {
    std::vector<ScanSpec> scans = Interleave(spec, {}, &random);
    std::swap(scans[0], scans[random.Below(scans.size())]);
    return scans;
  }
  const int dc_bit = random.Between(0, 2);
  std::vector<ScanSpec> scans =
      Interleave(spec, {{}, 0, 0, 0, dc_bit}, &random);
  // Each queue keeps its own order; among them any order will do.
  std::vector<std::vector<ScanSpec>> queues(1);
  for (int low = dc_bit - 1; low >= 0; --low) {
    AppendScans(queues[0], Interleave(spec, {{}, 0, 0, low + 1, low}, &random));
  }
  for (int c = 0; std::cmp_less(c, spec.sampling.size()); ++c) {
    queues.push_back(RandomAcScans(c, random));
  }
  while (!queues.empty()) {
    const auto queue = queues.begin() + random.Below(queues.size());
    if (queue->empty()) {
      queues.erase(queue);
    } else {
      scans.push_back(queue->front());
      queue->erase(queue->begin());
    }
  }
  return scans;
}

JpegSpec RandomSpec(Process process, bool arithmetic, int largest_side,
                    Random& random) {
  JpegSpec spec = {.width = random.Between(1, largest_side),
                   .height = random.Between(1, largest_side),
                   .process = process,
                   .arithmetic = arithmetic,
                   .sampling = RandomSampling(random),
                   .restart_interval = random.Pick({0, 0, 0, 1, 2, 5}),
                   .quantizer = random.Pick({1, 2, 6, 16, 60}),
                   .seed = random.Next()};
  spec.scans = RandomScans(spec, random);
  if (process == Process::kLossless) {
    spec.precision =
        random.OneIn(2) ? random.Pick({8, 16}) : random.Between(2, 16);
    spec.predictor = random.Between(1, 7);
    if (random.OneIn(3)) {
      spec.point_transform = random.Between(0, spec.precision - 1);
    }
  }
  if (arithmetic && random.OneIn(2)) {
    const int lower = random.Between(0, 3);
    spec.conditioning = {lower, random.Between(lower, 7),
                         random.Between(1, 63)};
  }
  return spec;
}

}  // namespace sluice::test
