// libjpeg-turbo's triangle filters: each new sample is 3/4 of the nearer old
// one and 1/4 of the farther. The rounding term alternates, so that it has no
// bias.
//
// Between 10 and 40, the sample 20 becomes (60 + 10 + 1) >> 2 = 17 and (60 + 40
// + 2) >> 2 = 25.

#ifndef DECODER_PIXEL_SCALAR_UPSAMPLE_H_
#define DECODER_PIXEL_SCALAR_UPSAMPLE_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/cpu.h"
#include "decoder/pixel/kernels.h"

namespace sluice {

// Writes the two outputs of input column `x`.
template <typename Sample>
SLUICE_INLINE void UpsampleH2V1At(size_t x, std::span<const Sample> near,
                                  std::span<Sample> out) {
  const uint32_t center = 3U * near[x];
  const uint32_t left = near[x == 0 ? 0 : x - 1];
  const uint32_t right = near[std::min(x + 1, near.size() - 1)];
  out[2 * x] = static_cast<Sample>((center + left + 1) >> 2);
  out[2 * x + 1] = static_cast<Sample>((center + right + 2) >> 2);
}

// The vertical sums come first, and are not rounded.
template <typename Sample>
SLUICE_INLINE void UpsampleH2V2At(size_t x, std::span<const Sample> near,
                                  std::span<const Sample> far,
                                  std::span<Sample> out) {
  const auto column = [&](size_t i) { return 3U * near[i] + far[i]; };
  const uint32_t center = 3 * column(x);
  const uint32_t left = column(x == 0 ? 0 : x - 1);
  const uint32_t right = column(std::min(x + 1, near.size() - 1));
  out[2 * x] = static_cast<Sample>((center + left + 8) >> 4);
  out[2 * x + 1] = static_cast<Sample>((center + right + 7) >> 4);
}

template <typename Sample>
void RepeatSamples(std::span<const Sample> in, size_t factor,
                   std::span<Sample> out) {
  size_t x = 0;
  if (factor == 2) {
    // Whole runs go through local arrays, which lets compilers use vectors.
    // Samples of 16 bits have no other vector code.
    constexpr size_t kRun = 16;
    for (; x + kRun <= in.size(); x += kRun) {
      const auto run = in.subspan(x).template first<kRun>();
      std::array<Sample, 2 * kRun> pairs;
      for (size_t i = 0; i < kRun; ++i)
        pairs[2 * i] = pairs[2 * i + 1] = run[i];
      std::ranges::copy(pairs, out.subspan(2 * x, pairs.size()).begin());
    }
  }
  for (size_t copy = 0; copy < factor; ++copy) {
    for (size_t i = x; i < in.size(); ++i) out[factor * i + copy] = in[i];
  }
}

template <typename Sample>
inline constexpr UpsampleKernels<Sample> kScalarUpsample = {
    .h2v1 =
        [](std::span<const Sample> near, std::span<Sample> out) {
          for (size_t x = 0; x < near.size(); ++x) {
            UpsampleH2V1At(x, near, out);
          }
        },
    .h2v2 =
        [](std::span<const Sample> near, std::span<const Sample> far,
           std::span<Sample> out) {
          for (size_t x = 0; x < near.size(); ++x) {
            UpsampleH2V2At(x, near, far, out);
          }
        },
    .h1v2 =
        [](std::span<const Sample> near, std::span<const Sample> far,
           bool lower, std::span<Sample> out) {
          const uint32_t rounding = lower ? 2 : 1;
          for (size_t x = 0; x < near.size(); ++x) {
            out[x] =
                static_cast<Sample>((3U * near[x] + far[x] + rounding) >> 2);
          }
        },
    .repeat = RepeatSamples<Sample>,
};

}  // namespace sluice

#endif  // DECODER_PIXEL_SCALAR_UPSAMPLE_H_
