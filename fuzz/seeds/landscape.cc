#include "fuzz/seeds/landscape.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sluice::fuzz {
namespace {

constexpr double kSceneWidth = 320;
constexpr double kShoreline = 156;

using Paint = std::array<double, 3>;

// `share` of `over`, limited to none and all.
Paint Blend(Paint under, const Paint& over, double share) {
  for (int c = 0; c < 3; ++c) {
    under[c] += (over[c] - under[c]) * std::clamp(share, 0.0, 1.0);
  }
  return under;
}

Paint Sky(double x, double y) {
  Paint paint = Blend({28, 48, 110}, {214, 110, 130}, y / 85);
  paint = Blend(paint, {255, 190, 110}, (y - 55) / 65);
  const double from_sun = std::hypot(x - 204, y - 88);
  paint = Blend(paint, {255, 222, 150}, std::exp((14 - from_sun) / 26));
  return Blend(paint, {255, 250, 225}, 17 - from_sun);
}

// The row at which a range of mountains meets the sky.
double Ridge(double x, int range) {
  double row = 82 + 25 * range - 16 * std::exp(-std::pow((x - 70) / 60, 2));
  double height = 22 - 5 * range;
  double frequency = 0.017;
  for (int octave = 0; octave < 6; ++octave) {
    row += height *
           std::abs(std::sin(x * frequency + range * 2.3 + octave * 1.7 + 4.2));
    height *= 0.46;
    frequency *= 2.1;
  }
  return row;
}

Paint Land(double x, double y) {
  constexpr std::array<Paint, 3> kRanges = {
      {{150, 96, 134}, {88, 64, 116}, {34, 36, 72}}};
  Paint paint = Sky(x, y);
  for (int range = 0; range < 3; ++range) {
    const double depth = y - Ridge(x, range);
    paint = Blend(paint, Blend(kRanges[range], {235, 160, 140}, depth / 130),
                  depth);
  }
  return paint;
}

Paint Scene(double x, double y) {
  const double out = y - kShoreline;
  if (out < 0) return Land(x, y);
  const double ripple =
      std::sin(15 * std::sqrt(out) + 1.3 * std::sin(x / 23 + out / 5));
  const Paint mirrored =
      Land(x + ripple * out / 14, kShoreline - out * 1.1 + ripple * out / 30);
  return Blend(mirrored, {20, 44, 92}, 0.22 + out / 260);
}

}  // namespace

test::Planes PaintLandscape(const View& view) {
  const double zoom = view.picture_width / kSceneWidth;
  const double cosine = std::cos(view.hue_shift);
  const double sine = std::sin(view.hue_shift);
  test::Planes planes(3, test::SamplePlane(view.width, view.height));
  for (int y = 0; y < view.height; ++y) {
    for (int x = 0; x < view.width; ++x) {
      // T.871 clause 7.
      const auto [red, green, blue] =
          Scene((view.left + x) / zoom, (view.top + y) / zoom);
      const double luma = 0.299 * red + 0.587 * green + 0.114 * blue;
      const double cb = (blue - luma) / 1.772;
      const double cr = (red - luma) / 1.402;
      const Paint stored = {luma, 128 + cb * cosine - cr * sine,
                            128 + cb * sine + cr * cosine};
      for (int c = 0; c < 3; ++c) {
        planes[c].Set(x, y, static_cast<int>(std::lround(stored[c])));
      }
    }
  }
  return planes;
}

}  // namespace sluice::fuzz
