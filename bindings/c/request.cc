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
    PixelFormat::kStored8, PixelFormat::kStored16, PixelFormat::kBilevel};

Result<Scale> ToScale(const sluice_request& request) {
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

}  // namespace

std::optional<PixelFormat> ToPixelFormat(uint32_t format) {
  if (format >= kFormats.size()) return std::nullopt;
  return kFormats[format];
}

Result<Request> ToRequest(const sluice_request* given) {
  const std::optional<sluice_request> request = TakeStruct(given);
  if (!request) {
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
      .region = region == Region{} ? std::nullopt : std::optional(region)};
}

}  // namespace sluice::c
