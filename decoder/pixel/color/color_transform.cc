#include "decoder/pixel/color/color_transform.h"

#include <algorithm>
#include <span>

#include "decoder/pixel/color/cielab.h"

namespace sluice {
namespace {

// Whether a larger value is darker, once luma and chroma are undone.
bool CountsInk(ColorSpace space) {
  return space == ColorSpace::kGrayInverted || space == ColorSpace::kCmy ||
         space == ColorSpace::kCmyk || space == ColorSpace::kYcck;
}

}  // namespace

size_t ColorComponents(ColorSpace space) {
  switch (space) {
    case ColorSpace::kUnknown:
    case ColorSpace::kGray:
    case ColorSpace::kGrayInverted:
      return 1;
    case ColorSpace::kRgb:
    case ColorSpace::kYCbCr:
    case ColorSpace::kCmy:
    case ColorSpace::kPhotoYcc:
    case ColorSpace::kCieLab:
    case ColorSpace::kCieLabSigned:
      return 3;
    case ColorSpace::kCmyk:
    case ColorSpace::kCmykInverted:
    case ColorSpace::kYcck:
    case ColorSpace::kYcckInverted:
      return 4;
  }
  return 1;
}

ColorSpace UsableColorSpace(const ImageInfo& info) {
  return info.component_count < ColorComponents(info.color_space)
             ? ColorSpace::kUnknown
             : info.color_space;
}

ColorTransform::ColorTransform(const ImageInfo& info, ColorModel target,
                               uint16_t target_max)
    : precision_(info.precision), target_max_(target_max) {
  const ColorSpace space = UsableColorSpace(info);
  ChooseDecoding(info, space);
  inputs_ = ColorComponents(space);
  if (target == ColorModel::kGray && is_jfif()) {
    decoding_ = Decoding::kNone;
    inputs_ = 1;
  }
  if (target == ColorModel::kCmyk) outputs_ = 4;
  if (target == ColorModel::kRgb) outputs_ = std::min<size_t>(inputs_, 3);
  invert_ = CountsInk(space) != (target == ColorModel::kCmyk);
}

void ColorTransform::ChooseDecoding(const ImageInfo& info, ColorSpace space) {
  switch (space) {
    case ColorSpace::kYCbCr:
      decoding_ = Decoding::kJfif;
      if (IsJfifEncoding(info.ycbcr, precision_)) break;
      decoding_ = Decoding::kLumaChroma;
      luma_chroma_ = LumaChromaTransform::ForYCbCr(info.ycbcr, precision_);
      break;
    case ColorSpace::kYcck:
    case ColorSpace::kYcckInverted:
      decoding_ = Decoding::kJfif;
      break;
    case ColorSpace::kPhotoYcc:
      decoding_ = Decoding::kLumaChroma;
      luma_chroma_ = LumaChromaTransform::ForPhotoYcc(precision_);
      break;
    case ColorSpace::kCieLab:
      decoding_ = Decoding::kLab;
      lab_ = info.lab;
      break;
    case ColorSpace::kCieLabSigned:
      decoding_ = Decoding::kSignedLab;
      break;
    default:
      break;
  }
}

bool ColorTransform::is_identity() const {
  return decoding_ == Decoding::kNone && !invert_ && inputs_ == outputs_;
}

uint32_t ColorTransform::cost_per_pixel() const {
  if (decoding_ == Decoding::kLab || decoding_ == Decoding::kSignedLab)
    return 5;
  const uint32_t channels = inputs_ == 1 ? 1 : 2;
  return channels + (decoding_ == Decoding::kNone ? 0 : 2);
}

uint16_t ColorTransform::Decode(ColorRun& run) const {
  const uint16_t max = MaxSample(precision_);
  switch (decoding_) {
    case Decoding::kNone:
      return max;
    case Decoding::kJfif:
      JfifToRgb(precision_, run);
      // YCCK codes the complements of its first three channels.
      if (inputs_ == 4) {
        for (SampleRun& channel : std::span(run).first(3)) Invert(max, channel);
      }
      return max;
    case Decoding::kLumaChroma:
      luma_chroma_.ToRgb(run);
      break;
    case Decoding::kLab:
      LabToRgb(lab_, precision_, run);
      break;
    case Decoding::kSignedLab:
      SignedLabToRgb(precision_, run);
      break;
  }
  return kFullRange;
}

void ColorTransform::Apply(const SampleRun* premultiplied_by,
                           ColorRun& run) const {
  const uint16_t max = Decode(run);
  const std::span<SampleRun> channels(run);
  for (SampleRun& channel : channels.first(inputs_)) {
    if (premultiplied_by != nullptr) {
      Unpremultiply(*premultiplied_by, MaxSample(precision_), max, channel);
    }
    if (invert_) Invert(max, channel);
  }
  if (inputs_ == 4 && outputs_ < 4) {
    for (SampleRun& channel : channels.first(3))
      Attenuate(run[3], max, channel);
  }
  if (inputs_ > 1 && outputs_ == 1) RgbToGray(run);
  for (SampleRun& channel : channels.first(outputs_)) {
    Rescale(max, target_max_, channel);
  }
}

}  // namespace sluice
