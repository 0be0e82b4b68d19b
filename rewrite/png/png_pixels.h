// Which pixels and which color profile a PNG file of a picture gets.

#ifndef REWRITE_PNG_PNG_PIXELS_H_
#define REWRITE_PNG_PNG_PIXELS_H_

#include "decoder/output/pixel_layout.h"
#include "rewrite/metadata/icc_rebuilder.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::rewrite {

constexpr bool ShowsGray(const ImageInfo& info) {
  return info.color_space == ColorSpace::kGray ||
         info.color_space == ColorSpace::kGrayInverted ||
         info.color_space == ColorSpace::kUnknown;
}

// Returns the narrowest format that holds all that the decoder shows of the
// picture. The decoder has none for gray with alpha, which comes as RGBA.
constexpr PixelFormat NarrowestFormat(const ImageInfo& info) {
  const bool deep = info.precision > 8;
  if (info.alpha != Alpha::kNone)
    return deep ? PixelFormat::kRgba16 : PixelFormat::kRgba8;
  if (!ShowsGray(info)) return deep ? PixelFormat::kRgb16 : PixelFormat::kRgb8;
  if (IsBilevel(info)) return PixelFormat::kBilevel;
  return deep ? PixelFormat::kGray16 : PixelFormat::kGray8;
}

// A gray PNG file takes only a gray profile, and any other only an RGB one (PNG
// 11.3.2.3).
inline bool ProfileSuitsPng(const ImageInfo& info, Bytes profile) {
  return IccChannels(profile) == (ShowsGray(info) ? 1 : 3);
}

// Rebuilds the picture's profile into `rebuilt`. A gray JPEG file may have an
// RGB profile. That becomes a gray profile if one does the same; if it tints
// the grays, `info` becomes RGB instead.
inline Result<IccVerdict> FitProfileToPixels(Budget& budget, Bytes profile,
                                             ImageInfo& info,
                                             MemoryWriter& rebuilt) {
  const bool gray = ShowsGray(info);
  const Result<IccVerdict> verdict =
      RebuildIccProfile(budget, profile, rebuilt,
                        gray ? IccTarget::kGray : IccTarget::kSameSpace);
  if (gray && IccChannels(rebuilt.bytes()) == 3)
    info.color_space = ColorSpace::kRgb;
  return verdict;
}

}  // namespace sluice::rewrite

#endif  // REWRITE_PNG_PNG_PIXELS_H_
