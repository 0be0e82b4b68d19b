// The inverse DCTs of idct_basis.h from 3 x 3 to 14 x 14 samples, with one
// block in each 128-bit lane.
//
// It multiplies by the basis itself, two terms an instruction (DotPairs): a
// factorization would add 16-bit values first, which can overflow on damaged
// data. All the shuffling serves to put the two inputs of each such instruction
// side by side. The first pass transforms four columns of a block at once, and
// the second four rows. The diagrams show one lane, lowest element first.
//
// One template serves every size. Its loops are unrolled, so the entries of the
// basis become constants, and the compiler drops what a size does not use.

SLUICE_UNCHECKED_BEGIN

// Holds the eight inputs of four lines, as the pairs (0, 4), (2, 6), (1, 3) and
// (5, 7).
struct PairedInputs {
  V16 even_a, even_b, odd_a, odd_b;
};

// Holds a vector for each output of a line. Lines are taken four at a time, so
// zeros fill it up.
template <typename V, size_t kSide>
using Outputs = std::array<V, (kSide + 3) / 4 * 4>;

// Returns the largest sum of magnitudes in a row of the basis, over every
// `step`th entry from `first`.
template <size_t kSide>
constexpr int32_t LargestGain(size_t first, size_t step) {
  int32_t largest = 0;
  for (const auto& row : kIdctBasis<kSide>) {
    int32_t gain = 0;
    for (size_t k = first; k < row.size(); k += step) {
      gain += std::max(row[k], -row[k]);
    }
    largest = std::max(largest, gain);
  }
  return largest;
}

// Up to this gain, a sum of 16-bit inputs and its bias fit 32 bits.
inline constexpr int32_t kSafeGain = 62000;

// Returns sum + DotPairs(pairs, first, second). Many rows of a basis differ
// only in the sign of such a product, so it is taken with one sign, and made
// once.
HWY_INLINE V32 AddTerms(V32 sum, V16 pairs, int32_t first, int32_t second) {
  if (first == 0 && second == 0) return sum;
  return first < 0 ? hn::Sub(sum, DotPairs(pairs, -first, -second))
                   : hn::Add(sum, DotPairs(pairs, first, second));
}

// Element j of result i is output i of line j, rounded, shifted down, and with
// `offset` added. The shifts are those of idct_basis.h for 8 bits: kPassShift
// is 11 in the first pass (13 - 2), and 18 in the second (16 + 2).
template <size_t kSide, int kPassShift>
HWY_INLINE Outputs<V32, kSide> Transform(const PairedInputs& in,
                                         int32_t offset) {
  static_assert(LargestGain<kSide>(0, 2) <= kSafeGain &&
                LargestGain<kSide>(1, 2) <= kSafeGain);
  constexpr int kShift = kPassShift + kExtraBasisBits<kSide>;
  const V32 bias = hn::Set(D32(), offset * (1 << kShift) + (1 << (kShift - 1)));
  Outputs<V32, kSide> out = {};
#pragma GCC unroll 7
  for (size_t i = 0; i < (kSide + 1) / 2; ++i) {
    const auto& row = kIdctBasis<kSide>[i];
    V32 even = AddTerms(bias, in.even_a, row[0], row[4]);
    even = AddTerms(even, in.even_b, row[2], row[6]);
    V32 odd = AddTerms(hn::Zero(D32()), in.odd_a, row[1], row[3]);
    odd = AddTerms(odd, in.odd_b, row[5], row[7]);
    if constexpr (LargestGain<kSide>(0, 1) <= kSafeGain) {
      out[i] = hn::ShiftRight<kShift>(hn::Add(even, odd));
      out[kSide - 1 - i] = hn::ShiftRight<kShift>(hn::Sub(even, odd));
    } else {
      // Here even + odd can pass 32 bits. Half of it cannot: that is the bits
      // which both have, and half of those which only one has. For 12 and 7,
      //   (1100 & 0111) + ((1100 ^ 0111) >> 1) = 4 + 5 = 9,
      // and half of the difference is 9 - 7 = 2. Both are rounded down.
      const V32 half =
          hn::Add(hn::And(even, odd), hn::ShiftRight<1>(hn::Xor(even, odd)));
      out[i] = hn::ShiftRight<kShift - 1>(half);
      out[kSide - 1 - i] = hn::ShiftRight<kShift - 1>(hn::Sub(half, odd));
    }
  }
  return out;
}

