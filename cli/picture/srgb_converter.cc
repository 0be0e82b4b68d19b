#include "cli/picture/srgb_converter.h"

#include <lcms2.h>
#include <lcms2_plugin.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace sluice::cli {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;

cmsUInt32Number FormatOf(PixelLayout layout, bool cmyk) {
  const bool wide = layout.sample_bytes == 2;
  if (cmyk) return wide ? TYPE_CMYK_16 : TYPE_CMYK_8;
  if (layout.channels == 4) return wide ? TYPE_RGBA_16 : TYPE_RGBA_8;
  return wide ? TYPE_RGB_16 : TYPE_RGB_8;
}

}  // namespace

struct SrgbConverter::Heap {
  static constexpr size_t kAlignment = alignof(std::max_align_t);

  static SrgbConverter& Owner(cmsContext context) {
    return *static_cast<SrgbConverter*>(cmsGetContextUserData(context));
  }

  static void* Allocate(cmsContext context, cmsUInt32Number size) {
    SrgbConverter& owner = Owner(context);
    void* block = owner.meter_.Allocate(size, kAlignment);
    if (block != nullptr) owner.block_sizes_[block] = size;
    return block;
  }

  static void Free(cmsContext context, void* block) {
    SrgbConverter& owner = Owner(context);
    if (const auto entry = owner.block_sizes_.extract(block)) {
      owner.meter_.Free(block, entry.mapped(), kAlignment);
    }
  }

  static void* Reallocate(cmsContext context, void* old, cmsUInt32Number size) {
    void* block = Allocate(context, size);
    if (block == nullptr || old == nullptr) return block;
    std::memcpy(block, old,
                std::min<size_t>(size, Owner(context).block_sizes_[old]));
    Free(context, old);
    return block;
  }
};

SrgbConverter::SrgbConverter(MemoryMeter& meter) : meter_(meter) {
  cmsPluginMemHandler heap = {};
  heap.base = {cmsPluginMagicNumber, LCMS_VERSION, cmsPluginMemHandlerSig,
               nullptr};
  heap.MallocPtr = Heap::Allocate;
  heap.FreePtr = Heap::Free;
  heap.ReallocPtr = Heap::Reallocate;
  context_ = cmsCreateContext(&heap, this);
}

SrgbConverter::~SrgbConverter() {
  if (transform_ != nullptr) cmsDeleteTransform(transform_);
  if (context_ != nullptr) cmsDeleteContext(static_cast<cmsContext>(context_));
  // lcms2 frees the context itself without saying whose it is.
  for (const auto& [block, size] : block_sizes_) {
    meter_.Free(block, size, Heap::kAlignment);
  }
}

std::unique_ptr<SrgbConverter> SrgbConverter::Make(std::string_view profile,
                                                   PixelLayout input,
                                                   MemoryMeter& meter) {
  auto converter = std::make_unique<SrgbConverter>(meter);
  auto* context = static_cast<cmsContext>(converter->context_);
  if (context == nullptr) return nullptr;
  const Profile from(
      cmsOpenProfileFromMemTHR(context, profile.data(),
                               static_cast<cmsUInt32Number>(profile.size())),
      &cmsCloseProfile);
  const Profile to(cmsCreate_sRGBProfileTHR(context), &cmsCloseProfile);
  if (!from || !to) return nullptr;
  const bool cmyk = cmsGetColorSpace(from.get()) == cmsSigCmykData;
  const bool gray = cmsGetColorSpace(from.get()) == cmsSigGrayData;
  converter->input_ = input;
  converter->output_ = cmyk ? PixelLayout{3, input.sample_bytes} : input;
  converter->transform_ = cmsCreateTransformTHR(
      context, from.get(), gray ? TYPE_GRAY_16 : FormatOf(input, cmyk),
      to.get(), gray ? TYPE_RGB_16 : FormatOf(converter->output_, false),
      INTENT_PERCEPTUAL, gray ? cmsFLAGS_NOOPTIMIZE : cmsFLAGS_COPY_ALPHA);
  if (converter->transform_ == nullptr || (gray && !converter->TabulateGray()))
    return nullptr;
  return converter;
}

bool SrgbConverter::TabulateGray() {
  const uint32_t count = 1U << (8 * input_.sample_bytes);
  const uint32_t step = 0xFFFF / (count - 1);
  if (!meter_.Reserve(count, sizeof(uint16_t))) return false;
  gray_levels_.resize(count);
  for (uint32_t value = 0; value < count; ++value) {
    const auto gray = static_cast<uint16_t>(value * step);
    std::array<uint16_t, 3> rgb = {};
    cmsDoTransform(transform_, &gray, rgb.data(), 1);
    gray_levels_[value] = static_cast<uint16_t>((rgb[1] + step / 2) / step);
  }
  return true;
}

// Gray with alpha comes as RGBA.
template <typename Sample>
void SrgbConverter::MapGray() {
  for (size_t i = 0; i < converted_.size() / sizeof(Sample); ++i) {
    if (input_.channels == 4 && i % 4 == 3) continue;
    uint8_t* at = &converted_[i * sizeof(Sample)];
    Sample sample = 0;
    std::memcpy(&sample, at, sizeof(Sample));
    sample = static_cast<Sample>(gray_levels_[sample]);
    std::memcpy(at, &sample, sizeof(Sample));
  }
}

std::span<const uint8_t> SrgbConverter::Convert(
    std::span<const uint8_t> pixels) {
  if (gray_levels_.empty()) {
    const auto count =
        static_cast<uint32_t>(pixels.size() / input_.RowBytes(1));
    converted_.resize(output_.RowBytes(count));
    cmsDoTransform(transform_, pixels.data(), converted_.data(), count);
  } else {
    converted_.assign(pixels.begin(), pixels.end());
    input_.sample_bytes == 2 ? MapGray<uint16_t>() : MapGray<uint8_t>();
  }
  return converted_;
}

}  // namespace sluice::cli
