// The inverse DCTs from 3 x 3 to 14 x 14 samples, made of the steps in
// vector_idct_steps-inl.h.
//
// Outputs i and n - 1 - i of a line are the sum and the difference of the same
// even and odd terms. There are two ways to get those terms. FixedIdct is
// compiled for one size, with the basis as constants, and serves the sizes
// where speed is hardest to gain. LoopedIdct reads the basis from a table, so
// that one copy of the code serves all the others.

SLUICE_UNCHECKED_BEGIN

// Returns sum + DotPairs(pairs, first, second). Many rows of a basis differ
// only in the sign of such a product, so it is taken with one sign, and the
// compiler makes it once.
HWY_INLINE V32 AddTerms(V32 sum, V16 pairs, int32_t first, int32_t second) {
  if (first == 0 && second == 0) return sum;
  return first < 0 ? hn::Sub(sum, DotPairs(pairs, -first, -second))
                   : hn::Add(sum, DotPairs(pairs, first, second));
}

// Holds a vector for each output of a line. Size 3 is padded to a whole tile.
template <typename V, size_t kSide>
using Outputs = std::array<V, std::max<size_t>(kSide, 4)>;

// Element j of result i is output i of line j, with `offset` added.
template <size_t kSide, int kPassShift>
HWY_INLINE Outputs<V32, kSide> FixedTransform(const PairedInputs& in,
                                              int32_t offset) {
  constexpr int kShift = kPassShift + kExtraBasisBits<kSide>;
  Outputs<V32, kSide> out = {};
#pragma GCC unroll 4
  for (size_t i = 0; i < (kSide + 1) / 2; ++i) {
    const auto& row = kIdctBasis<kSide>[i];
    V32 even = AddTerms(Bias<kShift>(offset), in.even_a, row[0], row[4]);
    even = AddTerms(even, in.even_b, row[2], row[6]);
    V32 odd = AddTerms(hn::Zero(D32()), in.odd_a, row[1], row[3]);
    odd = AddTerms(odd, in.odd_b, row[5], row[7]);
    if constexpr (SumFits32Bits(kIdctBasis<kSide>, 0, 1)) {
      out[i] = hn::ShiftRight<kShift>(hn::Add(even, odd));
      out[kSide - 1 - i] = hn::ShiftRight<kShift>(hn::Sub(even, odd));
    } else {
      static_assert(HalvesFit32Bits(kIdctBasis<kSide>));
      WideButterfly<kShift>(even, odd, out[i], out[kSide - 1 - i]);
    }
  }
  return out;
}

// The size is 3, 4 or 8.
template <size_t kSide>
void FixedIdct(std::span<int16_t> groups, const Quantizers& quantizers,
               bool clear, uint8_t* out, size_t stride) {
  const size_t count = groups.size() / kGroupSize * kGroupBlocks;
  for (size_t first = 0; first < count; first += kVectorLanes) {
    const std::array<PairedInputs, 2> columns = TakeColumns(
        groups.data() + kFullLayout.BlockStart(first), quantizers, clear);
    const auto left = FixedTransform<kSide, kColumnShift>(columns[0], 0);
    // Size 3 multiplies the right half of W by zero, so any values will do.
    const auto right =
        kSide == 3 ? left : FixedTransform<kSide, kColumnShift>(columns[1], 0);
    Outputs<V16, kSide> w = {};
#pragma GCC unroll 8
    for (size_t y = 0; y < kSide; ++y) w[y] = JoinRow(left[y], right[y]);

#pragma GCC unroll 2
    for (size_t y = 0; y < kSide; y += 4) {
      const auto z =
          FixedTransform<kSide, kRowShift>(PairRows(&w[y]), kLevelShift);
      uint8_t* samples = out + y * stride + first * kSide;
      if constexpr (kSide == kBlockSide) {
        StoreTwoTiles(MakeTile(&z[0]), MakeTile(&z[4]), samples, stride);
      } else {
        StoreTile<kSide>(MakeTile(z.data()), kSide, samples, stride);
      }
    }
  }
}

inline constexpr size_t kLargestSide = 14;

// Each row of a half basis becomes the factors of one PairedInputs.
using PairedBasis = std::array<std::array<int32_t, 4>, kLargestSide / 2>;

