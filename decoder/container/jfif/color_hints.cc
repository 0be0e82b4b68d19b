#include "decoder/container/jfif/color_hints.h"

#include <cstdint>

#include "decoder/output/input_color.h"

namespace sluice::jfif {
namespace {

bool IsTransformed(const ColorHints& hints) {
  return hints.adobe && hints.adobe->transform != AdobeTransform::kNone;
}

bool IsRgb(const ColorHints& hints, const ImageInfo& info) {
  if (hints.jfif) return false;
  if (hints.adobe) return !IsTransformed(hints);
  const bool named_rgb = info.components[0].id == 'R' &&
                         info.components[1].id == 'G' &&
                         info.components[2].id == 'B';
  // Converting to YCbCr would defeat the purpose of lossless coding.
  return named_rgb || info.coding == Coding::kLossless;
}

}  // namespace

ColorSpace ChooseColorSpace(const ColorHints& hints, const ImageInfo& info,
                            bool inverted_cmyk) {
  switch (info.component_count) {
    case 1:
      return ColorSpace::kGray;
    case 3:
      return IsRgb(hints, info) ? ColorSpace::kRgb : ColorSpace::kYCbCr;
    case 4:
      if (IsTransformed(hints)) {
        return inverted_cmyk ? ColorSpace::kYcckInverted : ColorSpace::kYcck;
      }
      return inverted_cmyk ? ColorSpace::kCmykInverted : ColorSpace::kCmyk;
    default:
      return ColorSpace::kUnknown;
  }
}

Status SettleColorSpace(Context& context, const ColorHints& hints,
                        ImageInfo& info, uint64_t frame_offset) {
  if (HasInputColor(context.options()))
    return ApplyInputColor(context.options(), frame_offset, info);
  const uint8_t count = info.component_count;
  if (hints.jfif && !hints.adobe && count == 3 &&
      info.coding == Coding::kLossless) {
    return context.Note(Code::kAmbiguousColor, frame_offset,
                        {"a lossless picture under a JFIF segment is read as "
                         "YCbCr, but some medical programs store RGB there"});
  }
  if (!hints.adobe || (count != 3 && count != 4)) return Ok();
  const AdobeSegment& adobe = *hints.adobe;
  if (adobe.transform == AdobeTransform::kNone) {
    if (!hints.jfif || count != 3) return Ok();
    return context.Deviation(Code::kJfifColorConflict, adobe.transform_offset);
  }
  const AdobeTransform fitting =
      count == 3 ? AdobeTransform::kYCbCr : AdobeTransform::kYcck;
  if (adobe.transform == fitting) return Ok();
  return context.Deviation(
      Code::kAdobeTransform, adobe.transform_offset,
      {"Adobe colour transform {} is not defined for {} components",
       static_cast<uint64_t>(adobe.transform), count});
}

}  // namespace sluice::jfif
