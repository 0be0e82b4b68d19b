#include "decoder/output/request_check.h"

#include "decoder/output/pixel_layout.h"
#include "decoder/pixel/color/color_transform.h"

namespace sluice {
namespace {

// Each of these returns the reason for a refusal, or null.

const char* FindMisuse(const ImageInfo& info, const Request& request) {
  if (request.want > Want::kCoefficients)
    return "the request's want is unknown";
  if (request.format > PixelFormat::kRgb565) {
    return "the request's pixel format is unknown";
  }
  if (Eighths(request.scale) == 0) {
    return "the request's scale is unknown";
  }
  for (size_t c = 0; c < request.planes.size(); ++c) {
    if (request.planes[c].buffer.empty()) continue;
    if (request.want != Want::kPlanes)
      return "the request has buffers in planes, but its want is not planes";
    if (c >= info.component_count) {
      return "the request's planes has a buffer for a component that the "
             "picture lacks";
    }
  }
  if (request.want != Want::kPixels) return nullptr;
  const Region region = ClippedRegion({info.width, info.height}, request);
  if (region.width == 0 || region.height == 0)
    return "the region does not overlap the picture";
  if (request.row_by_row && !request.buffer.empty())
    return "the request's row_by_row allows no buffer";
  if (request.orient && request.buffer.empty()) {
    return "the request's orient needs a buffer";
  }
  if (request.format == PixelFormat::kBilevel &&
      request.scale != Scale::kFull) {
    return "the bi-level format allows no scale but the full one";
  }
  return nullptr;
}

const char* FindMismatch(const ImageInfo& info, const Request& request,
                         bool codec_scales) {
  if (request.want == Want::kCoefficients && !info.has_coefficients) {
    return "the request's want cannot be met: this picture has no DCT "
           "coefficients to deliver";
  }
  const bool pixels = request.want == Want::kPixels;
  const bool stored =
      request.want == Want::kPlanes || (pixels && IsStored(request.format));
  if (stored && info.color_space == ColorSpace::kCieLabSigned &&
      request.scale != Scale::kFull && !codec_scales) {
    return "signed samples allow no scale but the full one, as stored";
  }
  if (!pixels) return nullptr;
  if (IsCmyk(request.format) && ColorComponents(UsableColorSpace(info)) != 4) {
    return "a CMYK format needs a CMYK or YCCK picture";
  }
  if (request.format == PixelFormat::kBilevel && !IsBilevel(info)) {
    return "the bi-level format needs a picture of one 1-bit component";
  }
  if (request.orient && info.height == 0 &&
      info.orientation != Orientation::kUpright) {
    return "the request's orient cannot turn a picture of unknown height as it "
           "is decoded";
  }
  return nullptr;
}

}  // namespace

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

}  // namespace sluice
