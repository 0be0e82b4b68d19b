// The filters of scalar_upsample.h. A row's last vector overlaps the one before
// it, so nothing outside the row is touched; narrower rows go to scalar code.

SLUICE_UNCHECKED_BEGIN

inline constexpr size_t kUpsampleStep = kVectorBytes / 2;

HWY_INLINE V16 LoadWide(const uint8_t* samples) {
  return hn::PromoteTo(D16(), hn::LoadU(hn::Half<D8>(), samples));
}

HWY_INLINE V16 Triple(V16 value) {
  return hn::Add(hn::Add(value, value), value);
}

HWY_INLINE V16 ColumnSum(const uint8_t* near, const uint8_t* far) {
  return hn::Add(Triple(LoadWide(near)), LoadWide(far));
}

// Stores (3 * center + left + kEven) >> kShift and its twin for the right. Each
// pair is put together in one 16-bit element, the even output in the low byte,
// so no shuffle is needed. For 10, 20 and 40 with a shift of 2:
//   even = 71   71 >> 2              = 0011
//   odd = 102   (102 << 6) & 0xFF00  = 1900
// In memory, 0x1911 is the samples 17 and 25.
template <int kShift, int16_t kEven, int16_t kOdd>
HWY_INLINE void StorePairs(V16 left, V16 center, V16 right, uint8_t* out) {
  const V16 base = Triple(center);
  const V16 even = hn::Add(hn::Add(base, left), hn::Set(D16(), kEven));
  const V16 odd = hn::Add(hn::Add(base, right), hn::Set(D16(), kOdd));
  const V16 high =
      hn::And(hn::ShiftLeft<8 - kShift>(odd), hn::Set(D16(), -256));
  hn::StoreU(hn::BitCast(D8(), hn::Or(hn::ShiftRight<kShift>(even), high)),
             D8(), out);
}

inline void UpsampleH2V1(Bytes near, std::span<uint8_t> out) {
  if (near.size() < kUpsampleStep + 2) {
    kScalarKernels.upsample.h2v1(near, out);
    return;
  }
  SLUICE_CHECK(out.size() >= 2 * near.size());
  const size_t last = near.size() - 1 - kUpsampleStep;
  for (size_t next = 1; next < last + kUpsampleStep; next += kUpsampleStep) {
    const size_t x = std::min(next, last);
    const uint8_t* in = near.data() + x;
    StorePairs<2, 1, 2>(LoadWide(in - 1), LoadWide(in), LoadWide(in + 1),
                        out.data() + 2 * x);
  }
  UpsampleH2V1At(0, near, out);
  UpsampleH2V1At(near.size() - 1, near, out);
}

// Small TIFF tiles have rows of less than a vector, and many of them.
inline void UpsampleH2V2Narrow(Bytes near, Bytes far, std::span<uint8_t> out) {
  std::array<int16_t, kUpsampleStep + 2> sums = {};
  for (size_t x = 0; x < near.size(); ++x)
    sums[x + 1] = static_cast<int16_t>(3 * near[x] + far[x]);
  sums[0] = sums[1];
  sums[near.size() + 1] = sums[near.size()];
  std::array<uint8_t, kVectorBytes> pairs = {};
  StorePairs<4, 8, 7>(hn::LoadU(D16(), sums.data()),
                      hn::LoadU(D16(), sums.data() + 1),
                      hn::LoadU(D16(), sums.data() + 2), pairs.data());
  CopyTo(std::span(pairs).first(2 * near.size()), out);
}

inline void UpsampleH2V2(Bytes near, Bytes far, std::span<uint8_t> out) {
  if (near.size() <= kUpsampleStep) {
    UpsampleH2V2Narrow(near, far, out);
    return;
  }
  if (near.size() < kUpsampleStep + 2) {
    kScalarKernels.upsample.h2v2(near, far, out);
    return;
  }
  SLUICE_CHECK(far.size() >= near.size() && out.size() >= 2 * near.size());
  UpsampleH2V2At(0, near, far, out);
  UpsampleH2V2At(near.size() - 1, near, far, out);
  const size_t last = near.size() - 1 - kUpsampleStep;
  for (size_t next = 1; next < last + kUpsampleStep; next += kUpsampleStep) {
    const size_t x = std::min(next, last);
    const uint8_t* a = near.data() + x;
    const uint8_t* b = far.data() + x;
    StorePairs<4, 8, 7>(ColumnSum(a - 1, b - 1), ColumnSum(a, b),
                        ColumnSum(a + 1, b + 1), out.data() + 2 * x);
  }
}

inline void UpsampleH1V2(Bytes near, Bytes far, bool lower,
                         std::span<uint8_t> out) {
  if (near.size() < kUpsampleStep) {
    kScalarKernels.upsample.h1v2(near, far, lower, out);
    return;
  }
  SLUICE_CHECK(far.size() >= near.size() && out.size() >= near.size());
  const V16 rounding = hn::Set(D16(), lower ? 2 : 1);
  const hn::Half<D8> half;
  for (size_t next = 0; next < near.size(); next += kUpsampleStep) {
    const size_t x = std::min(next, near.size() - kUpsampleStep);
    const V16 sum =
        hn::Add(ColumnSum(near.data() + x, far.data() + x), rounding);
    hn::StoreU(hn::DemoteTo(half, hn::ShiftRight<2>(sum)), half,
               out.data() + x);
  }
}

// Interleaving a vector with itself repeats its samples.
inline void Repeat(Bytes in, size_t factor, std::span<uint8_t> out) {
  if (in.size() < kVectorBytes || factor < 2 || factor > 4) {
    kScalarKernels.upsample.repeat(in, factor, out);
    return;
  }
  SLUICE_CHECK(out.size() / factor >= in.size());
  for (size_t next = 0; next < in.size(); next += kVectorBytes) {
    const size_t x = std::min(next, in.size() - kVectorBytes);
    const V8 v = hn::LoadU(D8(), in.data() + x);
    uint8_t* copies = out.data() + factor * x;
    if (factor == 2) {
      hn::StoreInterleaved2(v, v, D8(), copies);
    } else if (factor == 3) {
      hn::StoreInterleaved3(v, v, v, D8(), copies);
    } else {
      hn::StoreInterleaved4(v, v, v, v, D8(), copies);
    }
  }
}

SLUICE_UNCHECKED_END
