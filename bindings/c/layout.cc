// The calls that work out sizes from a header and a request.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "bindings/c/boundary.h"
#include "bindings/c/request.h"
#include "sluice/image_info.h"
#include "sluice/request.h"
#include "sluice/sluice.h"

namespace sluice::c {
namespace {

// Takes only the members that sizes depend on, which every release has.
std::optional<ImageInfo> ToShape(const sluice_image_info* info) {
  if (!HasUsableSize(info) || info->orientation > 8 || info->precision > 16 ||
      info->component_count > kMaxComponents) {
    return std::nullopt;
  }
  ImageInfo shape;
  shape.width = info->width;
  shape.height = info->height;
  shape.orientation = static_cast<Orientation>(info->orientation);
  shape.precision = static_cast<uint8_t>(info->precision);
  shape.has_coefficients = info->has_coefficients != 0;
  shape.component_count = static_cast<uint8_t>(info->component_count);
  for (size_t i = 0; i < shape.component_count; ++i) {
    shape.components[i].horizontal = std::span(info->horizontal_sampling)[i];
    shape.components[i].vertical = std::span(info->vertical_sampling)[i];
  }
  return shape;
}

}  // namespace
}  // namespace sluice::c

namespace c = sluice::c;

sluice_status sluice_output_layout(const sluice_image_info* info,
                                   const sluice_request* request,
                                   sluice_layout* layout) {
  const std::optional<sluice::ImageInfo> shape = c::ToShape(info);
  const sluice::Result<sluice::Request> wanted = c::ToRequest(request);
  if (!shape || !wanted.ok()) return SLUICE_MISUSE;
  return c::GiveLayout(sluice::OutputSize(*shape, *wanted),
                       sluice::OutputRowBytes(*shape, *wanted), layout);
}

sluice_status sluice_plane_layout(const sluice_image_info* info,
                                  const sluice_request* request,
                                  uint32_t component, sluice_layout* layout) {
  const std::optional<sluice::ImageInfo> shape = c::ToShape(info);
  const sluice::Result<sluice::Request> wanted = c::ToRequest(request);
  if (!shape || !wanted.ok() || component >= shape->component_count)
    return SLUICE_MISUSE;
  return c::GiveLayout(sluice::PlaneSize(*shape, *wanted, component),
                       sluice::PlaneRowBytes(*shape, *wanted, component),
                       layout);
}

sluice_status sluice_smallest_scale(const sluice_image_info* info,
                                    uint32_t min_width, uint32_t min_height,
                                    uint32_t* scale_eighths) {
  const std::optional<sluice::ImageInfo> shape = c::ToShape(info);
  if (!shape || scale_eighths == nullptr) return SLUICE_MISUSE;
  *scale_eighths =
      sluice::Eighths(sluice::SmallestScale(*shape, {min_width, min_height}));
  return SLUICE_OK;
}
