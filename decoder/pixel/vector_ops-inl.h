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

// For each 32-bit lane holding (a, b): a * first + b * second.
HWY_INLINE V32 DotPairs(V16 pairs, int32_t first, int32_t second) {
  const uint32_t both = (static_cast<uint32_t>(first) & 0xFFFF) |
                        static_cast<uint32_t>(second) << 16;
  const V16 factors =
      hn::BitCast(D16(), hn::Set(D32(), static_cast<int32_t>(both)));
  V32 odd = hn::Zero(D32());
  const V32 even = hn::ReorderWidenMulAccumulate(D32(), pairs, factors,
                                                 hn::Zero(D32()), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}

// Saturates; each 128-bit lane gets its values of `low`, then those of `high`.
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

// The inverse of Narrow.
HWY_INLINE V16 WidenLow(V8 bytes) {
  return hn::BitCast(D16(), hn::InterleaveLower(D8(), bytes, hn::Zero(D8())));
}
HWY_INLINE V16 WidenHigh(V8 bytes) {
  return hn::BitCast(D16(), hn::InterleaveUpper(D8(), bytes, hn::Zero(D8())));
}

template <typename V>
HWY_INLINE V ShuffleBytes(V values, const std::array<uint8_t, 16>& order) {
  return hn::BitCast(hn::DFromV<V>(),
                     hn::TableLookupBytes(hn::BitCast(D8(), values),
                                          hn::LoadDup128(D8(), order.data())));
}

// Interleaves the low or the high halves of each lane, in units of `Unit`.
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
