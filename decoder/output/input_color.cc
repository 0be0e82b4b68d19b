#include "decoder/output/input_color.h"

#include "decoder/pixel/color/color_transform.h"

namespace sluice {

Status SetInputColor(ColorSpace space, uint64_t offset, ImageInfo& info) {
  if (space > ColorSpace::kCieLabSigned) {
    return Misuse(Code::kBadRequest, offset, {"input_color is unknown"});
  }
  if (space == info.color_space) return Ok();
  const size_t needed = ColorComponents(space);
  // Alpha and other extra samples stay what they are, if the file declares
  // them.
  const bool keeps_extras = space != ColorSpace::kUnknown &&
                            UsableColorSpace(info) != ColorSpace::kUnknown &&
                            needed == ColorComponents(info.color_space);
  if (!keeps_extras && space != ColorSpace::kUnknown &&
      needed != info.component_count) {
    return Unsupported(Code::kOutputUnavailable, offset,
                       {"input_color names a {}-component color space for a "
                        "{}-component picture",
                        needed, info.component_count});
  }
  if (!keeps_extras) info.alpha = Alpha::kNone;
  info.color_space = space;
  info.ycbcr = {};
  info.lab = {};
  return Ok();
}

Status ApplyInputColor(const Options& options, uint64_t offset,
                       ImageInfo& info) {
  if (!HasInputColor(options)) return Ok();
  return SetInputColor(options.input_color.value_or(info.color_space), offset,
                       info);
}

}  // namespace sluice
