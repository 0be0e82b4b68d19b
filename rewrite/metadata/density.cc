#include "rewrite/metadata/density.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sluice::rewrite {
namespace {

constexpr double kLargest = 65535;

bool RoundsIntoRange(double value) { return value >= 0.5 && value <= kLargest; }

bool IsNearlyWhole(double value) {
  return RoundsIntoRange(value) && std::abs(value - std::round(value)) < 0.02;
}

WholeDensity Rounded(uint8_t unit, double x, double y) {
  if (!RoundsIntoRange(x) || !RoundsIntoRange(y)) return {};
  return {unit, static_cast<uint16_t>(std::round(x)),
          static_cast<uint16_t>(std::round(y))};
}

WholeDensity RoundRatio(double x, double y) {
  if (!IsNearlyWhole(x) || !IsNearlyWhole(y)) {
    const double scale = (kLargest - 1) / std::max({x, y, 1e-9});
    x *= scale;
    y *= scale;
  }
  WholeDensity ratio = Rounded(0, x, y);
  const uint16_t common = std::gcd(ratio.x, ratio.y);
  ratio.x /= common;
  ratio.y /= common;
  return ratio;
}

}  // namespace

WholeDensity RoundDensity(const Density& density) {
  constexpr double kCentimetersPerInch = 2.54;
  const auto [unit, x, y] = density;
  switch (unit) {
    case DensityUnit::kAspectRatio:
      return RoundRatio(x, y);
    case DensityUnit::kPerInch:
      return Rounded(1, x, y);
    case DensityUnit::kPerCentimeter:
      // 118.11 per centimetre was meant as 300 per inch.
      return IsNearlyWhole(x) && IsNearlyWhole(y)
                 ? Rounded(2, x, y)
                 : Rounded(1, x * kCentimetersPerInch, y * kCentimetersPerInch);
    default:
      return {};
  }
}

FineDensity RefineDensity(const Density& density) {
  const bool per_inch = density.unit == DensityUnit::kPerInch;
  if ((!per_inch && density.unit != DensityUnit::kPerCentimeter) ||
      !RoundsIntoRange(density.x) || !RoundsIntoRange(density.y)) {
    const WholeDensity whole = RoundDensity(density);
    return whole.unit == 0 ? FineDensity{0, whole.x, whole.y} : FineDensity();
  }
  constexpr uint32_t kOne = 65536;
  return {static_cast<uint8_t>(per_inch ? 1 : 2),
          static_cast<uint32_t>(std::round(density.x * kOne)),
          static_cast<uint32_t>(std::round(density.y * kOne)), kOne};
}

}  // namespace sluice::rewrite
