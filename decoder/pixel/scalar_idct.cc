// Evaluates the two matrix products of idct_basis.h as they are written there,
// in 64 bits: first down each column, then along each row. The only short cut
// is the symmetry of the basis. Outputs i and n - 1 - i are the sum and the
// difference of the same even and odd terms, so half the rows are enough.

#include "decoder/pixel/scalar_idct.h"

#include <algorithm>
#include <array>

#include "decoder/base/cpu.h"
#include "decoder/base/unchecked.h"
#include "decoder/pixel/idct_basis.h"

namespace sluice {
namespace {

using Line = std::array<int64_t, kBlockSide>;

constexpr int64_t RoundShift(int64_t value, int shift) {
  return (value + (int64_t{1} << (shift - 1))) >> shift;
}

// Makes one pass along one line. It is unrolled, so that zeros of the basis
// cost nothing.
template <size_t kSide>
SLUICE_INLINE std::array<int64_t, kSide> Transform(const Line& in, int shift) {
  std::array<int64_t, kSide> out = {};
#pragma GCC unroll 7
  for (size_t i = 0; i < (kSide + 1) / 2; ++i) {
    const auto& basis = kIdctBasis<kSide>[i];
    const int64_t even = basis[0] * in[0] + basis[2] * in[2] +
                         basis[4] * in[4] + basis[6] * in[6];
    const int64_t odd = basis[1] * in[1] + basis[3] * in[3] + basis[5] * in[5] +
                        basis[7] * in[7];
    out[i] = RoundShift(even + odd, shift);
    out[kSide - 1 - i] = RoundShift(even - odd, shift);
  }
  return out;
}

template <size_t kSide, typename Sample>
class BlockIdct {
 public:
  BlockIdct(const Quantizers& quantizers, IdctForm form)
      : quantizers_(quantizers),
        precision_(kNarrow ? 8 : form.precision),
        differential_(!kNarrow && form.differential) {}

  void TransformBlocks(std::span<const int16_t> groups, std::span<Sample> out,
                       size_t stride) const {
    const size_t blocks = groups.size() / kLayout.group_size * kGroupBlocks;
    for (size_t x = 0; x < blocks; ++x) {
      const auto block =
          groups.subspan(kLayout.BlockStart(x)).template first<kExtent>();
      if constexpr (kSide == 1) {
        // The mean of a block is its DC coefficient over 8.
        out[x] = ToSample(RoundShift(Dequantize(block, 0), 3));
      } else {
        TransformBlock(block, out.subspan(x * kSide), stride);
      }
    }
  }

 private:
  static constexpr bool kNarrow = sizeof(Sample) == 1;
  static constexpr const BlockLayout& kLayout = LayoutFor(kSide);
  static constexpr size_t kExtent = std::ranges::max(kLayout.natural) + 1;
  using BlockView = std::span<const int16_t, kExtent>;

  SLUICE_INLINE int64_t Dequantize(BlockView block, size_t natural) const {
    const int64_t value =
        int64_t{block[kLayout.natural[natural]]} * quantizers_[natural];
    return kNarrow ? static_cast<int16_t>(value) : value;
  }

  SLUICE_INLINE Sample ToSample(int64_t z) const {
    if (differential_) return static_cast<Sample>(z);
    const int64_t center = int64_t{1} << (precision_ - 1);
    return static_cast<Sample>(
        std::clamp<int64_t>(z + center, 0, 2 * center - 1));
  }

  SLUICE_INLINE void TransformBlock(BlockView block, std::span<Sample> out,
                                    size_t stride) const {
    // The basis is scaled by 2^13. The first pass takes that off, but for
    // `fraction_bits` (p in idct_basis.h). The second takes off its own 13,
    // those bits, and 3 for the DCT's factor of 1/8: hence 16. Some bases
    // are scaled by kReduction bits more.
    //
    // For a lone DC of 80 at 8 bits, W = 8192 * 80 >> 11 = 320, and every z =
    // 8192 * 320 >> 18 = 10, which is the sample 138.
    const int fraction_bits = precision_ == 8 ? 2 : 1;
    constexpr int kReduction = kExtraBasisBits<kSide>;
    std::array<Line, kSide> rows = {};
#pragma GCC unroll 8
    for (size_t x = 0; x < kBlockSide; ++x) {
      Line column = {};
#pragma GCC unroll 8
      for (size_t y = 0; y < kBlockSide; ++y) {
        column[y] = Dequantize(block, y * kBlockSide + x);
      }
      const auto w = Transform<kSide>(column, 13 - fraction_bits + kReduction);
      for (size_t y = 0; y < kSide; ++y) {
        rows[y][x] = kNarrow ? std::clamp<int64_t>(w[y], -32768, 32767) : w[y];
      }
    }
    for (size_t y = 0; y < kSide; ++y) {
      const auto z = Transform<kSide>(rows[y], 16 + fraction_bits + kReduction);
      const std::span<Sample> samples = out.subspan(y * stride, kSide);
      for (size_t x = 0; x < kSide; ++x) samples[x] = ToSample(z[x]);
    }
  }

  const Quantizers& quantizers_;
  int precision_;
  bool differential_;
};

template <size_t kSide, typename Sample>
void TransformAs(std::span<const int16_t> groups, const Quantizers& quantizers,
                 IdctForm form, std::span<Sample> out, size_t stride) {
  BlockIdct<kSide, Sample>(quantizers, form)
      .TransformBlocks(groups, out, stride);
}

template <typename Sample>
void TransformBlocks(std::span<const int16_t> groups,
                     const Quantizers& quantizers, IdctForm form,
                     std::span<Sample> out, size_t stride) {
  static constexpr std::array<decltype(&TransformAs<8, Sample>), 15> kBySide = {
      nullptr,
      TransformAs<1, Sample>,
      TransformAs<2, Sample>,
      TransformAs<3, Sample>,
      TransformAs<4, Sample>,
      TransformAs<5, Sample>,
      TransformAs<6, Sample>,
      TransformAs<7, Sample>,
      TransformAs<8, Sample>,
      nullptr,
      TransformAs<10, Sample>,
      nullptr,
      TransformAs<12, Sample>,
      nullptr,
      TransformAs<14, Sample>};
  SLUICE_CHECK(kBySide[form.side] != nullptr);
  kBySide[form.side](groups, quantizers, form, out, stride);
}

}  // namespace

void ScalarIdct(std::span<const int16_t> groups, const Quantizers& quantizers,
                IdctForm form, std::span<uint8_t> out, size_t stride) {
  TransformBlocks(groups, quantizers, form, out, stride);
}

void ScalarIdct(std::span<const int16_t> groups, const Quantizers& quantizers,
                IdctForm form, std::span<uint16_t> out, size_t stride) {
  TransformBlocks(groups, quantizers, form, out, stride);
}

}  // namespace sluice
