// The kernels of scalar_kernels.cc, a vector at a time. Highway includes this
// once for each target. What is left of a row after its whole vectors goes to
// the scalar kernel.

#include "hwy/highway.h"

#if HWY_TARGET & SLUICE_REWRITE_TARGETS

HWY_BEFORE_NAMESPACE();
namespace sluice::rewrite::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// These have four or eight lanes.
using Floats = hn::CappedTag<float, kBlockSide>;
using Words = hn::Rebind<int32_t, Floats>;
using Shorts = hn::Rebind<int16_t, Floats>;
using Samples = hn::Rebind<uint8_t, Floats>;
inline constexpr size_t kLanes = hn::MaxLanes(Floats());

using Quad = hn::FixedTag<float, kFilterLanes>;

// Every vector is loaded and stored through a span, so its bounds are checked.
template <typename D, typename Span>
HWY_INLINE hn::Vec<D> LoadAt(D d, const Span& from, size_t index) {
  return hn::LoadU(
      d, std::span(from).subspan(index).first(hn::MaxLanes(d)).data());
}

template <typename D, typename Span>
HWY_INLINE void StoreAt(hn::Vec<D> values, D d, Span& to, size_t index) {
  hn::StoreU(values, d,
             std::span(to).subspan(index).first(hn::MaxLanes(d)).data());
}

template <typename Span>
HWY_INLINE hn::Vec<Words> LoadWords(const Span& samples, size_t index) {
  return hn::PromoteTo(Words(), LoadAt(Samples(), samples, index));
}

// Adds the product to `sum`, with two roundings on every CPU.
template <typename V>
HWY_INLINE V AddProduct(V sum, V a, V b) {
  return hn::Add(sum, hn::Mul(a, b));
}

HWY_INLINE hn::Vec<Samples> Mix(hn::Vec<Words> red, hn::Vec<Words> green,
                                hn::Vec<Words> blue,
                                const ColorWeights& weights) {
  auto sum = hn::Set(Words(), weights.offset);
  sum = AddProduct(sum, red, hn::Set(Words(), weights.red));
  sum = AddProduct(sum, green, hn::Set(Words(), weights.green));
  sum = AddProduct(sum, blue, hn::Set(Words(), weights.blue));
  return hn::DemoteTo(Samples(), hn::ShiftRight<16>(sum));
}

inline void Split(Bytes pixels, std::span<uint8_t> first,
                  std::span<uint8_t> second, std::span<uint8_t> third) {
  constexpr size_t kRun = 16;
  const hn::FixedTag<uint8_t, kRun> d;
  const size_t whole = first.size() / kRun * kRun;
  for (size_t x = 0; x < whole; x += kRun) {
    auto a = hn::Zero(d);
    auto b = a;
    auto c = a;
    hn::LoadInterleaved3(d, pixels.subspan(3 * x, 3 * kRun).data(), a, b, c);
    StoreAt(a, d, first, x);
    StoreAt(b, d, second, x);
    StoreAt(c, d, third, x);
  }
  kScalarPixelKernels.split(pixels.subspan(3 * whole), first.subspan(whole),
                            second.subspan(whole), third.subspan(whole));
}

// The channels are taken apart first, and then mixed where they lie.
inline void RgbToYCbCr(Bytes rgb, std::span<uint8_t> luma,
                       std::span<uint8_t> cb, std::span<uint8_t> cr) {
  const size_t whole = luma.size() / kLanes * kLanes;
  Split(rgb, luma.first(whole), cb, cr);
  for (size_t x = 0; x < whole; x += kLanes) {
    const auto red = LoadWords(luma, x);
    const auto green = LoadWords(cb, x);
    const auto blue = LoadWords(cr, x);
    StoreAt(Mix(red, green, blue, kLumaWeights), Samples(), luma, x);
    StoreAt(Mix(red, green, blue, kCbWeights), Samples(), cb, x);
    StoreAt(Mix(red, green, blue, kCrWeights), Samples(), cr, x);
  }
  kScalarPixelKernels.rgb_to_ycbcr(rgb.subspan(3 * whole), luma.subspan(whole),
                                   cb.subspan(whole), cr.subspan(whole));
}

