#include "decoder/output/row_converter.h"

#include <algorithm>
#include <array>

#include "decoder/output/packed_bits.h"

namespace sluice {
namespace {

using Channels = std::array<const SampleRun*, 4>;

uint16_t TargetMax(const ImageInfo& info, const Request& request) {
  if (request.format == PixelFormat::kRgb565) return MaxSample(8);
  const int bits = LayoutOf(info, request.format).sample_bytes == 2 ? 16 : 8;
  return MaxSample(request.keep_range ? std::min<int>(info.precision, bits)
                                      : bits);
}

ColorModel ModelOf(PixelFormat format) {
  if (IsCmyk(format)) return ColorModel::kCmyk;
  return format == PixelFormat::kGray8 || format == PixelFormat::kGray16
             ? ColorModel::kGray
             : ColorModel::kRgb;
}

bool HasAlpha(PixelFormat format) {
  return format == PixelFormat::kRgba8 || format == PixelFormat::kBgra8 ||
         format == PixelFormat::kRgba16 || format == PixelFormat::kArgb8 ||
         format == PixelFormat::kAbgr8;
}

Packing PackingOf(PixelFormat format) {
  switch (format) {
    case PixelFormat::kRgba8:
      return Packing::kRgba;
    case PixelFormat::kBgra8:
      return Packing::kBgra;
    case PixelFormat::kBgr8:
      return Packing::kBgr;
    case PixelFormat::kArgb8:
      return Packing::kArgb;
    case PixelFormat::kAbgr8:
      return Packing::kAbgr;
    default:
      return Packing::kRgb;
  }
}

std::array<uint8_t, kRunLength> Narrowed(const SampleRun& run) {
  std::array<uint8_t, kRunLength> bytes;
  for (size_t i = 0; i < kRunLength; ++i)
    bytes[i] = static_cast<uint8_t>(run[i]);
  return bytes;
}

// A short last run is padded with zeros.
template <typename Sample>
void Load(std::span<const Sample> row, size_t first, size_t count,
          SampleRun& run) {
  if (count < kRunLength) run.fill(0);
  std::ranges::copy(row.subspan(first, count), run.begin());
}

// Goes through a local array because `out` need not be aligned.
template <typename Sample, size_t kChannels>
void InterleaveAs(const Channels channels, std::span<uint8_t> out) {
  std::array<Sample, kRunLength * kChannels> pixels;
  for (size_t i = 0; i < kRunLength; ++i) {
    for (size_t c = 0; c < kChannels; ++c) {
      pixels[i * kChannels + c] = static_cast<Sample>((*channels[c])[i]);
    }
  }
  CopyTo(AsBytes(std::span(pixels)).first(std::min(out.size(), sizeof(pixels))),
         out);
}

template <typename Sample>
void Interleave(const Channels& channels, size_t count,
                std::span<uint8_t> out) {
  if (count == 1) InterleaveAs<Sample, 1>(channels, out);
  if (count == 3) InterleaveAs<Sample, 3>(channels, out);
  if (count == 4) InterleaveAs<Sample, 4>(channels, out);
}

void StoreSample(uint16_t value, size_t sample_bytes, std::span<uint8_t> out) {
  if (sample_bytes == 1) {
    out[0] = static_cast<uint8_t>(value);
  } else {
    const std::array<uint16_t, 1> wide = {value};
    CopyTo(AsBytes(std::span(wide)), out);
  }
}

// Repeats the first `length` bytes to the end, doubling the filled part with
// each copy.
void Repeat(size_t length, std::span<uint8_t> out) {
  for (; length < out.size(); length *= 2) {
    CopyTo(out.first(std::min(length, out.size() - length)),
           out.subspan(length));
  }
}

}  // namespace

RowConverter::RowConverter(const ImageInfo& info, const Request& request,
                           const Region& window, const Kernels& kernels)
    : format_(UnpackedFormat(request.format)),
      layout_(LayoutOf(info, format_)),
      left_(window.x),
      width_(window.width),
      stored_max_(MaxSample(info.precision)),
      target_max_(TargetMax(info, request)),
      bilevel_(IsBilevel(info)),
      zero_is_white_(info.color_space == ColorSpace::kGrayInverted),
      alpha_component_(ColorComponents(UsableColorSpace(info))),
      transform_(info, ModelOf(format_), target_max_),
      kernel_(kernels.pack_rgb),
      packing_(PackingOf(format_)) {
  if (format_ == PixelFormat::kBilevel) {
    method_ = Method::kPackBilevel;
  } else if (IsStored(format_)) {
    method_ = Method::kStored;
  } else if (alpha_component_ < info.component_count &&
             (HasAlpha(format_) || info.alpha == Alpha::kPremultiplied)) {
    alpha_ = info.alpha;
  }
  if (info.precision == 8 && layout_.sample_bytes == 1 &&
      alpha_ == Alpha::kNone) {
    ChooseShortcut(kernels);
  }
}

void RowConverter::ChooseShortcut(const Kernels& kernels) {
  const bool unchanged = IsStored(format_) || transform_.is_identity();
  if (layout_.channels == 1) {
    if (unchanged) method_ = Method::kCopy;
    return;
  }
  const bool rgb = IsStored(format_) ? layout_.channels == 3 : !IsCmyk(format_);
  if (!rgb || !(unchanged || transform_.is_jfif())) return;
  method_ = Method::kKernel;
  if (!unchanged) kernel_ = kernels.ycbcr_to_rgb;
}

uint8_t RowConverter::components() const {
  if (IsStored(format_)) return static_cast<uint8_t>(layout_.channels);
  return static_cast<uint8_t>(alpha_ == Alpha::kNone ? transform_.inputs()
                                                     : alpha_component_ + 1);
}

uint32_t RowConverter::cost_per_pixel() const {
  if (method_ == Method::kStored) return components();
  if (method_ != Method::kColor) return 0;
  return transform_.cost_per_pixel() +
         (alpha_ == Alpha::kPremultiplied ? 4 : 0);
}

void RowConverter::Convert(PlanarRow<uint8_t> row,
                           std::span<uint8_t> out) const {
  const Bytes first = row[0].subspan(left_, width_);
  switch (method_) {
    case Method::kKernel:
      if (components() == 1) {
        kernel_(first, first, first, packing_, out);
      } else {
        kernel_(first, row[1].subspan(left_, width_),
                row[2].subspan(left_, width_), packing_, out);
      }
      break;
    case Method::kCopy:
      CopyTo(first, out);
      break;
    case Method::kColor:
      ConvertColor(row, out);
      break;
    case Method::kStored:
      ConvertStored(row, out);
      break;
    case Method::kPackBilevel:
      PackBilevel(first, out);
      FinishBits(!zero_is_white_, width_, out);
      break;
  }
}

void RowConverter::Convert(PlanarRow<uint16_t> row,
                           std::span<uint8_t> out) const {
  if (IsStored(format_)) {
    ConvertStored(row, out);
  } else {
    ConvertColor(row, out);
  }
}

void RowConverter::ConvertBits(Bytes bits, std::span<uint8_t> out) const {
  CopyBits(bits, left_, out);
  FinishBits(!zero_is_white_, width_, out);
}

template <typename Sample>
void RowConverter::ConvertColor(PlanarRow<Sample> row,
                                std::span<uint8_t> out) const {
  ColorRun color = {};
  SampleRun alpha;
  alpha.fill(target_max_);
  for (size_t x = 0; x < width_; x += kRunLength) {
    const size_t count = std::min(kRunLength, width_ - x);
    for (size_t c = 0; c < transform_.inputs(); ++c) {
      Load(row[c], left_ + x, count, color[c]);
    }
    if (alpha_ != Alpha::kNone)
      Load(row[alpha_component_], left_ + x, count, alpha);
    transform_.Apply(alpha_ == Alpha::kPremultiplied ? &alpha : nullptr, color);
    if (alpha_ != Alpha::kNone) Rescale(stored_max_, target_max_, alpha);
    Store(color, alpha, out.subspan(x * layout_.pixel_bytes()));
  }
}

template <typename Sample>
void RowConverter::ConvertStored(PlanarRow<Sample> row,
                                 std::span<uint8_t> out) const {
  const PixelLayout layout = layout_;
  SampleRun run;
  for (size_t x = 0; x < width_; x += kRunLength) {
    const size_t count = std::min(kRunLength, width_ - x);
    for (size_t c = 0; c < layout.channels; ++c) {
      Load(row[c], left_ + x, count, run);
      Rescale(stored_max_, target_max_, run);
      for (size_t i = 0; i < count; ++i) {
        const size_t sample = (x + i) * layout.channels + c;
        StoreSample(run[i], layout.sample_bytes,
                    out.subspan(sample * layout.sample_bytes));
      }
    }
  }
}

void RowConverter::Store(const ColorRun& color, const SampleRun& alpha,
                         std::span<uint8_t> out) const {
  if (layout_.pixel_bytes() == 3 && transform_.outputs() == 3) {
    // Compilers vectorize two or four channels by themselves, but not three.
    const size_t count = std::min(kRunLength, out.size() / 3);
    kernel_(Bytes(Narrowed(color[0])).first(count), Narrowed(color[1]),
            Narrowed(color[2]), packing_, out);
    return;
  }
  Channels channels = {};
  for (size_t c = 0; c < 3; ++c) {
    const size_t source = IsBlueBeforeRed(packing_) ? 2 - c : c;
    channels[c] = &color[transform_.outputs() == 1 ? 0 : source];
  }
  channels[3] = IsCmyk(format_) ? &color[3] : &alpha;
  if (IsAlphaFirst(packing_))
    channels = {&alpha, channels[0], channels[1], channels[2]};
  if (layout_.sample_bytes == 1) {
    Interleave<uint8_t>(channels, layout_.channels, out);
  } else {
    Interleave<uint16_t>(channels, layout_.channels, out);
  }
}

void RowConverter::Conceal(std::span<uint8_t> out) const {
  if (layout_.packed_bits()) {
    std::ranges::fill(out, 0);
    return;
  }
  // For one bit, the middle of the range rounds up to white.
  SampleRun middle = {static_cast<uint16_t>(stored_max_ / 2 + 1)};
  Rescale(stored_max_, target_max_, middle);
  for (size_t c = 0; c < layout_.channels; ++c) {
    uint16_t value = middle[0];
    if (IsStored(format_) && bilevel_ && zero_is_white_) value = 0;
    if (HasAlpha(format_) && c == (IsAlphaFirst(packing_) ? 0 : 3))
      value = target_max_;
    if (IsCmyk(format_)) value = c == 3 ? target_max_ ^ value : 0;
    StoreSample(value, layout_.sample_bytes,
                out.subspan(c * layout_.sample_bytes));
  }
  Repeat(layout_.pixel_bytes(), out);
}

void PackRgb565(Bytes rgb, std::span<uint8_t> out) {
  for (size_t x = 0; x < rgb.size() / 3; ++x) {
    const int word = (rgb[3 * x] >> 3 << 11) | (rgb[3 * x + 1] >> 2 << 5) |
                     (rgb[3 * x + 2] >> 3);
    StoreSample(static_cast<uint16_t>(word), 2, out.subspan(2 * x));
  }
}

}  // namespace sluice
