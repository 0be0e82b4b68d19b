#include <algorithm>

#include "decoder/pixel/kernels.h"
#include "decoder/pixel/scalar_idct.h"
#include "decoder/pixel/scalar_upsample.h"

namespace sluice {
namespace {

void Idct(size_t side, std::span<int16_t> groups, const Quantizers& quantizers,
          bool clear, std::span<uint8_t> out, size_t stride) {
  ScalarIdct(groups, quantizers, {.side = side}, out, stride);
  if (clear) std::ranges::fill(groups, 0);
}

void StorePixel(size_t x, int red, int green, int blue, Packing packing,
                std::span<uint8_t> out) {
  const auto clamped = [](int value) {
    return static_cast<uint8_t>(std::clamp(value, 0, 255));
  };
  const size_t size = BytesPerPixel(packing);
  const std::span<uint8_t> pixel = out.subspan(x * size, size);
  const size_t first = IsAlphaFirst(packing) ? 1 : 0;
  if (size == 4) pixel[first == 0 ? 3 : 0] = 255;
  pixel[first] = clamped(IsBlueBeforeRed(packing) ? blue : red);
  pixel[first + 1] = clamped(green);
  pixel[first + 2] = clamped(IsBlueBeforeRed(packing) ? red : blue);
}

// The constants are T.871's factors 1.402, 0.34414, 0.71414 and 1.772, times
// 2^16.
void YCbCrToRgb(const Bytes& luma, const Bytes& cb, const Bytes& cr,
                Packing packing, const std::span<uint8_t>& out) {
  const auto rounded = [](int value) { return (value + 32768) >> 16; };
  for (size_t x = 0; x < luma.size(); ++x) {
    const int u = cb[x] - 128;
    const int v = cr[x] - 128;
    StorePixel(x, luma[x] + rounded(91881 * v),
               luma[x] + rounded(-22554 * u - 46802 * v),
               luma[x] + rounded(116130 * u), packing, out);
  }
}

void PackRgb(const Bytes& red, const Bytes& green, const Bytes& blue,
             Packing packing, const std::span<uint8_t>& out) {
  for (size_t x = 0; x < red.size(); ++x) {
    StorePixel(x, red[x], green[x], blue[x], packing, out);
  }
}

}  // namespace

constinit const Kernels kScalarKernels = {
    .level = CpuLevel::kScalar,
    .idct = Idct,
    .upsample = kScalarUpsample<uint8_t>,
    .ycbcr_to_rgb = YCbCrToRgb,
    .pack_rgb = PackRgb,
};

}  // namespace sluice
