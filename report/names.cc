#include "report/names.h"

namespace sluice::report {

std::string_view Name(Container container) {
  switch (container) {
    case Container::kJpeg:
      return "jpeg";
    case Container::kSpiff:
      return "spiff";
    case Container::kTiff:
      return "tiff";
  }
  return "unknown";
}

std::string_view Name(Coding coding) {
  switch (coding) {
    case Coding::kBaseline:
      return "baseline";
    case Coding::kExtended:
      return "extended";
    case Coding::kProgressive:
      return "progressive";
    case Coding::kLossless:
      return "lossless";
    case Coding::kUncompressed:
      return "uncompressed";
    case Coding::kMh:
      return "mh";
    case Coding::kMr:
      return "mr";
    case Coding::kMmr:
      return "mmr";
    case Coding::kJbig:
      return "jbig";
  }
  return "unknown";
}

std::string_view Name(ColorSpace space) {
  switch (space) {
    case ColorSpace::kUnknown:
      return "unknown";
    case ColorSpace::kGray:
      return "gray";
    case ColorSpace::kGrayInverted:
      return "gray-inverted";
    case ColorSpace::kRgb:
      return "rgb";
    case ColorSpace::kYCbCr:
      return "ycbcr";
    case ColorSpace::kCmy:
      return "cmy";
    case ColorSpace::kCmyk:
      return "cmyk";
    case ColorSpace::kCmykInverted:
      return "cmyk-inverted";
    case ColorSpace::kYcck:
      return "ycck";
    case ColorSpace::kYcckInverted:
      return "ycck-inverted";
    case ColorSpace::kPhotoYcc:
      return "photoycc";
    case ColorSpace::kCieLab:
      return "cielab";
    case ColorSpace::kCieLabSigned:
      return "cielab-signed";
  }
  return "unknown";
}

std::string_view Name(Alpha alpha) {
  switch (alpha) {
    case Alpha::kNone:
      return "none";
    case Alpha::kStraight:
      return "straight";
    case Alpha::kPremultiplied:
      return "premultiplied";
  }
  return "unknown";
}

std::string_view Name(Transfer transfer) {
  switch (transfer) {
    case Transfer::kUnspecified:
      return "unspecified";
    case Transfer::kBt709:
      return "bt709";
    case Transfer::kGamma22:
      return "gamma-2.2";
    case Transfer::kGamma28:
      return "gamma-2.8";
    case Transfer::kSmpte170M:
      return "smpte-170m";
    case Transfer::kSmpte240M:
      return "smpte-240m";
    case Transfer::kLinear:
      return "linear";
  }
  return "unknown";
}

std::string_view Name(Orientation orientation) {
  switch (orientation) {
    case Orientation::kUpright:
      return "upright";
    case Orientation::kMirror:
      return "mirror";
    case Orientation::kRotate180:
      return "rotate-180";
    case Orientation::kFlip:
      return "flip";
    case Orientation::kTranspose:
      return "transpose";
    case Orientation::kRotate90:
      return "rotate-90";
    case Orientation::kTransverse:
      return "transverse";
    case Orientation::kRotate270:
      return "rotate-270";
  }
  return "unknown";
}

std::string_view Name(DensityUnit unit) {
  switch (unit) {
    case DensityUnit::kUnknown:
      return "unknown";
    case DensityUnit::kAspectRatio:
      return "aspect-ratio";
    case DensityUnit::kPerInch:
      return "per-inch";
    case DensityUnit::kPerCentimeter:
      return "per-centimeter";
  }
  return "unknown";
}

std::string_view Name(SegmentKind kind) {
  switch (kind) {
    case SegmentKind::kMarker:
      return "marker";
    case SegmentKind::kCodedData:
      return "coded-data";
    case SegmentKind::kGap:
      return "gap";
    case SegmentKind::kTrailer:
      return "trailer";
    case SegmentKind::kHeader:
      return "header";
    case SegmentKind::kDirectory:
      return "directory";
    case SegmentKind::kEntry:
      return "entry";
  }
  return "unknown";
}

std::string_view Name(MetadataKind kind) {
  switch (kind) {
    case MetadataKind::kIccProfile:
      return "icc-profile";
    case MetadataKind::kExif:
      return "exif";
    case MetadataKind::kXmp:
      return "xmp";
    case MetadataKind::kComment:
      return "comment";
    case MetadataKind::kMpf:
      return "mpf";
  }
  return "unknown";
}

std::string_view Name(Severity severity) {
  switch (severity) {
    case Severity::kNote:
      return "note";
    case Severity::kDeviation:
      return "deviation";
    case Severity::kDamage:
      return "damage";
  }
  return "unknown";
}

std::string_view SubsamplingName(const ImageInfo& info) {
  if (info.color_space != ColorSpace::kYCbCr || info.component_count < 3)
    return "";
  const ComponentInfo& luma = info.components[0];
  const ComponentInfo& blue = info.components[1];
  const ComponentInfo& red = info.components[2];
  if (blue.horizontal != red.horizontal || blue.vertical != red.vertical)
    return "";
  const auto ratio_is = [&](int horizontal, int vertical) {
    return luma.horizontal == blue.horizontal * horizontal &&
           luma.vertical == blue.vertical * vertical;
  };
  if (ratio_is(1, 1)) return "4:4:4";
  if (ratio_is(1, 2)) return "4:4:0";
  if (ratio_is(2, 1)) return "4:2:2";
  if (ratio_is(2, 2)) return "4:2:0";
  if (ratio_is(4, 1)) return "4:1:1";
  if (ratio_is(4, 2)) return "4:1:0";
  return "";
}

}  // namespace sluice::report
