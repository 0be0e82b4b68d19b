// The 8 x 8 inverse DCT of idct_basis.h, with one block in each 128-bit lane.
// It multiplies by the basis itself, two terms an instruction: a factorisation
// would add 16-bit values first, which can overflow on damaged data.

SLUICE_UNCHECKED_BEGIN

// Eight inputs of four lines, as the pairs (0, 4), (2, 6), (1, 3) and (5, 7).
struct PairedInputs {
  V16 even_a, even_b, odd_a, odd_b;
};

using EightSums = std::array<V32, kBlockSide>;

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

// The first pass. Returns the rows of W with their columns already paired.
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

// The second pass, for four rows of W.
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

  static constexpr std::array<uint8_t, 16> kTranspose = {
      0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
  const V8 left =
      ShuffleBytes(Narrow(Narrow(z[0], z[1]), Narrow(z[2], z[3])), kTranspose);
  const V8 right =
      ShuffleBytes(Narrow(Narrow(z[4], z[5]), Narrow(z[6], z[7])), kTranspose);

  // A 64-bit lane is now one row of one block.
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
