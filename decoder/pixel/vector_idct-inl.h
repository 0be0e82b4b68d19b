// The 8 x 8 inverse DCT of idct_basis.h, with one block in each 128-bit lane.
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

using EightSums = std::array<V32, kBlockSide>;

// Element j of result i is output i of line j, rounded, shifted down by kShift,
// and with `offset` added. The shifts are those of idct_basis.h for 8 bits,
// which come to 11 in the first pass (13 - 2), and 18 in the second (16 + 2).
template <int kShift>
HWY_INLINE EightSums Transform(const PairedInputs& in, int32_t offset) {
  constexpr const HalfBasis<8>& kBasis = kIdctBasis<8>;
  const V32 bias = hn::Set(D32(), offset * (1 << kShift) + (1 << (kShift - 1)));
  EightSums out;
  const auto butterfly = [&](size_t i, V32 even) HWY_ATTR {
    const V32 odd = hn::Add(DotPairs(in.odd_a, kBasis[i][1], kBasis[i][3]),
                            DotPairs(in.odd_b, kBasis[i][5], kBasis[i][7]));
    out[i] = hn::ShiftRight<kShift>(hn::Add(even, odd));
    out[7 - i] = hn::ShiftRight<kShift>(hn::Sub(even, odd));
  };
  // Rows i and 3 - i of the basis differ only in the sign of entries 2 and 6.
#pragma GCC unroll 2
  for (size_t i = 0; i < 2; ++i) {
    const V32 a =
        hn::Add(DotPairs(in.even_a, kBasis[i][0], kBasis[i][4]), bias);
    const V32 b = DotPairs(in.even_b, kBasis[i][2], kBasis[i][6]);
    butterfly(i, hn::Add(a, b));
    butterfly(3 - i, hn::Sub(a, b));
  }
  return out;
}

// Makes the first pass. Returns the rows of W with their columns already paired
// for the second. With p for row 0 of D, q for row 4, and r for a row of W:
//   ZipLow(p, q)   p0 q0 p1 q1 p2 q2 p3 q3   gives `left`,  r0 r1 r2 r3
//   ZipHigh(p, q)  p4 q4 p5 q5 p6 q6 p7 q7   gives `right`, r4 r5 r6 r7
//   Narrow         r0 r1 r2 r3 r4 r5 r6 r7
//   kPairColumns   r0 r4 r2 r6 r1 r3 r5 r7
HWY_INLINE std::array<V16, kBlockSide> TransformColumns(
    const std::array<V16, kBlockSide>& d) {
  static constexpr std::array<uint8_t, 16> kPairColumns = {
      0, 1, 8, 9, 4, 5, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15};
  const EightSums left =
      Transform<11>({ZipLow<int16_t>(d[0], d[4]), ZipLow<int16_t>(d[2], d[6]),
                     ZipLow<int16_t>(d[1], d[3]), ZipLow<int16_t>(d[5], d[7])},
                    0);
  const EightSums right = Transform<11>(
      {ZipHigh<int16_t>(d[0], d[4]), ZipHigh<int16_t>(d[2], d[6]),
       ZipHigh<int16_t>(d[1], d[3]), ZipHigh<int16_t>(d[5], d[7])},
      0);
  std::array<V16, kBlockSide> rows;
#pragma GCC unroll 8
  for (size_t y = 0; y < kBlockSide; ++y) {
    rows[y] = ShuffleBytes(Narrow(left[y], right[y]), kPairColumns);
  }
  return rows;
}

// Makes the second pass, for four rows of W. Call them a, b, c and d. Two
// rounds of zips gather the same pair of each:
//   w0                       a0 a4 a2 a6 a1 a3 a5 a7
//   even01                   a0 a4 b0 b4 a2 a6 b2 b6
//   odd01                    a1 a3 b1 b3 a5 a7 b5 b7
//   ZipLow(even01, even23)   a0 a4 b0 b4 c0 c4 d0 d4
//   ZipHigh(even01, even23)  a2 a6 b2 b6 c2 c6 d2 d6
// The offset of 128 is the level shift.
HWY_INLINE void TransformRows(V16 w0, V16 w1, V16 w2, V16 w3, uint8_t* out,
                              size_t stride) {
  const V16 even01 = ZipLow<int32_t>(w0, w1);
  const V16 even23 = ZipLow<int32_t>(w2, w3);
  const V16 odd01 = ZipHigh<int32_t>(w0, w1);
  const V16 odd23 = ZipHigh<int32_t>(w2, w3);
  const EightSums z = Transform<18>(
      {ZipLow<int64_t>(even01, even23), ZipHigh<int64_t>(even01, even23),
       ZipLow<int64_t>(odd01, odd23), ZipHigh<int64_t>(odd01, odd23)},
      128);

  // z[x] is column x of the four rows of samples, so they must be transposed:
  //   narrowed  a0 b0 c0 d0 a1 b1 c1 d1 a2 b2 c2 d2 a3 b3 c3 d3
  //   left      a0 a1 a2 a3 b0 b1 b2 b3 c0 c1 c2 c3 d0 d1 d2 d3
  //   right     a4 a5 a6 a7 b4 b5 b6 b7 c4 c5 c6 c7 d4 d5 d6 d7
  static constexpr std::array<uint8_t, 16> kTranspose = {
      0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
  const V8 left =
      ShuffleBytes(Narrow(Narrow(z[0], z[1]), Narrow(z[2], z[3])), kTranspose);
  const V8 right =
      ShuffleBytes(Narrow(Narrow(z[4], z[5]), Narrow(z[6], z[7])), kTranspose);

  // After these zips, 64 bits are one row of one block. The last step joins the
  // blocks' rows. For two blocks, the second in capitals:
  //   rows01  a b | A B      rows02  a A | c C
  //   rows23  c d | C D      rows13  b B | d D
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

inline void Idct(std::span<int16_t> groups, const Quantizers& quantizers,
                 bool clear, std::span<uint8_t> out, size_t stride) {
  const size_t width = groups.size() / kGroupSize * kGroupWidth;
  SLUICE_CHECK(width <= stride && 7 * stride + width <= out.size());
  const auto* factors = reinterpret_cast<const int16_t*>(quantizers.data());
  for (size_t x = 0; x < width; x += kVectorBytes / 2) {
    int16_t* blocks = groups.data() + kFullLayout.BlockStart(x / kBlockSide);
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
    const std::array<V16, kBlockSide> w = TransformColumns(d);
    uint8_t* samples = out.data() + x;
    TransformRows(w[0], w[1], w[2], w[3], samples, stride);
    TransformRows(w[4], w[5], w[6], w[7], samples + 4 * stride, stride);
  }
}

SLUICE_UNCHECKED_END
