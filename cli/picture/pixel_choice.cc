#include "cli/picture/pixel_choice.h"

namespace sluice::cli {

bool IsGray(ColorSpace space) {
  return space == ColorSpace::kGray || space == ColorSpace::kGrayInverted ||
         space == ColorSpace::kUnknown;
}

bool IsCmyk(ColorSpace space) {
  return space == ColorSpace::kCmyk || space == ColorSpace::kCmykInverted ||
         space == ColorSpace::kYcck || space == ColorSpace::kYcckInverted;
}

PixelChoice ChoosePixels(const ImageInfo& info, FileFormat file, Scale scale) {
  if (info.precision == 1 && info.component_count == 1 &&
      scale == Scale::kFull) {
    return {PixelFormat::kBilevel, {1, 1}};
  }
  const bool wide = info.precision > 8;
  const uint8_t bits = wide ? 16 : 8;
  if (info.alpha != Alpha::kNone && file == FileFormat::kPng) {
    return {wide ? PixelFormat::kRgba16 : PixelFormat::kRgba8, {4, bits}};
  }
  if (IsGray(info.color_space)) {
    return {wide ? PixelFormat::kGray16 : PixelFormat::kGray8, {1, bits}};
  }
  return {wide ? PixelFormat::kRgb16 : PixelFormat::kRgb8, {3, bits}};
}

PixelChoice ChooseInks(const ImageInfo& info) {
  if (info.precision > 8) return {PixelFormat::kCmyk16, {4, 16}};
  return {PixelFormat::kCmyk8, {4, 8}};
}

std::string_view ProfileSpace(std::string_view profile) {
  constexpr size_t kOffset = 16;  // ICC.1 7.2.6.
  return profile.size() < kOffset ? "" : profile.substr(kOffset, 4);
}

}  // namespace sluice::cli
