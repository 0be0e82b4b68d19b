#include "rewrite/metadata/panorama.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "decoder/metadata/xmp.h"

namespace sluice::rewrite {
namespace {

struct PanoramaNumber {
  std::string_view name;
  double lowest;
  double highest;
};

constexpr double kMostPixels = 1 << 20;

// The first six are in pixels: three across, and the same three down.
enum Measure : uint8_t { kCropped, kFull, kMargin, kMeasureCount };
constexpr std::array<PanoramaNumber, Panorama::kNumberCount> kPanoramaNumbers =
    {{
        {"CroppedAreaImageWidthPixels", 1, kMostPixels},
        {"FullPanoWidthPixels", 1, kMostPixels},
        {"CroppedAreaLeftPixels", -kMostPixels, kMostPixels},
        {"CroppedAreaImageHeightPixels", 1, kMostPixels},
        {"FullPanoHeightPixels", 1, kMostPixels},
        {"CroppedAreaTopPixels", -kMostPixels, kMostPixels},
        {"PoseHeadingDegrees", 0, 360},
        {"PosePitchDegrees", -90, 90},
        {"PoseRollDegrees", -180, 180},
        {"InitialViewHeadingDegrees", -360, 360},
        {"InitialViewPitchDegrees", -90, 90},
        {"InitialViewRollDegrees", -180, 180},
        {"InitialHorizontalFOVDegrees", 0, 360},
    }};

// Pixels are whole, and degrees keep two decimals.
std::optional<double> CheckPanoramaNumber(size_t index,
                                          std::optional<double> number) {
  const PanoramaNumber& rule = kPanoramaNumbers[index];
  if (!number || *number < rule.lowest || *number > rule.highest)
    return std::nullopt;
  const double parts = index < size_t{2} * kMeasureCount ? 1 : 100;
  return std::round(*number * parts) / parts;
}

}  // namespace

std::optional<Panorama> Panorama::Read(std::string_view packet) {
  std::array<XmpProperty, kNumberCount + 2> properties = {};
  for (size_t i = 0; i < kNumberCount; ++i)
    properties[i].name = kPanoramaNumbers[i].name;
  XmpProperty& projection = properties[kNumberCount] = {"ProjectionType"};
  XmpProperty& viewer = properties[kNumberCount + 1] = {"UsePanoramaViewer"};
  ReadXmpProperties(packet, kPanoramaNamespace, properties);

  Panorama panorama;
  for (const std::string_view known : {"equirectangular", "cylindrical"}) {
    if (projection.values[0] == known) panorama.projection_ = known;
  }
  if (panorama.projection_.empty()) return std::nullopt;
  if (viewer.count != 0) {
    panorama.uses_viewer_ =
        viewer.values[0] != "False" && viewer.values[0] != "false";
  }
  for (size_t i = 0; i < kNumberCount; ++i) {
    panorama.numbers_[i] =
        CheckPanoramaNumber(i, ParseXmpReal(properties[i].values[0]));
  }
  return panorama;
}

// The numbers need not be in the picture's own pixels, since editors resize a
// picture and leave them. So they all change in proportion.
void Panorama::Follow(Size whole, Size trimmed, Size shrunk) {
  if (whole == shrunk) return;
  for (const size_t first : {size_t{0}, size_t{kMeasureCount}}) {
    const auto side = first == 0 ? &Size::width : &Size::height;
    const double cut = numbers_[first + kCropped].value_or(whole.*side) *
                       (whole.*side - trimmed.*side) / whole.*side;
    const std::array<double, kMeasureCount> changes = {-cut, 0, cut};
    for (size_t i = 0; i < kMeasureCount; ++i) {
      std::optional<double>& number = numbers_[first + i];
      if (!number) continue;
      const PanoramaNumber& rule = kPanoramaNumbers[first + i];
      number = std::clamp(
          std::round((*number + changes[i]) * shrunk.*side / trimmed.*side),
          rule.lowest, rule.highest);
    }
  }
}

void Panorama::Write(XmpWriter& xmp) const {
  xmp.UseNamespace("GPano", kPanoramaNamespace);
  xmp.Attribute("ProjectionType", projection_);
  if (uses_viewer_)
    xmp.Attribute("UsePanoramaViewer", *uses_viewer_ ? "True" : "False");
  for (size_t i = 0; i < kNumberCount; ++i) {
    if (const std::optional<double>& number = numbers_[i])
      xmp.Attribute(kPanoramaNumbers[i].name, *number);
  }
}

}  // namespace sluice::rewrite
