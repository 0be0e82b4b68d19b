// Sluice and libjpeg-turbo behind one shape: a file in memory to RGB or RGBA
// pixels, with the decoder's set-up included.

#ifndef BENCH_SUPPORT_DECODERS_H_
#define BENCH_SUPPORT_DECODERS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sluice/decoder.h"

namespace sluice::bench {

using File = std::vector<uint8_t>;

struct Workload {
  Scale scale = Scale::kFull;
  // Bytes per push; zero pushes the whole file. For Sluice only.
  size_t chunk = 0;
  CpuLevel cpu_level = CpuLevel::kBest;
  // Whether Sluice is paused and resumed at each batch of rows.
  bool pauses = false;
  // Whether pixels have an alpha channel, or are plain RGB.
  bool alpha = true;
  bool fancy_upsampling = true;
};

struct Outcome {
  Status status;
  Summary summary;
  uint64_t pixels = 0;
};

// `rgba` grows to the picture's size. Null drops the rows as they come.
Outcome DecodeWithSluice(std::span<const uint8_t> file,
                         const Workload& workload, File* rgba);

// With the library's defaults. Only without `rgba` is the peak memory measured:
// how far the heap has grown when the first row is ready.
Outcome DecodeWithTurbo(std::span<const uint8_t> file, const Workload& workload,
                        File* rgba);

}  // namespace sluice::bench

#endif  // BENCH_SUPPORT_DECODERS_H_