template <size_t kSide>
inline constexpr PairedBasis kPairedBasis = [] {
  static_assert(kExtraBasisBits<kSide> == 0 &&
                HalvesFit32Bits(kIdctBasis<kSide>));
  PairedBasis paired = {};
  for (size_t i = 0; i < kIdctBasis<kSide>.size(); ++i) {
    const auto& row = kIdctBasis<kSide>[i];
    paired[i] = {PackPair(row[0], row[4]), PackPair(row[2], row[6]),
                 PackPair(row[1], row[3]), PackPair(row[5], row[7])};
  }
  return paired;
}();

// This does what FixedTransform does, into the first `side` vectors of `out`.
template <int kShift>
HWY_INLINE void LoopedTransform(const PairedBasis& basis, size_t side,
                                const PairedInputs& in, int32_t offset,
                                V32* out) {
  for (size_t i = 0; i < (side + 1) / 2; ++i) {
    const int32_t* row = basis.data()[i].data();
    const V32 even =
        hn::Add(DotPairs(in.even_a, row[0]), DotPairs(in.even_b, row[1]));
    const V32 odd =
        hn::Add(DotPairs(in.odd_a, row[2]), DotPairs(in.odd_b, row[3]));
    WideButterfly<kShift>(hn::Add(even, Bias<kShift>(offset)), odd, out[i],
                          out[side - 1 - i]);
  }
}

// The last tile in each direction overlaps the one before it, so that none
// leaves its block: at size 10, tiles start at 0, 4 and 6.
HWY_NOINLINE inline void LoopedIdct(const PairedBasis& basis, size_t side,
                                    std::span<int16_t> groups,
                                    const Quantizers& quantizers, bool clear,
                                    uint8_t* out, size_t stride) {
  std::array<V32, kLargestSide> left;
  std::array<V32, kLargestSide> right;
  std::array<V16, kLargestSide> w;
  std::array<V32, kLargestSide> z;
  const size_t count = groups.size() / kGroupSize * kGroupBlocks;
  for (size_t first = 0; first < count; first += kVectorLanes) {
    const std::array<PairedInputs, 2> columns = TakeColumns(
        groups.data() + kFullLayout.BlockStart(first), quantizers, clear);
    LoopedTransform<kColumnShift>(basis, side, columns[0], 0, left.data());
    LoopedTransform<kColumnShift>(basis, side, columns[1], 0, right.data());
    for (size_t y = 0; y < side; ++y) w[y] = JoinRow(left[y], right[y]);

    for (size_t next_y = 0; next_y < side; next_y += 4) {
      const size_t y = std::min(next_y, side - 4);
      LoopedTransform<kRowShift>(basis, side, PairRows(w.data() + y),
                                 kLevelShift, z.data());
      for (size_t next_x = 0; next_x < side; next_x += 4) {
        const size_t x = std::min(next_x, side - 4);
        StoreTile<4>(MakeTile(z.data() + x), side,
                     out + y * stride + first * side + x, stride);
      }
    }
  }
}

template <size_t kSide>
void TableIdct(std::span<int16_t> groups, const Quantizers& quantizers,
               bool clear, uint8_t* out, size_t stride) {
  static_assert(kSide >= 4 && kSide <= kLargestSide);
  LoopedIdct(kPairedBasis<kSide>, kSide, groups, quantizers, clear, out,
             stride);
}

inline void Idct(size_t side, std::span<int16_t> groups,
                 const Quantizers& quantizers, bool clear,
                 std::span<uint8_t> out, size_t stride) {
  static constexpr std::array<decltype(&FixedIdct<8>), kLargestSide + 1>
      kBySide = {nullptr,       SmallIdct<1>, SmallIdct<2>,  FixedIdct<3>,
                 FixedIdct<4>,  TableIdct<5>, TableIdct<6>,  TableIdct<7>,
                 FixedIdct<8>,  nullptr,      TableIdct<10>, nullptr,
                 TableIdct<12>, nullptr,      TableIdct<14>};
  const size_t width =
      groups.size() / LayoutFor(side).group_size * kGroupBlocks * side;
  SLUICE_CHECK(kBySide[side] != nullptr && width <= stride &&
               (side - 1) * stride + width <= out.size());
  kBySide[side](groups, quantizers, clear, out.data(), stride);
}

SLUICE_UNCHECKED_END
