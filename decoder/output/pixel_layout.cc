#include "decoder/output/pixel_layout.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "decoder/base/checked_size.h"
#include "decoder/pixel/color/color_transform.h"

namespace sluice {
namespace {

// Each of these returns the reason for a refusal, or null.

const char* FindMisuse(const ImageInfo& info, const Request& request) {
  if (request.want > Want::kCoefficients)
    return "the request's want is unknown";
  if (request.format > PixelFormat::kBilevel) {
    return "the request's pixel format is unknown";
  }
  if (request.scale > Scale::kEighth ||
      !std::has_single_bit(static_cast<unsigned>(request.scale))) {
    return "the request's scale is unknown";
  }
  if (request.want != Want::kPixels) return nullptr;
  const Region region = ClippedRegion({info.width, info.height}, request);
  if (region.width == 0 || region.height == 0)
    return "the region does not overlap the picture";
  if (request.orient && request.buffer.empty()) {
    return "orientation can be applied only in a buffer";
  }
  if (request.format == PixelFormat::kBilevel &&
      request.scale != Scale::kFull) {
    return "bi-level output cannot be scaled";
  }
  return nullptr;
}

const char* FindMismatch(const ImageInfo& info, const Request& request,
                         bool codec_scales) {
  if (request.want == Want::kCoefficients && !info.has_coefficients) {
    return "this picture has no DCT coefficients to deliver";
  }
  const bool pixels = request.want == Want::kPixels;
  const bool stored =
      request.want == Want::kPlanes || (pixels && IsStored(request.format));
  if (stored && info.color_space == ColorSpace::kCieLabSigned &&
      request.scale != Scale::kFull && !codec_scales) {
    return "signed samples cannot be scaled as stored";
  }
  if (!pixels) return nullptr;
  if (IsCmyk(request.format) && ColorComponents(UsableColorSpace(info)) != 4) {
    return "CMYK output needs a CMYK or YCCK picture";
  }
  if (request.format == PixelFormat::kBilevel && !IsBilevel(info)) {
    return "bi-level output needs a picture of one 1-bit component";
  }
  if (request.orient && info.height == 0 &&
      info.orientation != Orientation::kUpright) {
    return "a picture of unknown height cannot be turned as it is decoded";
  }
  return nullptr;
}

}  // namespace

PixelLayout LayoutOf(const ImageInfo& info, PixelFormat format) {
  switch (format) {
    case PixelFormat::kGray8:
      return {1, 1};
    case PixelFormat::kRgb8:
      return {3, 1};
    case PixelFormat::kRgba8:
    case PixelFormat::kBgra8:
    case PixelFormat::kCmyk8:
      return {4, 1};
    case PixelFormat::kGray16:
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
  return CeilDiv(length, std::max(static_cast<uint32_t>(scale), 1U));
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

Status CheckRequest(const ImageInfo& info, const Request& request,
                    bool codec_scales, uint64_t offset) {
  if (const char* reason = FindMisuse(info, request)) {
    return Misuse(Code::kBadRequest, offset, {reason});
  }
  if (const char* reason = FindMismatch(info, request, codec_scales)) {
    return Unsupported(Code::kOutputUnavailable, offset, {reason});
  }
  return Ok();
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

}  // namespace sluice