// A 16-bit lane holds two neighbors, which a mask and a shift take apart.
inline void Downsample(Bytes upper, Bytes lower, std::span<uint8_t> out) {
  using Pairs = hn::ScalableTag<uint16_t>;
  constexpr size_t kRun = hn::MaxLanes(Pairs());
  const hn::Rebind<uint8_t, Pairs> narrow;
  const size_t whole = out.size() / kRun * kRun;
  const auto add_pairs = [](Bytes samples, size_t index) HWY_ATTR {
    const auto pairs = hn::BitCast(
        Pairs(), LoadAt(hn::ScalableTag<uint8_t>(), samples, index));
    return hn::Add(hn::And(pairs, hn::Set(Pairs(), 0xFF)),
                   hn::ShiftRight<8>(pairs));
  };
  const auto bias = hn::OddEven(hn::Set(Pairs(), 2), hn::Set(Pairs(), 1));
  for (size_t x = 0; x < whole; x += kRun) {
    const auto sum = hn::Add(add_pairs(upper, 2 * x), add_pairs(lower, 2 * x));
    const auto mean = hn::BitCast(hn::RebindToSigned<Pairs>(),
                                  hn::ShiftRight<2>(hn::Add(sum, bias)));
    StoreAt(hn::DemoteTo(narrow, mean), narrow, out, x);
  }
  kScalarPixelKernels.downsample(upper.subspan(2 * whole),
                                 lower.subspan(2 * whole), out.subspan(whole));
}

using FloatBlock = std::array<float, kBlockSize>;

// Writes the eight frequencies of kLanes columns, from `x` on, down `out`.
HWY_INLINE void TransformColumns(Bytes samples, size_t stride, size_t x,
                                 FloatBlock& out) {
  // These are the sums of mirrored rows, and then their differences.
  std::array<hn::Vec<Floats>, kBlockSide> folded;
  HWY_UNROLL(4)
  for (size_t y = 0; y < 4; ++y) {
    const auto top = LoadWords(samples, y * stride + x);
    const auto bottom = LoadWords(samples, (7 - y) * stride + x);
    folded[y] = hn::ConvertTo(
        Floats(), hn::Sub(hn::Add(top, bottom), hn::Set(Words(), 256)));
    folded[4 + y] = hn::ConvertTo(Floats(), hn::Sub(top, bottom));
  }
  HWY_UNROLL(8)
  for (size_t v = 0; v < kBlockSide; ++v) {
    auto sum = hn::Mul(folded[v % 2 * 4], hn::Set(Floats(), kDctBasis[v]));
    for (size_t y = 1; y < 4; ++y) {
      sum = AddProduct(sum, folded[v % 2 * 4 + y],
                       hn::Set(Floats(), kDctBasis[8 * y + v]));
    }
    StoreAt(sum, Floats(), out, 8 * v + x);
  }
}

// Returns kLanes coefficients, from natural index `first` on.
HWY_INLINE hn::Vec<Floats> TransformRow(const FloatBlock& columns,
                                        size_t first) {
  const size_t row = first / 8 * 8;
  auto sum = hn::Mul(hn::Set(Floats(), columns[row]),
                     LoadAt(Floats(), kDctBasis, first % 8));
  for (size_t x = 1; x < kBlockSide; ++x) {
    sum = AddProduct(sum, hn::Set(Floats(), columns[row + x]),
                     LoadAt(Floats(), kDctBasis, 8 * x + first % 8));
  }
  return sum;
}

