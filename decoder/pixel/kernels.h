// The pure functions that make pixels, as one table per CPU level. The scalar
// table is the specification: every other gives the same result for any input.
// A kernel checks the sizes of its spans and stays inside them.

#ifndef DECODER_PIXEL_KERNELS_H_
#define DECODER_PIXEL_KERNELS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/pixel/block_layout.h"
#include "sluice/options.h"

namespace sluice {

// These are libjpeg-turbo's triangle filters, under its names: h2v1 doubles the
// width, h1v2 the height, and h2v2 both. `near` and `far` are as wide as the
// plane, whose edge samples repeat outward.
template <typename Sample>
struct UpsampleKernels {
  using In = std::span<const Sample>;
  using Out = std::span<Sample>;

  // `out` gets two samples for each of `near`.
  void (*h2v1)(In near, Out out);
  void (*h2v2)(In near, In far, Out out);
  // `out` gets one. `lower` tells the second row of a pair from the first.
  void (*h1v2)(In near, In far, bool lower, Out out);

  // This one is no filter: `out` gets each sample of `in`, `factor` times.
  void (*repeat)(In in, size_t factor, Out out);
};

// The order of 8-bit channels in a pixel; alpha is written opaque.
enum class Packing : uint8_t { kRgb, kRgba, kBgra, kBgr, kArgb, kAbgr };

constexpr size_t BytesPerPixel(Packing packing) {
  return packing == Packing::kRgb || packing == Packing::kBgr ? 3 : 4;
}

constexpr bool IsBlueBeforeRed(Packing packing) {
  return packing == Packing::kBgra || packing == Packing::kBgr ||
         packing == Packing::kAbgr;
}

constexpr bool IsAlphaFirst(Packing packing) {
  return packing == Packing::kArgb || packing == Packing::kAbgr;
}

// Writes one pixel to `out` for each sample of `first`. By value, the spans
// would not fit the registers, which shows on narrow pictures.
using ColorKernel = void (*)(const Bytes& first, const Bytes& second,
                             const Bytes& third, Packing packing,
                             const std::span<uint8_t>& out);

struct Kernels {
  CpuLevel level;

  // Dequantizes whole groups of blocks in LayoutFor(side) and takes their
  // inverse DCT, into `side` rows of 8-bit samples, `stride` apart. Zeroes the
  // coefficients if `clear`. The side is 1 to 8, 10, 12 or 14.
  void (*idct)(size_t side, std::span<int16_t> groups,
               const Quantizers& quantizers, bool clear, std::span<uint8_t> out,
               size_t stride);

  UpsampleKernels<uint8_t> upsample;

  // Applies JFIF's transform, rounded as libjpeg-turbo rounds it.
  ColorKernel ycbcr_to_rgb;
  // Only interleaves. For gray, pass one row three times.
  ColorKernel pack_rgb;
};

extern const Kernels kScalarKernels;

// Returns the best table that the CPU runs, up to `ceiling`.
const Kernels& KernelsFor(CpuLevel ceiling);

}  // namespace sluice

#endif  // DECODER_PIXEL_KERNELS_H_