// Makes the first pass. Returns the rows of W with their columns already paired
// for the second. With p for row 0 of D, q for row 4, and r for a row of W:
//   ZipLow(p, q)   p0 q0 p1 q1 p2 q2 p3 q3   gives `left`,  r0 r1 r2 r3
//   ZipHigh(p, q)  p4 q4 p5 q5 p6 q6 p7 q7   gives `right`, r4 r5 r6 r7
//   Narrow         r0 r1 r2 r3 r4 r5 r6 r7
//   kPairColumns   r0 r4 r2 r6 r1 r3 r5 r7
template <size_t kSide>
HWY_INLINE Outputs<V16, kSide> TransformColumns(
    const std::array<V16, kBlockSide>& d) {
  static constexpr std::array<uint8_t, 16> kPairColumns = {
      0, 1, 8, 9, 4, 5, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15};
  const auto left = Transform<kSide, 11>(
      {ZipLow<int16_t>(d[0], d[4]), ZipLow<int16_t>(d[2], d[6]),
       ZipLow<int16_t>(d[1], d[3]), ZipLow<int16_t>(d[5], d[7])},
      0);
  const auto right = Transform<kSide, 11>(
      {ZipHigh<int16_t>(d[0], d[4]), ZipHigh<int16_t>(d[2], d[6]),
       ZipHigh<int16_t>(d[1], d[3]), ZipHigh<int16_t>(d[5], d[7])},
      0);
  Outputs<V16, kSide> rows = {};
#pragma GCC unroll 14
  for (size_t y = 0; y < kSide; ++y) {
    // Size 3 multiplies the columns from 3 on by zero, so any values will do.
    rows[y] = ShuffleBytes(Narrow(left[y], kSide == 3 ? left[y] : right[y]),
                           kPairColumns);
  }
  return rows;
}

// Each element holds four columns of samples, for four rows a to d:
//   element 0  a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 c2 c3 d0 d1 d2 d3
//   element 1  a4 a5 a6 a7 b4 b5 b6 b7 c4 c5 c6 c7 d4 d5 d6 d7
using Tiles = std::array<V8, 4>;