inline void Fdct(Bytes samples, size_t stride, const Reciprocals& reciprocals,
                 std::span<int16_t> blocks) {
  FloatBlock columns = {};
  for (size_t block = 0; block < blocks.size() / kBlockSize; ++block) {
    for (size_t x = 0; x < kBlockSide; x += kLanes)
      TransformColumns(samples.subspan(kBlockSide * block), stride, x, columns);
    const auto out = blocks.subspan(kBlockSize * block).first<kBlockSize>();
    for (size_t i = 0; i < kBlockSize; i += kLanes) {
      const auto coarse = hn::Set(Floats(), kEighthRounder);
      const auto eighths =
          hn::Sub(hn::Add(TransformRow(columns, i), coarse), coarse);
      const auto rounded = AddProduct(hn::Set(Floats(), kRounder), eighths,
                                      LoadAt(Floats(), reciprocals, i));
      const auto whole = hn::Sub(hn::BitCast(Words(), rounded),
                                 hn::Set(Words(), kRounderBits));
      StoreAt(hn::DemoteTo(Shorts(), whole), Shorts(), out, i);
    }
  }
}

inline void Widen(Bytes samples, std::span<float> out) {
  const size_t whole = samples.size() / kLanes * kLanes;
  for (size_t i = 0; i < whole; i += kLanes)
    StoreAt(hn::ConvertTo(Floats(), LoadWords(samples, i)), Floats(), out, i);
  kScalarPixelKernels.widen(samples.subspan(whole), out.subspan(whole));
}

inline void AddWeighted(std::span<const float> row, float weight,
                        std::span<float> sums) {
  const size_t whole = row.size() / kLanes * kLanes;
  for (size_t i = 0; i < whole; i += kLanes) {
    StoreAt(AddProduct(LoadAt(Floats(), sums, i), LoadAt(Floats(), row, i),
                       hn::Set(Floats(), weight)),
            Floats(), sums, i);
  }
  kScalarPixelKernels.add_weighted(row.subspan(whole), weight,
                                   sums.subspan(whole));
}

// A vector holds four taps of the one channel.
HWY_INLINE float FilterGray(std::span<const float> pixels,
                            std::span<const float> weights) {
  auto sum = hn::Zero(Quad());
  for (size_t tap = 0; tap < weights.size(); tap += kFilterLanes)
    sum = AddProduct(sum, LoadAt(Quad(), pixels, tap),
                     LoadAt(Quad(), weights, tap));
  std::array<float, kFilterLanes> sums = {};
  StoreAt(sum, Quad(), sums, 0);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// A vector holds the channels of one tap.
template <size_t kChannels>
HWY_INLINE hn::Vec<Quad> FilterColor(std::span<const float> pixels,
                                     std::span<const float> weights) {
  const auto zero = hn::Zero(Quad());
  std::array<hn::Vec<Quad>, kFilterLanes> sums = {zero, zero, zero, zero};
  for (size_t tap = 0; tap < weights.size(); tap += kFilterLanes) {
    const auto four =
        pixels.subspan(tap * kChannels).template first<3 * kChannels + 4>();
    const auto factors = weights.subspan(tap).first<kFilterLanes>();
    for (size_t i = 0; i < kFilterLanes; ++i) {
      sums[i] = AddProduct(sums[i], LoadAt(Quad(), four, i * kChannels),
                           hn::Set(Quad(), factors[i]));
    }
  }
  return hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
}

inline void Filter(std::span<const float> row, size_t channels,
                   const RowFilter& filter, std::span<float> out) {
  for (size_t x = 0; x < filter.starts.size(); ++x) {
    const auto pixels = row.subspan(filter.starts[x] * channels);
    const auto weights = filter.weights.subspan(x * filter.taps, filter.taps);
    if (channels == 1) {
      out[x] = FilterGray(pixels, weights);
    } else {
      StoreAt(channels == 3 ? FilterColor<3>(pixels, weights)
                            : FilterColor<4>(pixels, weights),
              Quad(), out, x * channels);
    }
  }
}

inline constexpr PixelKernels kTable = {
    .level = HWY_TARGET == HWY_AVX2   ? CpuLevel::kVector256
             : HWY_TARGET == HWY_SSE4 ? CpuLevel::kVector128
                                      : CpuLevel::kVector128Basic,
    .rgb_to_ycbcr = RgbToYCbCr,
    .split = Split,
    .downsample = Downsample,
    .fdct = Fdct,
    .widen = Widen,
    .add_weighted = AddWeighted,
    .filter = Filter,
};

}  // namespace sluice::rewrite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
