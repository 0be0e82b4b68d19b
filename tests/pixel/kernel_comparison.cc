#include "tests/pixel/kernel_comparison.h"

#include <algorithm>
#include <numeric>

#include "tests/support/random.h"

namespace sluice::test {
namespace {

using Samples = std::vector<uint8_t>;

// More than two of the widest vectors, at every remainder.
constexpr size_t kWidestRow = 200;

// The output of `run` with its borders. Inputs are heap blocks of their exact
// size, so that ASan guards them.
template <typename Run>
Samples Guarded(size_t size, Run run) {
  constexpr size_t kBorder = 67;
  Samples bytes(size + 2 * kBorder, 0xA5);
  run(std::span(bytes).subspan(kBorder, size));
  return bytes;
}

template <typename Run>
bool Agree(const Kernels& kernels, size_t size, Run run) {
  return Guarded(size, [&](auto out) { run(kernels, out); }) ==
         Guarded(size, [&](auto out) { run(kScalarKernels, out); });
}

// From a photo's range to the extremes that only damaged data reaches.
int16_t RandomCoefficient(Random& random, int round) {
  switch (round % 4) {
    case 0:
      return static_cast<int16_t>(random.OneIn(4) ? random.Between(-30, 30)
                                                  : 0);
    case 1:
      return static_cast<int16_t>(random.Between(-300, 300));
    case 2:
      return random.Pick<int16_t>({-32768, 32767});
    default:
      return static_cast<int16_t>(random.Next());
  }
}

bool IdctAgrees(const Kernels& kernels, size_t side, Random& random,
                int round) {
  // The widest vector holds four groups of a reduced layout.
  const size_t groups = 1 + random.Below(side <= 2 ? 9 : 3);
  std::vector<int16_t> coefficients(groups * LayoutFor(side).group_size);
  for (int16_t& value : coefficients) value = RandomCoefficient(random, round);
  Quantizers quantizers = {};
  const int largest = random.Pick({1, 4, 255, 65535});
  for (uint16_t& value : quantizers) value = random.Between(1, largest);
  const bool clear = random.OneIn(2);
  const size_t width = groups * kGroupBlocks * side;
  const size_t stride = width + random.Below(9);
  const std::vector<int16_t> expected_after =
      clear ? std::vector<int16_t>(coefficients.size()) : coefficients;
  bool left_right = true;
  const bool same =
      Agree(kernels, (side - 1) * stride + width,
            [&](const Kernels& table, auto out) {
              std::vector<int16_t> copy = coefficients;
              table.idct(side, copy, quantizers, clear, out, stride);
              left_right = left_right && copy == expected_after;
            });
  return same && left_right;
}

bool UpsamplingAgrees(const Kernels& kernels, const Samples& near,
                      const Samples& far) {
  const size_t width = near.size();
  const auto down = [&](bool lower) {
    return Agree(kernels, width, [&](const Kernels& table, auto out) {
      table.upsample.h1v2(near, far, lower, out);
    });
  };
  const auto repeated = [&](size_t factor) {
    return Agree(kernels, factor * width, [&](const Kernels& table, auto out) {
      table.upsample.repeat(near, factor, out);
    });
  };
  return down(false) && down(true) &&
         std::ranges::all_of(std::array{2, 3, 4, 5}, repeated) &&
         Agree(kernels, 2 * width,
               [&](const Kernels& table, auto out) {
                 table.upsample.h2v1(near, out);
               }) &&
         Agree(kernels, 2 * width, [&](const Kernels& table, auto out) {
           table.upsample.h2v2(near, far, out);
         });
}

bool ColorAgrees(const Kernels& kernels, const Samples& first,
                 const Samples& second, const Samples& third) {
  return std::ranges::all_of(
      std::array{Packing::kRgb, Packing::kRgba, Packing::kBgra, Packing::kBgr,
                 Packing::kArgb, Packing::kAbgr},
      [&](Packing packing) {
        const size_t size = first.size() * BytesPerPixel(packing);
        return Agree(kernels, size,
                     [&](const Kernels& table, auto out) {
                       table.ycbcr_to_rgb(first, second, third, packing, out);
                     }) &&
               Agree(kernels, size, [&](const Kernels& table, auto out) {
                 table.pack_rgb(first, second, third, packing, out);
               });
      });
}

// Every pair of Cb and Cr, with lumas that leave each channel unclamped in
// turn.
bool EveryChromaAgrees(const Kernels& kernels) {
  Samples cr(256);
  std::iota(cr.begin(), cr.end(), 0);
  for (const uint8_t luma : {0, 128, 255}) {
    for (int cb = 0; cb < 256; ++cb) {
      const auto convert = [&](const Kernels& table, auto out) {
        table.ycbcr_to_rgb(Samples(256, luma), Samples(256, cb), cr,
                           Packing::kRgb, out);
      };
      if (!Agree(kernels, 3 * cr.size(), convert)) return false;
    }
  }
  return true;
}

}  // namespace

std::vector<const Kernels*> VectorKernels() {
  std::vector<const Kernels*> tables;
  for (const CpuLevel level : {CpuLevel::kVector128Basic, CpuLevel::kVector128,
                               CpuLevel::kVector256, CpuLevel::kVector512}) {
    if (KernelsFor(level).level == level) tables.push_back(&KernelsFor(level));
  }
  return tables;
}

std::string CompareWithScalar(const Kernels& kernels) {
  Random random(1);
  for (const size_t side : {1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14}) {
    for (int round = 0; round < 1000; ++round) {
      if (!IdctAgrees(kernels, side, random, round)) {
        return "inverse DCT of size " + std::to_string(side) + ", round " +
               std::to_string(round);
      }
    }
  }
  for (size_t width = 1; width <= kWidestRow; ++width) {
    if (!UpsamplingAgrees(kernels, random.Bytes(width), random.Bytes(width)) ||
        !UpsamplingAgrees(kernels, Samples(width, 255), Samples(width, 255))) {
      return "upsampling, width " + std::to_string(width);
    }
    if (!ColorAgrees(kernels, random.Bytes(width), random.Bytes(width),
                     random.Bytes(width))) {
      return "colour, width " + std::to_string(width);
    }
  }
  return EveryChromaAgrees(kernels) ? "" : "colour, over all chroma values";
}

}  // namespace sluice::test
