// Operations that stay within each 128-bit lane, which Highway 1.0 lacks or
// leaves loosely specified. Like every -inl.h here, this is included once for
// each target, by vector_kernels-inl.h, inside that target's namespace.

using D8 = hn::ScalableTag<uint8_t>;
using D16 = hn::ScalableTag<int16_t>;
using D32 = hn::ScalableTag<int32_t>;
using V8 = hn::Vec<D8>;
using V16 = hn::Vec<D16>;
using V32 = hn::Vec<D32>;

inline constexpr size_t kVectorBytes = hn::MaxLanes(D8());
// This counts the 128-bit lanes of a vector.
inline constexpr size_t kVectorLanes = kVectorBytes / 16;

// Puts two 16-bit values into 32 bits, the first in the low half.
constexpr int32_t PackPair(int32_t first, int32_t second) {
  return static_cast<int32_t>((static_cast<uint32_t>(first) & 0xFFFF) |
                              static_cast<uint32_t>(second) << 16);
}

// Repeats a packed pair across a vector.
HWY_INLINE V16 SetPairs(int32_t packed) {
  return hn::BitCast(D16(), hn::Set(D32(), packed));
}

// These turn each pair (a, b) of 16-bit values into the 32-bit a * first + b *
// second. The two factors come packed, or apart.
HWY_INLINE V32 DotPairs(V16 pairs, int32_t packed) {
  V32 odd = hn::Zero(D32());
  const V32 even = hn::ReorderWidenMulAccumulate(D32(), pairs, SetPairs(packed),
                                                 hn::Zero(D32()), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}
HWY_INLINE V32 DotPairs(V16 pairs, int32_t first, int32_t second) {
  return DotPairs(pairs, PackPair(first, second));
}

// Halves the width of the values, saturating. Each 128-bit lane gets its values
// of `low`, then those of `high`:
//   low     a0 a1 a2 a3             | a4 ...
//   high    b0 b1 b2 b3             | b4 ...
//   result  a0 a1 a2 a3 b0 b1 b2 b3 | a4 ...
// That is the order of every target used here, and the kernel tests check it.
HWY_INLINE V16 Narrow(V32 low, V32 high) {
  return hn::ReorderDemote2To(D16(), low, high);
}

HWY_INLINE V8 Narrow(V16 low, V16 high) {
#if HWY_TARGET == HWY_AVX3
  return V8{_mm512_packus_epi16(low.raw, high.raw)};
#elif HWY_TARGET == HWY_AVX2
  return V8{_mm256_packus_epi16(low.raw, high.raw)};
#elif HWY_ARCH_X86
  return V8{_mm_packus_epi16(low.raw, high.raw)};
#else
  const hn::Half<D8> half;
  return hn::Combine(D8(), hn::DemoteTo(half, high), hn::DemoteTo(half, low));
#endif
}

// These undo Narrow: they widen the low or the high eight bytes of each lane.
HWY_INLINE V16 WidenLow(V8 bytes) {
  return hn::BitCast(D16(), hn::InterleaveLower(D8(), bytes, hn::Zero(D8())));
}
HWY_INLINE V16 WidenHigh(V8 bytes) {
  return hn::BitCast(D16(), hn::InterleaveUpper(D8(), bytes, hn::Zero(D8())));
}

// Byte i of each 128-bit lane becomes that lane's byte order[i].
template <typename V>
HWY_INLINE V ShuffleBytes(V values, const std::array<uint8_t, 16>& order) {
  return hn::BitCast(hn::DFromV<V>(),
                     hn::TableLookupBytes(hn::BitCast(D8(), values),
                                          hn::LoadDup128(D8(), order.data())));
}

// These interleave the low or the high halves of each lane, in units of `Unit`.
// For 32-bit units:
//   a        a0 a1 a2 a3
//   b        b0 b1 b2 b3
//   ZipLow   a0 b0 a1 b1
//   ZipHigh  a2 b2 a3 b3
template <typename Unit, typename V>
HWY_INLINE V ZipLow(V a, V b) {
  const hn::ScalableTag<Unit> d;
  return hn::BitCast(hn::DFromV<V>(), hn::InterleaveLower(d, hn::BitCast(d, a),
                                                          hn::BitCast(d, b)));
}
template <typename Unit, typename V>
HWY_INLINE V ZipHigh(V a, V b) {
  const hn::ScalableTag<Unit> d;
  return hn::BitCast(hn::DFromV<V>(), hn::InterleaveUpper(d, hn::BitCast(d, a),
                                                          hn::BitCast(d, b)));
}