// Makes the second pass, for four rows of W. Call them a, b, c and d. Two
// rounds of zips gather the same pair of each:
//   w[0]                     a0 a4 a2 a6 a1 a3 a5 a7
//   even01                   a0 a4 b0 b4 a2 a6 b2 b6
//   odd01                    a1 a3 b1 b3 a5 a7 b5 b7
//   ZipLow(even01, even23)   a0 a4 b0 b4 c0 c4 d0 d4
//   ZipHigh(even01, even23)  a2 a6 b2 b6 c2 c6 d2 d6
// The offset of 128 is the level shift.
template <size_t kSide>
HWY_INLINE Tiles TransformRows(const V16* w) {
  const V16 even01 = ZipLow<int32_t>(w[0], w[1]);
  const V16 even23 = ZipLow<int32_t>(w[2], w[3]);
  const V16 odd01 = ZipHigh<int32_t>(w[0], w[1]);
  const V16 odd23 = ZipHigh<int32_t>(w[2], w[3]);
  const auto z = Transform<kSide, 18>(
      {ZipLow<int64_t>(even01, even23), ZipHigh<int64_t>(even01, even23),
       ZipLow<int64_t>(odd01, odd23), ZipHigh<int64_t>(odd01, odd23)},
      128);

  // z[x] is column x of the four rows of samples, so they must be transposed:
  //   narrowed  a0 b0 c0 d0 a1 b1 c1 d1 a2 b2 c2 d2 a3 b3 c3 d3
  //   tile      a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 c2 c3 d0 d1 d2 d3
  static constexpr std::array<uint8_t, 16> kTranspose = {
      0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
  Tiles tiles = {};
#pragma GCC unroll 4
  for (size_t x = 0; x < kSide; x += 4) {
    tiles[x / 4] = ShuffleBytes(
        Narrow(Narrow(z[x], z[x + 1]), Narrow(z[x + 2], z[x + 3])), kTranspose);
  }
  return tiles;
}

// Stores four rows of 8 x 8 blocks. After the zips, 64 bits are one row of one
// block. The last step joins the blocks' rows. For two blocks, the second in
// capitals:
//   rows01  a b | A B      rows02  a A | c C
//   rows23  c d | C D      rows13  b B | d D
HWY_INLINE void StoreFullRows(const Tiles& tiles, uint8_t* out, size_t stride) {
  const hn::ScalableTag<uint64_t> d64;
  const hn::Half<D8> half;
  const auto rows01 = hn::BitCast(d64, ZipLow<int32_t>(tiles[0], tiles[1]));
  const auto rows23 = hn::BitCast(d64, ZipHigh<int32_t>(tiles[0], tiles[1]));
  const V8 rows02 = hn::BitCast(D8(), hn::ConcatEven(d64, rows23, rows01));
  const V8 rows13 = hn::BitCast(D8(), hn::ConcatOdd(d64, rows23, rows01));
  hn::StoreU(hn::LowerHalf(half, rows02), half, out);
  hn::StoreU(hn::LowerHalf(half, rows13), half, out + stride);
  hn::StoreU(hn::UpperHalf(half, rows02), half, out + 2 * stride);
  hn::StoreU(hn::UpperHalf(half, rows13), half, out + 3 * stride);
}

// Stores the first `count` of four rows at any other size. Such rows fill no
// vector, so they are copied out of the tiles, up to four samples at a time.
template <size_t kSide>
HWY_INLINE void StoreScaledRows(const Tiles& tiles, size_t count, uint8_t* out,
                                size_t stride) {
#pragma GCC unroll 4
  for (size_t x = 0; x < kSide; x += 4) {
    std::array<uint8_t, kVectorBytes> bytes;
    hn::StoreU(tiles[x / 4], D8(), bytes.data());
#pragma GCC unroll 4
    for (size_t y = 0; y < count; ++y) {
#pragma GCC unroll 4
      for (size_t block = 0; block < kVectorLanes; ++block) {
        std::memcpy(out + y * stride + block * kSide + x,
                    bytes.data() + 16 * block + 4 * y,
                    std::min<size_t>(4, kSide - x));
      }
    }
  }
}

template <size_t kSide>
void IdctOf(std::span<int16_t> groups, const Quantizers& quantizers, bool clear,
            uint8_t* out, size_t stride) {
  const size_t count = groups.size() / kGroupSize * kGroupBlocks;
  const auto* factors = reinterpret_cast<const int16_t*>(quantizers.data());
  for (size_t first = 0; first < count; first += kVectorLanes) {
    int16_t* blocks = groups.data() + kFullLayout.BlockStart(first);
    std::array<V16, kBlockSide> d;
#pragma GCC unroll 8
    for (size_t y = 0; y < kBlockSide; ++y) {
      d[y] = hn::Mul(hn::LoadU(D16(), blocks + y * kGroupWidth),
                     hn::LoadDup128(D16(), factors + y * kBlockSide));
    }
    if (clear) {
#pragma GCC unroll 8
      for (size_t y = 0; y < kBlockSide; ++y) {
        hn::StoreU(hn::Zero(D16()), D16(), blocks + y * kGroupWidth);
      }
    }
    const auto w = TransformColumns<kSide>(d);
    uint8_t* samples = out + first * kSide;
    if constexpr (kSide == kBlockSide) {
      StoreFullRows(TransformRows<kSide>(&w[0]), samples, stride);
      StoreFullRows(TransformRows<kSide>(&w[4]), samples + 4 * stride, stride);
    } else {
      for (size_t y = 0; y < kSide; y += 4) {
        StoreScaledRows<kSide>(TransformRows<kSide>(w.data() + y),
                               std::min<size_t>(4, kSide - y),
                               samples + y * stride, stride);
      }
    }
  }
}

inline void Idct(size_t side, std::span<int16_t> groups,
                 const Quantizers& quantizers, bool clear,
                 std::span<uint8_t> out, size_t stride) {
  static constexpr std::array<decltype(&IdctOf<8>), 15> kBySide = {
      nullptr,    SmallIdct<1>, SmallIdct<2>, IdctOf<3>, IdctOf<4>,
      IdctOf<5>,  IdctOf<6>,    IdctOf<7>,    IdctOf<8>, nullptr,
      IdctOf<10>, nullptr,      IdctOf<12>,   nullptr,   IdctOf<14>};
  const size_t width =
      groups.size() / LayoutFor(side).group_size * kGroupBlocks * side;
  SLUICE_CHECK(kBySide[side] != nullptr && width <= stride &&
               (side - 1) * stride + width <= out.size());
  kBySide[side](groups, quantizers, clear, out.data(), stride);
}

SLUICE_UNCHECKED_END
