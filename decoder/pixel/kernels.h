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

// libjpeg-turbo's triangle filters. `near` and `far` are as wide as the plane,
// whose edge samples repeat outward.
template <typename Sample>
struct UpsampleKernels {
  using In = std::span<const Sample>;
  using Out = std::span<Sample>;

  // `out` gets two samples for each of `near`.
  void (*across)(In near, Out out);
  void (*both)(In near, In far, Out out);
  // `out` gets one. `lower` tells the second row of a pair from the first.
  void (*down)(In near, In far, bool lower, Out out);
};

// The order of 8-bit channels in a pixel; alpha is written opaque.
enum class Packing : uint8_t { kRgb, kRgba, kBgra };

constexpr size_t BytesPerPixel(Packing packing) {
  return packing == Packing::kRgb ? 3 : 4;
}

// Writes one pixel to `out` for each sample of `first`.
using ColorKernel = void (*)(Bytes first, Bytes second, Bytes third,
                             Packing packing, std::span<uint8_t> out);

struct Kernels {
  CpuLevel level;

  // Dequantises and inverts whole groups of blocks into eight rows of 8-bit
  // samples, `stride` apart, and zeroes the coefficients if `clear`.
  void (*idct)(std::span<int16_t> groups, const Quantizers& quantizers,
               bool clear, std::span<uint8_t> out, size_t stride);

  UpsampleKernels<uint8_t> upsample;

  // JFIF's transform, rounded as libjpeg-turbo rounds it.
  ColorKernel ycbcr_to_rgb;
  // Only interleaves. For grey, pass one row three times.
  ColorKernel pack_rgb;
};

extern const Kernels kScalarKernels;

// The best table that the CPU runs, up to `ceiling`.
const Kernels& KernelsFor(CpuLevel ceiling);

}  // namespace sluice

#endif  // DECODER_PIXEL_KERNELS_H_
