// The pure functions that resample and compress pixels, as one table per CPU
// level. The scalar table is the specification: every other gives the same
// bits. That holds for floats too, because each sum is taken in one fixed order
// and nothing is fused. A kernel checks the sizes of its spans.

#ifndef REWRITE_PIXEL_KERNELS_H_
#define REWRITE_PIXEL_KERNELS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/syntax/zigzag.h"
#include "sluice/options.h"

namespace sluice::rewrite {

// This has the ReciprocalOf each quantizer, in natural order.
using Reciprocals = std::array<float, kBlockSize>;

// It is a little too large, so that halves round away from zero as in libjpeg.
// Ties are common in a picture that was compressed before.
constexpr float ReciprocalOf(uint16_t quantizer) {
  return (1 + 0x1p-15F) / static_cast<float>(quantizer);
}

inline constexpr size_t kFilterLanes = 4;

// The weights that make each pixel of a shorter row from those of a longer one.
struct RowFilter {
  // Pixel x is made from `taps` pixels, from starts[x] on.
  std::span<const uint32_t> starts;
  // There are `taps` of these for each pixel.
  std::span<const float> weights;
  // This is a multiple of kFilterLanes.
  size_t taps = 0;
};

struct PixelKernels {
  CpuLevel level;

  // Applies JFIF's transform, rounded as libjpeg rounds it, to one pixel for
  // each sample of `luma`.
  void (*rgb_to_ycbcr)(Bytes rgb, std::span<uint8_t> luma,
                       std::span<uint8_t> cb, std::span<uint8_t> cr);

  // Takes pixels of three channels apart, one for each sample of `first`.
  void (*split)(Bytes pixels, std::span<uint8_t> first,
                std::span<uint8_t> second, std::span<uint8_t> third);

  // Each sample of `out` is the mean of two by two. Halves round down and up by
  // turns, so that they add no bias.
  void (*downsample)(Bytes upper, Bytes lower, std::span<uint8_t> out);

  // Takes the forward DCT of eight rows, `stride` apart, and quantizes it into
  // as many blocks as `blocks` holds.
  void (*fdct)(Bytes samples, size_t stride, const Reciprocals& reciprocals,
               std::span<int16_t> blocks);

  // Makes a float of each sample.
  void (*widen)(Bytes samples, std::span<float> out);

  // Adds `weight` times each of `row` to `sums`.
  void (*add_weighted)(std::span<const float> row, float weight,
                       std::span<float> sums);

  // Pixels have 1, 3 or 4 channels. With 3, `row` and `out` need room for one
  // more float, and that of `out` is left with no meaning.
  void (*filter)(std::span<const float> row, size_t channels,
                 const RowFilter& filter, std::span<float> out);
};

extern const PixelKernels kScalarPixelKernels;

// Returns the best table that the CPU runs, up to `ceiling`.
const PixelKernels& PixelKernelsFor(CpuLevel ceiling);

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_KERNELS_H_
