// The steps of an inverse DCT (idct_basis.h) that has one block of the full
// layout in each 128-bit lane. vector_idct-inl.h puts them together.
//
// It multiplies by the basis itself, two terms an instruction (DotPairs): a
// factorization would add 16-bit values first, which can overflow on damaged
// data. All the shuffling serves to put the two inputs of each such instruction
// side by side. The first pass transforms four columns of a block at once, and
// the second four rows. The diagrams show one lane, lowest element first.

SLUICE_UNCHECKED_BEGIN

// Holds the eight inputs of four lines, as the pairs (0, 4), (2, 6), (1, 3) and
// (5, 7).
struct PairedInputs {
  V16 even_a, even_b, odd_a, odd_b;
};

// Dequantizes a vector's worth of blocks, and zeroes them if `clear`. Returns
// the inputs of columns 0 to 3, and of 4 to 7. With p for row 0 and q for row
// 4:
//   ZipLow(p, q)   p0 q0 p1 q1 p2 q2 p3 q3
//   ZipHigh(p, q)  p4 q4 p5 q5 p6 q6 p7 q7
HWY_INLINE std::array<PairedInputs, 2> TakeColumns(int16_t* blocks,
                                                   const Quantizers& quantizers,
                                                   bool clear) {
  const auto* factors = reinterpret_cast<const int16_t*>(quantizers.data());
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
  return {{{ZipLow<int16_t>(d[0], d[4]), ZipLow<int16_t>(d[2], d[6]),
            ZipLow<int16_t>(d[1], d[3]), ZipLow<int16_t>(d[5], d[7])},
           {ZipHigh<int16_t>(d[0], d[4]), ZipHigh<int16_t>(d[2], d[6]),
            ZipHigh<int16_t>(d[1], d[3]), ZipHigh<int16_t>(d[5], d[7])}}};
}

// These are the shifts of idct_basis.h for 8 bits: 13 - 2, and 16 + 2.
inline constexpr int kColumnShift = 11;
inline constexpr int kRowShift = 18;
// The second pass adds this to the samples.
inline constexpr int32_t kLevelShift = 128;

// Added before a shift by kShift, this rounds, and adds `offset` to the result.
template <int kShift>
HWY_INLINE V32 Bias(int32_t offset) {
  return hn::Set(D32(), offset * (1 << kShift) + (1 << (kShift - 1)));
}

// Sets `sum` and `difference` to even + odd and even - odd, shifted down, even
// where those pass 32 bits. Half of the sum cannot: it is the bits which both
// terms have, and half of those which only one has. For 12 and 7,
//   (1100 & 0111) + ((1100 ^ 0111) >> 1) = 4 + 5 = 9,
// and half of the difference is 9 - 7 = 2. Both are rounded down.
template <int kShift>
HWY_INLINE void WideButterfly(V32 even, V32 odd, V32& sum, V32& difference) {
  const V32 half =
      hn::Add(hn::And(even, odd), hn::ShiftRight<1>(hn::Xor(even, odd)));
  sum = hn::ShiftRight<kShift - 1>(half);
  difference = hn::ShiftRight<kShift - 1>(hn::Sub(half, odd));
}

// Makes a row of W from its halves, with its columns paired for the second
// pass:
//   Narrow        r0 r1 r2 r3 r4 r5 r6 r7
//   kPairColumns  r0 r4 r2 r6 r1 r3 r5 r7
HWY_INLINE V16 JoinRow(V32 left, V32 right) {
  static constexpr std::array<uint8_t, 16> kPairColumns = {
      0, 1, 8, 9, 4, 5, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15};
  return ShuffleBytes(Narrow(left, right), kPairColumns);
}

// Returns the inputs of four rows of W. Call them a, b, c and d. Two rounds of
// zips gather the same pair of each:
//   w[0]                     a0 a4 a2 a6 a1 a3 a5 a7
//   even01                   a0 a4 b0 b4 a2 a6 b2 b6
//   odd01                    a1 a3 b1 b3 a5 a7 b5 b7
//   ZipLow(even01, even23)   a0 a4 b0 b4 c0 c4 d0 d4
//   ZipHigh(even01, even23)  a2 a6 b2 b6 c2 c6 d2 d6
HWY_INLINE PairedInputs PairRows(const V16* w) {
  const V16 even01 = ZipLow<int32_t>(w[0], w[1]);
  const V16 even23 = ZipLow<int32_t>(w[2], w[3]);
  const V16 odd01 = ZipHigh<int32_t>(w[0], w[1]);
  const V16 odd23 = ZipHigh<int32_t>(w[2], w[3]);
  return {ZipLow<int64_t>(even01, even23), ZipHigh<int64_t>(even01, even23),
          ZipLow<int64_t>(odd01, odd23), ZipHigh<int64_t>(odd01, odd23)};
}

// Makes a tile of 4 x 4 samples from four results of the second pass. Each is a
// column of the tile, so they must be transposed:
//   narrowed  a0 b0 c0 d0 a1 b1 c1 d1 a2 b2 c2 d2 a3 b3 c3 d3
//   tile      a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 c2 c3 d0 d1 d2 d3
HWY_INLINE V8 MakeTile(const V32* z) {
  static constexpr std::array<uint8_t, 16> kTranspose = {
      0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
  return ShuffleBytes(Narrow(Narrow(z[0], z[1]), Narrow(z[2], z[3])),
                      kTranspose);
}

// Stores the first kSize rows and columns of each lane's tile. The lanes'
// blocks are `side` samples apart.
template <size_t kSize>
HWY_INLINE void StoreTile(V8 tile, size_t side, uint8_t* out, size_t stride) {
  std::array<uint8_t, kVectorBytes> bytes;
  hn::StoreU(tile, D8(), bytes.data());
#pragma GCC unroll 16
  for (size_t i = 0; i < kSize * kVectorLanes; ++i) {
    const size_t y = i / kVectorLanes;
    const size_t lane = i % kVectorLanes;
    std::memcpy(out + y * stride + lane * side,
                bytes.data() + 16 * lane + 4 * y, kSize);
  }
}

// Stores two tiles that make four rows of 8 x 8 blocks. After the zips, 64 bits
// are one row of one block. The last step joins the blocks' rows. For two
// blocks, the second in capitals:
//   rows01  a b | A B      rows02  a A | c C
//   rows23  c d | C D      rows13  b B | d D
HWY_INLINE void StoreTwoTiles(V8 left, V8 right, uint8_t* out, size_t stride) {
  const hn::ScalableTag<uint64_t> d64;
  const hn::Half<D8> half;
  const auto rows01 = hn::BitCast(d64, ZipLow<int32_t>(left, right));
  const auto rows23 = hn::BitCast(d64, ZipHigh<int32_t>(left, right));
  const V8 rows02 = hn::BitCast(D8(), hn::ConcatEven(d64, rows23, rows01));
  const V8 rows13 = hn::BitCast(D8(), hn::ConcatOdd(d64, rows23, rows01));
  hn::StoreU(hn::LowerHalf(half, rows02), half, out);
  hn::StoreU(hn::LowerHalf(half, rows13), half, out + stride);
  hn::StoreU(hn::UpperHalf(half, rows02), half, out + 2 * stride);
  hn::StoreU(hn::UpperHalf(half, rows13), half, out + 3 * stride);
}

SLUICE_UNCHECKED_END
