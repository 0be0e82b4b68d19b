#include "decoder/container/tiff/jpeg/color_hints.h"

#include <string_view>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {
namespace {

#define SLUICE_CONFLICT(hint, tag)                                        \
  "a strip or tile has " hint ", but PhotometricInterpretation says " tag \
  ", which decides"

// Null if the tag names no color space.
#define SLUICE_CONFLICT_WITH(chosen, hint)                                \
  PickText(chosen, SLUICE_CONFLICT(hint, "RGB"),                          \
           SLUICE_CONFLICT(hint, "YCbCr"), SLUICE_CONFLICT(hint, "CMYK"), \
           SLUICE_CONFLICT(hint, "CIELab"))

const char* PickText(ColorSpace chosen, const char* rgb, const char* ycbcr,
                     const char* cmyk, const char* lab) {
  switch (chosen) {
    case ColorSpace::kRgb:
      return rgb;
    case ColorSpace::kYCbCr:
      return ycbcr;
    case ColorSpace::kCmy:
    case ColorSpace::kCmyk:
      return cmyk;
    case ColorSpace::kCieLab:
    case ColorSpace::kCieLabSigned:
      return lab;
    default:
      return nullptr;
  }
}

// Null if the transform suits `chosen`.
const char* AdobeConflict(AdobeTransform transform, ColorSpace chosen,
                          uint8_t components) {
  if (components == 4 && transform == AdobeTransform::kYcck &&
      chosen != ColorSpace::kYCbCr) {
    return SLUICE_CONFLICT_WITH(chosen, "an Adobe segment that says YCCK");
  }
  if (components != 3) return nullptr;
  if (chosen == ColorSpace::kYCbCr) {
    return transform == AdobeTransform::kNone
               ? SLUICE_CONFLICT("an Adobe segment that says RGB", "YCbCr")
               : nullptr;
  }
  if (transform != AdobeTransform::kYCbCr) return nullptr;
  return SLUICE_CONFLICT_WITH(chosen, "an Adobe segment that says YCbCr");
}

const char* JfifConflict(ColorSpace chosen, uint8_t components) {
  if (components != 3 || chosen == ColorSpace::kYCbCr) return nullptr;
  return SLUICE_CONFLICT_WITH(chosen, "a JFIF segment, which means YCbCr");
}

#undef SLUICE_CONFLICT_WITH
#undef SLUICE_CONFLICT

}  // namespace

void StrileColorHints::Read(const Segment& piece) {
  if (piece.kind != SegmentKind::kMarker) return;
  ByteReader payload(piece.payload, piece.offset + jpeg::kSegmentHeaderSize);
  if (piece.tag == jpeg::kApp0 &&
      payload.Consume(std::string_view("JFIF\0", 5))) {
    jfif_offset_ = piece.offset;
  } else if (piece.tag == kAdobeMarker && payload.Consume(kAdobeIdentifier)) {
    const Result<AdobeSegment> adobe = ParseAdobeSegment(payload);
    if (adobe.ok()) adobe_ = *adobe;
  }
}

Status StrileColorHints::Check(Context& context, const PageFormat& page,
                               ColorSpace chosen,
                               const ImageInfo& frame) const {
  const bool overruled = (chosen == ColorSpace::kYCbCr) !=
                         (page.photometric == Photometric::kYCbCr);
  if (overruled) return Ok();
  const uint8_t count = frame.component_count;
  if (const char* text =
          adobe_ ? AdobeConflict(adobe_->transform, chosen, count) : nullptr) {
    return context.Deviation(Code::kTiffColorConflict, adobe_->transform_offset,
                             {text});
  }
  const char* text = JfifConflict(chosen, count);
  if (!jfif_offset_ || text == nullptr) return Ok();
  // Some encoders start every stream with JFIF. That misleads no TIFF reader if
  // the stream's other signs agree with the tag.
  const bool confirmed = adobe_ || frame.components[0].id == 'R' ||
                         frame.coding == Coding::kLossless;
  return confirmed
             ? context.Habit(Code::kTiffColorConflict, *jfif_offset_, {text})
             : context.Deviation(Code::kTiffColorConflict, *jfif_offset_,
                                 {text});
}

}  // namespace sluice::tiff
