// Arithmetic on one channel of a short run of pixels. The length is fixed so
// that the compiler drops the bounds checks and vectorizes the loops.

#ifndef DECODER_PIXEL_COLOR_SAMPLE_RUN_H_
#define DECODER_PIXEL_COLOR_SAMPLE_RUN_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice {

inline constexpr size_t kRunLength = 64;

using SampleRun = std::array<uint16_t, kRunLength>;

// A ColorRun holds up to four color channels.
using ColorRun = std::array<SampleRun, 4>;

// Transforms that have no exact integer form yield values up to this.
inline constexpr uint16_t kFullRange = 65535;

constexpr uint16_t MaxSample(int precision) {
  return static_cast<uint16_t>((1U << precision) - 1);
}

// Every maximum below is 2^n - 1, and every result is rounded to nearest.

// Maps 0..`from` to 0..`to`.
void Rescale(uint16_t from, uint16_t to, SampleRun& run);

void Invert(uint16_t max, SampleRun& run);

// Multiplies by `factor` / `max`.
void Attenuate(const SampleRun& factor, uint16_t max, SampleRun& run);

// Divides by `alpha` / `alpha_max`, up to `max`. Transparent pixels get zero.
void Unpremultiply(const SampleRun& alpha, uint16_t alpha_max, uint16_t max,
                   SampleRun& run);

// Leaves the BT.601 luma of red, green and blue in the first channel.
void RgbToGray(ColorRun& run);

// Rounds a value from 0 to 65535. Unlike std::lround, this vectorizes.
template <typename Real>
constexpr uint16_t RoundSample(Real value) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative.
  return static_cast<uint16_t>(value + Real{0.5});
}

}  // namespace sluice

#endif  // DECODER_PIXEL_COLOR_SAMPLE_RUN_H_
