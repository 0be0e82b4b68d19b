#include "decoder/output/pixel_layout.h"

#include <algorithm>
#include <span>
#include <utility>

#include "decoder/base/checked_size.h"

namespace sluice {

PixelLayout LayoutOf(const ImageInfo& info, PixelFormat format) {
  switch (format) {
    case PixelFormat::kGray8:
      return {1, 1};
    case PixelFormat::kRgb8:
    case PixelFormat::kBgr8:
      return {3, 1};
    case PixelFormat::kRgba8:
    case PixelFormat::kBgra8:
    case PixelFormat::kArgb8:
    case PixelFormat::kAbgr8:
    case PixelFormat::kCmyk8:
      return {4, 1};
    case PixelFormat::kGray16:
    case PixelFormat::kRgb565:
      return {1, 2};
    case PixelFormat::kRgb16:
      return {3, 2};
    case PixelFormat::kRgba16:
    case PixelFormat::kCmyk16:
      return {4, 2};
    case PixelFormat::kStored8:
      return {info.component_count, 1};
    case PixelFormat::kStored16:
      return {info.component_count, 2};
    case PixelFormat::kBilevel:
      return {1, 0};
  }
  return {};
}

uint32_t Scaled(uint32_t length, Scale scale) {
  return static_cast<uint32_t>(
      CeilDiv<uint64_t>(uint64_t{length} * Eighths(scale), 8));
}

uint32_t Unscaled(uint32_t index, Scale scale) {
  return static_cast<uint32_t>(
      std::min<uint64_t>(uint64_t{index} * 8 / Eighths(scale), UINT32_MAX));
}

uint32_t LeastUnscaled(uint32_t length, Scale scale) {
  return length == 0 ? 0 : Unscaled(length - 1, scale) + 1;
}

Region ClippedRegion(Size stored, const Request& request) {
  const uint32_t width = Scaled(stored.width, request.scale);
  const uint32_t height =
      Scaled(stored.height != 0 ? stored.height : UINT32_MAX, request.scale);
  if (!request.region || request.want != Want::kPixels)
    return {0, 0, width, height};
  const uint32_t x = std::min(request.region->x, width);
  const uint32_t y = std::min(request.region->y, height);
  return {x, y, std::min(request.region->width, width - x),
          std::min(request.region->height, height - y)};
}

Size OutputSize(const ImageInfo& info, const Request& request) {
  const Region region = ClippedRegion({info.width, info.height}, request);
  Size size = {region.width, info.height != 0 ? region.height : 0};
  if (request.orient && SwapsAxes(info.orientation)) {
    std::swap(size.width, size.height);
  }
  return size;
}

uint64_t OutputRowBytes(const ImageInfo& info, const Request& request) {
  return LayoutOf(info, request.format)
      .RowBytes(OutputSize(info, request).width);
}

Size PlaneSize(const ImageInfo& info, const Request& request,
               size_t component) {
  if (component >= info.component_count) return {};
  const auto length = [&](uint32_t pixels, uint8_t ComponentInfo::* factor) {
    uint64_t largest = 1;
    for (const ComponentInfo& other :
         std::span(info.components).first(info.component_count))
      largest = std::max<uint64_t>(largest, other.*factor);
    const uint64_t product =
        uint64_t{pixels} * (info.components[component].*factor);
    // The inverse DCT rounds up once. Averaging starts from the stored plane,
    // which has been rounded up already.
    if (info.has_coefficients) {
      return static_cast<uint32_t>(
          CeilDiv(product * Eighths(request.scale), 8 * largest));
    }
    return Scaled(static_cast<uint32_t>(CeilDiv(product, largest)),
                  request.scale);
  };
  return {length(info.width, &ComponentInfo::horizontal),
          length(info.height, &ComponentInfo::vertical)};
}

uint64_t PlaneRowBytes(const ImageInfo& info, const Request& request,
                       size_t component) {
  return uint64_t{PlaneSize(info, request, component).width} *
         (info.precision > 8 ? 2 : 1);
}

Scale SmallestScale(const ImageInfo& info, Size minimum) {
  for (const Scale scale : kScales) {
    if (Scaled(info.width, scale) >= minimum.width &&
        Scaled(info.height, scale) >= minimum.height)
      return scale;
  }
  return Scale::kFull;
}

}  // namespace sluice
