#include "rewrite/sanitize/plan.h"

#include <algorithm>

#include "decoder/output/orientation.h"
#include "rewrite/jpeg/frame.h"
#include "rewrite/sanitize/picture_output.h"

namespace sluice::rewrite {
namespace {

bool Reencodes(const SanitizeOptions& options) {
  return options.reencode || options.quality.has_value();
}

// Returns length * part / whole, rounded, and at least one.
uint32_t InProportion(uint32_t length, uint32_t part, uint32_t whole) {
  if (part == whole) return length;
  return static_cast<uint32_t>(
      std::max<uint64_t>((uint64_t{length} * part + whole / 2) / whole, 1));
}

Size Fitted(Size size, Size box) {
  if (size.width <= box.width && size.height <= box.height) return size;
  if (uint64_t{size.width} * box.height >= uint64_t{size.height} * box.width)
    return {box.width, InProportion(size.height, box.width, size.width)};
  return {InProportion(size.width, box.height, size.height), box.height};
}

// Returns the kept size less the partial MCUs that turning would move inside.
Size WholeMcus(const ImageInfo& info, const Geometry& geometry) {
  const Frame frame = Frame::For(info).value_or(Frame());
  Size size = geometry.kept;
  if (ReversesColumns(geometry.turn))
    size.width -= size.width % (8U * frame.max_horizontal);
  if (ReversesRows(geometry.turn))
    size.height -= size.height % (8U * frame.max_vertical);
  return size;
}

// This is for a picture whose coefficients JPEG can keep, as far as they turn.
Plan PlanTurning(const ImageInfo& info, Upright upright, Geometry geometry,
                 const Hindsight& hindsight) {
  const Size whole = WholeMcus(info, geometry);
  if (upright == Upright::kTrim && whole.width != 0 && whole.height != 0)
    geometry.kept = geometry.target = whole;
  if (whole == geometry.kept) {
    return {Route::kCoefficients, geometry,
            geometry.turn == Orientation::kUpright};
  }
  return {hindsight.quantizers ? Route::kRecompress : Route::kFindQuantizers,
          geometry};
}

}  // namespace

Status CheckOptions(const SanitizeOptions& options) {
  const auto refuse = [](const char* reason) {
    return Misuse(Code::kBadRequest, 0, {reason});
  };
  if (options.upright > Upright::kTrim)
    return refuse("the value of upright is unknown");
  if (options.fit && (options.fit->width == 0 || options.fit->height == 0))
    return refuse("a side of fit is zero");
  if (options.quality && (*options.quality < 1 || *options.quality > 100))
    return refuse("quality is not one of 1 to 100");
  if (!options.keep.Without(kKeepableContent).empty())
    return refuse("keep names something that cannot be kept");
  if (!options.drop.Without(kDroppableContent).empty())
    return refuse("drop names something that is not kept anyway");
  return Ok();
}

bool MayRecompress(const SanitizeOptions& options) {
  return options.upright != Upright::kNo || options.fit || Reencodes(options) ||
         options.to_srgb;
}

Geometry GeometryFor(const ImageInfo& info, const SanitizeOptions& options) {
  const Size size = {info.width, info.height};
  Geometry geometry = {size, size, size};
  if (options.upright != Upright::kNo || options.fit)
    geometry.turn = info.orientation;
  if (options.fit)
    geometry.target = Fitted(size, UprightSize(*options.fit, geometry.turn));
  return geometry;
}

Geometry Following(const Geometry& picture, Size stored) {
  const auto scaled = [](Size size, Size part, Size whole) {
    return Size{InProportion(size.width, part.width, whole.width),
                InProportion(size.height, part.height, whole.height)};
  };
  const Size kept = scaled(stored, picture.kept, picture.stored);
  return {stored, kept, scaled(kept, picture.target, picture.kept),
          picture.turn};
}

Result<Plan> MakePlan(const ImageInfo& info, const SanitizeOptions& options,
                      const Geometry& geometry, bool converts_color,
                      const Hindsight& hindsight, uint64_t offset) {
  const char* obstacle = hindsight.obstacle != nullptr
                             ? hindsight.obstacle
                             : ObstacleToBrowserJpeg(info);
  const bool jpeg = options.format == SanitizeFormat::kAuto
                        ? obstacle == nullptr || Reencodes(options)
                        : options.format == SanitizeFormat::kJpeg;
  if (jpeg && obstacle != nullptr && !MayRecompress(options))
    return Unsupported(Code::kNeedsPng, offset, {obstacle});
  const bool new_pixels = geometry.shrinks() || converts_color ||
                          (jpeg && (obstacle != nullptr || Reencodes(options)));
  const bool turns = geometry.turn != Orientation::kUpright;
  if (info.height == 0 && (new_pixels || turns || options.fit))
    return Plan{Route::kFindHeight, geometry};
  if (!jpeg) return Plan{Route::kPng, geometry, !new_pixels && !turns};
  if (!new_pixels)
    return PlanTurning(info, options.upright, geometry, hindsight);
  if (std::max(geometry.target.width, geometry.target.height) > kMaxBrowserSide)
    return Unsupported(Code::kNeedsPng, offset, {kTooLargeForBrowsers});
  return Plan{Route::kReencode, geometry};
}

// A scaled inverse DCT is close to a box filter, which blurs and aliases. That
// fades as more of the shrinking is left to Lanczos. On detailed photos,
// leaving a factor of 1.5 is 40 dB from Lanczos alone, and 2.5 is 48 dB.
Scale ScaleFor(const ImageInfo& info, const Geometry& geometry) {
  if (!info.has_coefficients) return Scale::kFull;
  for (const Scale scale : {Scale::kEighth, Scale::kQuarter, Scale::kHalf}) {
    const auto leaves_enough = [scale](uint64_t kept, uint64_t target) {
      return kept * Eighths(scale) >= target * 20;
    };
    if (leaves_enough(geometry.kept.width, geometry.target.width) &&
        leaves_enough(geometry.kept.height, geometry.target.height))
      return scale;
  }
  return Scale::kFull;
}

}  // namespace sluice::rewrite
