#include "bindings/c/request.h"

#include <array>
#include <bit>
#include <cstddef>
#include <span>

#include "bindings/c/boundary.h"
#include "bindings/c/translate.h"

namespace sluice::c {
namespace {

// Zero is the default in C, so these are in another order than in C++.
constexpr std::array kWants = {Want::kPixels,   Want::kNothing,
                               Want::kMetadata, Want::kValidation,
                               Want::kPlanes,   Want::kCoefficients};
constexpr std::array kFormats = {
    PixelFormat::kRgba8,   PixelFormat::kBgra8,    PixelFormat::kRgb8,
    PixelFormat::kGray8,   PixelFormat::kRgba16,   PixelFormat::kRgb16,
    PixelFormat::kGray16,  PixelFormat::kCmyk8,    PixelFormat::kCmyk16,
    PixelFormat::kStored8, PixelFormat::kStored16, PixelFormat::kBilevel,
    PixelFormat::kBgr8,    PixelFormat::kArgb8,    PixelFormat::kAbgr8,
    PixelFormat::kRgb565};
static_assert(kMaxPlaneBuffers == SLUICE_MAX_PLANES);

Result<Scale> ToScale(const sluice_request& request) {
  if (request.scale_eighths != 0) {
    if (request.scale != 0)
      return BadArgument("the request sets both scale and scale_eighths");
    const std::optional<Scale> scale = ScaleOfEighths(request.scale_eighths);
    if (!scale) return BadArgument("the request's scale_eighths is over 8");
    return *scale;
  }
  const uint32_t divisor = request.scale != 0 ? request.scale : 1;
  if (divisor > 8 || !std::has_single_bit(divisor)) {
    return BadArgument("the request's scale is not 1, 2, 4 or 8");
  }
  return static_cast<Scale>(divisor);
}

std::optional<std::span<uint8_t>> TakeOutput(uint8_t* data, size_t size) {
  // An empty span would silently mean borrowed rows.
  if (data != nullptr && size == 0) return std::nullopt;
  return TakeBuffer(data, size);
}

using PlaneBuffers = std::array<PlaneBuffer, kMaxPlaneBuffers>;

Result<PlaneBuffers> ToPlanes(const sluice_request& request) {
  PlaneBuffers planes = {};
  for (size_t i = 0; i < planes.size(); ++i) {
    const auto buffer = TakeOutput(std::span(request.planes)[i],
                                   std::span(request.plane_sizes)[i]);
    if (!buffer) {
      return Misuse(
          Code::kBadRequest, 0,
          {"the request's plane_sizes[{}] does not suit its plane", i});
    }
    planes[i] = {*buffer, std::span(request.plane_strides)[i]};
  }
  return planes;
}

}  // namespace

std::optional<PixelFormat> ToPixelFormat(uint32_t format) {
  if (format >= kFormats.size()) return std::nullopt;
  return kFormats[format];
}

Result<Request> ToRequest(const sluice_request* given) {
  const std::optional<sluice_request> request = TakeStruct(given);
  if (!request || request->reserved != 0) {
    return BadArgument(
        "the request is null, has a wrong struct_size, or sets a member of a "
        "later release");
  }
  if (request->want >= kWants.size()) {
    return BadArgument("the request's want is unknown");
  }
  const std::optional<PixelFormat> format = ToPixelFormat(request->format);
  if (!format) return BadArgument("the request's format is unknown");
  SLUICE_ASSIGN_OR_RETURN(const Scale scale, ToScale(*request));
  const auto buffer = TakeOutput(request->buffer, request->buffer_size);
  if (!buffer) {
    return BadArgument("the request's buffer_size does not suit its buffer");
  }
  SLUICE_ASSIGN_OR_RETURN(const PlaneBuffers planes, ToPlanes(*request));
  if (!IsColorSpace(request->input_color)) {
    return BadArgument("the request's input_color is unknown");
  }
  const Region region = {request->region_x, request->region_y,
                         request->region_width, request->region_height};
  return Request{
      .want = kWants[request->want],
      .format = *format,
      .keep_range = request->keep_range != 0,
      .scale = scale,
      .buffer = *buffer,
      .stride = request->stride,
      .orient = request->orient != 0,
      .region = region == Region{} ? std::nullopt : std::optional(region),
      .fancy_upsampling = request->plain_upsampling == 0,
      .block_smoothing = request->no_block_smoothing == 0,
      .planes = planes,
      .input_color =
          ToInputColor(request->use_input_color, request->input_color)};
}

sluice_status GiveLayout(Size size, uint64_t row_bytes, sluice_layout* layout) {
  return GiveStruct({.struct_size = sizeof(sluice_layout),
                     .width = size.width,
                     .height = size.height,
                     .row_bytes = row_bytes},
                    layout);
}

}  // namespace sluice::c
