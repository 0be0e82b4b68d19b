// The inverse DCTs of idct_basis.h that make one sample of a block, or 2 x 2.
//
// A 128-bit vector holds one row of a group in a reduced layout
// (block_layout.h): the same pair of coefficients from each of four blocks. So
// DotPairs gives one 32-bit sum for each block, and the arithmetic is that of a
// single block, done four times over. The diagrams call the blocks a to d.

SLUICE_UNCHECKED_BEGIN

using PairsTag = hn::Full128<int16_t>;
using SumsTag = hn::Full128<int32_t>;
using Pairs = hn::Vec<PairsTag>;
using Sums = hn::Vec<SumsTag>;

HWY_INLINE Pairs Saturate(Sums low, Sums high) {
  return hn::ReorderDemote2To(PairsTag(), low, high);
}

// Dequantizes one row of a group, and zeroes it if `clear`.
HWY_INLINE Pairs TakePairs(int16_t* row, Pairs factors, bool clear) {
  const Pairs values = hn::Mul(hn::LoadU(PairsTag(), row), factors);
  if (clear) hn::StoreU(hn::Zero(PairsTag()), PairsTag(), row);
  return values;
}

// A sample is the DC coefficient over 8, rounded, plus the level shift.
inline void IdctOfOne(std::span<int16_t> groups, const Quantizers& quantizers,
                      bool clear, uint8_t* out, size_t /*stride*/) {
  const Pairs factors = SetPairs(PairsTag(), quantizers[0], 0);
  const Sums bias = hn::Set(SumsTag(), 128 * 8 + 4);
  const hn::Rebind<uint8_t, SumsTag> samples;
  for (size_t i = 0; i < groups.size() / kPairRowSize; ++i) {
    const Pairs d = TakePairs(groups.data() + i * kPairRowSize, factors, clear);
    const Sums z = hn::ShiftRight<3>(hn::Add(DotPairs(d, 1, 0), bias));
    hn::StoreU(hn::DemoteTo(samples, z), samples, out + i * kGroupBlocks);
  }
}

// Transforms a line whose inputs are x0 and the pairs (x1, x3) and (x5, x7).
// Returns both outputs, with `bias` added, and shifted down by 13.
//
// The whole sum can pass 32 bits, but its odd terms cannot. The factor of x0 is
// 2^15, so that term can be added after the shift, as 4 * x0.
HWY_INLINE std::array<Sums, 2> TransformToTwo(Sums four_x0, Pairs x13,
                                              Pairs x57, int32_t bias) {
  constexpr const auto& kBasis = kIdctBasis<2>[0];
  static_assert(kBasis[0] == 4 << 13);
  const Sums odd = hn::Add(DotPairs(x13, kBasis[1], kBasis[3]),
                           DotPairs(x57, kBasis[5], kBasis[7]));
  const Sums base = hn::Set(SumsTag(), bias);
  return {hn::Add(four_x0, hn::ShiftRight<13>(hn::Add(base, odd))),
          hn::Add(four_x0, hn::ShiftRight<13>(hn::Sub(base, odd)))};
}

inline void IdctOfTwo(std::span<int16_t> groups, const Quantizers& quantizers,
                      bool clear, uint8_t* out, size_t stride) {
  constexpr size_t kRows = 1 + kTwoByTwoPairs.size();
  std::array<Pairs, kRows> factors;
  factors[0] = SetPairs(PairsTag(), quantizers[0], 0);
#pragma GCC unroll 12
  for (size_t i = 1; i < kRows; ++i) {
    const auto [first, second] = kTwoByTwoPairs[i - 1];
    factors[i] = SetPairs(PairsTag(), quantizers[first], quantizers[second]);
  }
  for (size_t i = 0; i < groups.size() / kTwoByTwoLayout.group_size; ++i) {
    int16_t* group = groups.data() + i * kTwoByTwoLayout.group_size;
    const auto take = [&](size_t row) HWY_ATTR {
      return TakePairs(group + row * kPairRowSize, factors[row], clear);
    };

    // The first pass makes columns 0, 1, 3, 5 and 7 of W.
    const Pairs top13 = take(1);
    const Pairs top57 = take(2);
    const std::array<Sums, 5> tops = {
        DotPairs(take(0), 4, 0), DotPairs(top13, 4, 0), DotPairs(top13, 0, 4),
        DotPairs(top57, 4, 0), DotPairs(top57, 0, 4)};
    std::array<std::array<Sums, 2>, 5> w;
#pragma GCC unroll 5
    for (size_t x = 0; x < w.size(); ++x) {
      w[x] = TransformToTwo(tops[x], take(3 + 2 * x), take(4 + 2 * x), 1 << 12);
    }

    // The second pass shifts by 20, of which 7 are left after TransformToTwo.
    //   w15                a1 b1 c1 d1 a5 b5 c5 d5
    //   w37                a3 b3 c3 d3 a7 b7 c7 d7
    //   ZipLow(w15, w37)   a1 a3 b1 b3 c1 c3 d1 d3
    //   left, right        a0 b0 c0 d0, a1 b1 c1 d1
    //   z                  a0 a1 b0 b1 c0 c1 d0 d1
#pragma GCC unroll 2
    for (size_t y = 0; y < 2; ++y) {
      const Pairs w0 = Saturate(w[0][y], w[0][y]);
      const Pairs w15 = Saturate(w[1][y], w[3][y]);
      const Pairs w37 = Saturate(w[2][y], w[4][y]);
      const auto [left, right] = TransformToTwo(
          DotPairs(ZipLow<int16_t>(w0, w0), 4, 0), ZipLow<int16_t>(w15, w37),
          ZipHigh<int16_t>(w15, w37), (128 << 20) + (1 << 19));
      const Pairs z =
          Saturate(hn::ShiftRight<7>(ZipLow<int32_t>(left, right)),
                   hn::ShiftRight<7>(ZipHigh<int32_t>(left, right)));
      const hn::Rebind<uint8_t, PairsTag> samples;
      hn::StoreU(hn::DemoteTo(samples, z), samples,
                 out + y * stride + i * 2 * kGroupBlocks);
    }
  }
}

SLUICE_UNCHECKED_END
