// The inverse DCTs of idct_basis.h that make one sample of a block, or 2 x 2.
//
// Each 128-bit lane holds one row of a group in a reduced layout
// (block_layout.h): the same pair of coefficients from each of four blocks. So
// DotPairs gives one 32-bit sum for each block, and the arithmetic is that of a
// single block, done many times over. The diagrams call a lane's blocks a to d.

SLUICE_UNCHECKED_BEGIN

// Loads each 128-bit lane from `offset` in its own group.
template <typename D>
HWY_INLINE hn::Vec<D> LoadLanes(D d, const int16_t* const* groups,
                                size_t offset) {
  constexpr size_t kLanes = hn::MaxLanes(D()) / kPairRowSize;
  if constexpr (kLanes == 1) {
    return hn::LoadU(d, groups[0] + offset);
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, LoadLanes(half, groups + kLanes / 2, offset),
                       LoadLanes(half, groups, offset));
  }
}

// A sample is the DC coefficient over 8, rounded, plus the level shift. The
// first four bytes of each lane get the samples of a to d.
HWY_INLINE V8 SmallTransform(const std::array<V16, 1>& d) {
  const V32 bias = hn::Set(D32(), 128 * 8 + 4);
  const V32 z = hn::ShiftRight<3>(hn::Add(DotPairs(d[0], 1, 0), bias));
  return Narrow(Narrow(z, z), Narrow(z, z));
}

// Transforms a line whose inputs are x0 and the pairs (x1, x3) and (x5, x7).
// Returns both outputs, with `bias` added, and shifted down by 13.
//
// The whole sum can pass 32 bits, but its odd terms cannot. The factor of x0 is
// 2^15, so that term can be added after the shift, as 4 * x0.
HWY_INLINE std::array<V32, 2> TransformToTwo(V32 four_x0, V16 x13, V16 x57,
                                             int32_t bias) {
  constexpr const auto& kBasis = kIdctBasis<2>[0];
  static_assert(kBasis[0] == 4 << 13 && SumFits32Bits(kIdctBasis<2>, 1, 2));
  const V32 odd = hn::Add(DotPairs(x13, kBasis[1], kBasis[3]),
                          DotPairs(x57, kBasis[5], kBasis[7]));
  const V32 base = hn::Set(D32(), bias);
  return {hn::Add(four_x0, hn::ShiftRight<13>(hn::Add(base, odd))),
          hn::Add(four_x0, hn::ShiftRight<13>(hn::Sub(base, odd)))};
}

// Each lane gets the eight upper samples of a to d, and then the eight lower.
HWY_INLINE V8 SmallTransform(const std::array<V16, 13>& d) {
  // The first pass makes columns 0, 1, 3, 5 and 7 of W. Rows 0 to 2 of the
  // layout hold the tops of the columns, and two more rows the rest of each.
  const std::array<V32, 5> tops = {DotPairs(d[0], 4, 0), DotPairs(d[1], 4, 0),
                                   DotPairs(d[1], 0, 4), DotPairs(d[2], 4, 0),
                                   DotPairs(d[2], 0, 4)};
  std::array<std::array<V32, 2>, 5> w;
#pragma GCC unroll 5
  for (size_t x = 0; x < 5; ++x) {
    w[x] = TransformToTwo(tops[x], d[3 + 2 * x], d[4 + 2 * x], 1 << 12);
  }

  // The second pass shifts by 20, of which 7 are left after TransformToTwo.
  // With digits for columns:
  //   w15                a1 b1 c1 d1 a5 b5 c5 d5
  //   w37                a3 b3 c3 d3 a7 b7 c7 d7
  //   ZipLow(w15, w37)   a1 a3 b1 b3 c1 c3 d1 d3
  //   z[0], z[1]         a0 b0 c0 d0, a1 b1 c1 d1
  //   result             a0 a1 b0 b1 c0 c1 d0 d1
  const auto row = [&](size_t y) HWY_ATTR {
    const V16 w0 = Narrow(w[0][y], w[0][y]);
    const V16 w15 = Narrow(w[1][y], w[3][y]);
    const V16 w37 = Narrow(w[2][y], w[4][y]);
    const std::array<V32, 2> z = TransformToTwo(
        DotPairs(ZipLow<int16_t>(w0, w0), 4, 0), ZipLow<int16_t>(w15, w37),
        ZipHigh<int16_t>(w15, w37), (128 << 20) + (1 << 19));
    return Narrow(hn::ShiftRight<7>(ZipLow<int32_t>(z[0], z[1])),
                  hn::ShiftRight<7>(ZipHigh<int32_t>(z[0], z[1])));
  };
  return Narrow(row(0), row(1));
}

template <size_t kSide>
void SmallIdct(std::span<int16_t> groups, const Quantizers& quantizers,
               bool clear, uint8_t* out, size_t stride) {
  constexpr const BlockLayout& kLayout = LayoutFor(kSide);
  constexpr size_t kRows = kLayout.group_size / kPairRowSize;
  constexpr size_t kWidth = kGroupBlocks * kSide;

  // The spare place keeps a factor of zero.
  std::array<V16, kRows> factors = {SetPairs(PackPair(quantizers[0], 0))};
  for (size_t row = 1; row < kRows; ++row) {
    const auto& pair = kTwoByTwoPairs[row - 1];
    factors[row] = SetPairs(PackPair(quantizers[pair[0]], quantizers[pair[1]]));
  }

  const size_t count = groups.size() / kLayout.group_size;
  for (size_t first = 0; first < count; first += kVectorLanes) {
    // Lanes past the last group repeat it.
    const auto group_of = [&](size_t lane) {
      return std::min(first + lane, count - 1);
    };
    std::array<const int16_t*, kVectorLanes> sources;
    for (size_t lane = 0; lane < kVectorLanes; ++lane) {
      sources[lane] = groups.data() + group_of(lane) * kLayout.group_size;
    }
    std::array<V16, kRows> d;
#pragma GCC unroll 13
    for (size_t row = 0; row < kRows; ++row) {
      d[row] = hn::Mul(LoadLanes(D16(), sources.data(), row * kPairRowSize),
                       factors[row]);
    }
    std::array<uint8_t, kVectorBytes> bytes;
    hn::StoreU(SmallTransform(d), D8(), bytes.data());
    for (size_t lane = 0; lane < kVectorLanes; ++lane) {
      for (size_t y = 0; y < kSide; ++y) {
        std::memcpy(out + y * stride + group_of(lane) * kWidth,
                    bytes.data() + 16 * lane + y * kWidth, kWidth);
      }
    }
  }
  if (clear) std::ranges::fill(groups, 0);
}

SLUICE_UNCHECKED_END
