// The color kernels of scalar_kernels.cc, a vector of pixels at a time.
//
// Samples are widened to 16 bits for the arithmetic, narrowed again, which also
// clamps them, and interleaved. A row's last vector overlaps the one before it,
// so nothing outside the row is touched; narrower rows go to scalar code.

SLUICE_UNCHECKED_BEGIN

template <typename V>
struct Channels {
  V first, second, third;
};

// The 16.16 factors do not fit 16 bits, so whole multiples are split off, and
// the rest is halved and rounded at 15 bits:
//   red    91881 = 65536 + 2 * 13173 - 1
//   green  -22554 = 2 * -11277, and -46802 = 2 * -23401
//   blue   116130 = 2 * 65536 + 2 * -7471
// For green and blue that is the same arithmetic. For red it is one off, but
// gives the same result for all 256 inputs.
HWY_INLINE Channels<V16> ToRgb(V16 luma, V16 cb, V16 cr) {
  const V16 u = hn::Sub(cb, hn::Set(D16(), 128));
  const V16 v = hn::Sub(cr, hn::Set(D16(), 128));
  const auto green_part = [](V16 pairs) HWY_ATTR {
    return hn::ShiftRight<15>(
        hn::Add(DotPairs(pairs, -11277, -23401), hn::Set(D32(), 1 << 14)));
  };
  const V16 red = hn::Add(v, hn::MulFixedPoint15(v, hn::Set(D16(), 13173)));
  const V16 green = Narrow(green_part(ZipLow<int16_t>(u, v)),
                           green_part(ZipHigh<int16_t>(u, v)));
  const V16 blue =
      hn::Add(hn::Add(u, u), hn::MulFixedPoint15(u, hn::Set(D16(), -7471)));
  return {hn::Add(luma, red), hn::Add(luma, green), hn::Add(luma, blue)};
}

HWY_INLINE Channels<V8> ToRgb(const Channels<V8>& in) {
  const Channels<V16> low =
      ToRgb(WidenLow(in.first), WidenLow(in.second), WidenLow(in.third));
  const Channels<V16> high =
      ToRgb(WidenHigh(in.first), WidenHigh(in.second), WidenHigh(in.third));
  return {Narrow(low.first, high.first), Narrow(low.second, high.second),
          Narrow(low.third, high.third)};
}

// Deals runs of four samples to the 128-bit lanes in turn, so that interleaving
// within lanes leaves the pixels in order. With two lanes, the runs move so:
//   before  0 1 2 3 | 4 5 6 7
//   after   0 2 4 6 | 1 3 5 7
// StoreFour's first store takes the first run of each lane, 0 and 1.
HWY_INLINE V8 DealToLanes(V8 samples) {
  if constexpr (kVectorBytes == 16) return samples;
  static constexpr auto kOrder = [] {
    std::array<int32_t, kVectorBytes / 4> order = {};
    for (size_t i = 0; i < order.size(); ++i) {
      order[i] = static_cast<int32_t>(i % 4 * (kVectorBytes / 16) + i / 4);
    }
    return order;
  }();
  return hn::BitCast(
      D8(), hn::TableLookupLanes(hn::BitCast(D32(), samples),
                                 hn::SetTableIndices(D32(), kOrder.data())));
}

// Interleaves four channels that have been dealt to the lanes. In each lane:
//   front_low    a0 b0 a1 b1 a2 b2 ... a7 b7
//   back_low     c0 d0 c1 d1 c2 d2 ... c7 d7
//   first store  a0 b0 c0 d0 a1 b1 c1 d1 ... a3 b3 c3 d3
HWY_INLINE void StoreFour(V8 a, V8 b, V8 c, V8 d, uint8_t* out) {
  const V8 front_low = ZipLow<uint8_t>(a, b);
  const V8 back_low = ZipLow<uint8_t>(c, d);
  const V8 front_high = ZipHigh<uint8_t>(a, b);
  const V8 back_high = ZipHigh<uint8_t>(c, d);
  hn::StoreU(ZipLow<uint16_t>(front_low, back_low), D8(), out);
  hn::StoreU(ZipHigh<uint16_t>(front_low, back_low), D8(), out + kVectorBytes);
  hn::StoreU(ZipLow<uint16_t>(front_high, back_high), D8(),
             out + 2 * kVectorBytes);
  hn::StoreU(ZipHigh<uint16_t>(front_high, back_high), D8(),
             out + 3 * kVectorBytes);
}

// Interleaves three channels with opaque alpha.
HWY_INLINE void StoreOpaque(const Channels<V8>& color, bool alpha_first,
                            uint8_t* out) {
  const V8 alpha = hn::Set(D8(), 255);
  const V8 a = DealToLanes(color.first);
  const V8 b = DealToLanes(color.second);
  const V8 c = DealToLanes(color.third);
  if (alpha_first) {
    StoreFour(alpha, a, b, c, out);
  } else {
    StoreFour(a, b, c, alpha, out);
  }
}

template <bool kFromYCbCr, Packing kPacking>
void WriteVectors(const uint8_t* first, const uint8_t* second,
                  const uint8_t* third, size_t width, uint8_t* out) {
  for (size_t next = 0; next < width; next += kVectorBytes) {
    const size_t x = std::min(next, width - kVectorBytes);
    Channels<V8> rgb = {hn::LoadU(D8(), first + x), hn::LoadU(D8(), second + x),
                        hn::LoadU(D8(), third + x)};
    if constexpr (kFromYCbCr) rgb = ToRgb(rgb);
    if constexpr (IsBlueBeforeRed(kPacking))
      rgb = {rgb.third, rgb.second, rgb.first};
    if constexpr (BytesPerPixel(kPacking) == 4) {
      StoreOpaque(rgb, IsAlphaFirst(kPacking), out + 4 * x);
    } else {
      hn::StoreInterleaved3(rgb.first, rgb.second, rgb.third, D8(),
                            out + 3 * x);
    }
  }
}

template <bool kFromYCbCr>
void WritePixels(const Bytes& first, const Bytes& second, const Bytes& third,
                 Packing packing, const std::span<uint8_t>& out) {
  const size_t width = first.size();
  if (width < kVectorBytes) {
    const ColorKernel scalar =
        kFromYCbCr ? kScalarKernels.ycbcr_to_rgb : kScalarKernels.pack_rgb;
    scalar(first, second, third, packing, out);
    return;
  }
  SLUICE_CHECK(second.size() >= width && third.size() >= width &&
               out.size() >= width * BytesPerPixel(packing));
  // A loop for each Packing, in its order, keeps the choice out of the loops.
  static constexpr std::array kByPacking = {
      WriteVectors<kFromYCbCr, Packing::kRgb>,
      WriteVectors<kFromYCbCr, Packing::kRgba>,
      WriteVectors<kFromYCbCr, Packing::kBgra>,
      WriteVectors<kFromYCbCr, Packing::kBgr>,
      WriteVectors<kFromYCbCr, Packing::kArgb>,
      WriteVectors<kFromYCbCr, Packing::kAbgr>};
  kByPacking[static_cast<size_t>(packing)](first.data(), second.data(),
                                           third.data(), width, out.data());
}

SLUICE_UNCHECKED_END
