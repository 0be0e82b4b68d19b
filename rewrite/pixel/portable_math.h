// Functions that give the same bits on every platform, as those of <cmath> need
// not. They are series in basic arithmetic, good to about ten digits.

#ifndef REWRITE_PIXEL_PORTABLE_MATH_H_
#define REWRITE_PIXEL_PORTABLE_MATH_H_

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sluice::rewrite {

// Returns sin(pi x).
inline double SinPi(double x) {
  const double half_turns = std::floor(x + 0.5);
  const double angle = (x - half_turns) * std::numbers::pi;
  double series = 1;
  for (int n = 14; n > 0; n -= 2)
    series = 1 - series * (angle * angle / (n * (n + 1)));
  const bool even = std::floor(half_turns / 2) * 2 == half_turns;
  return even ? angle * series : -angle * series;
}

// Returns `base` to the power of `exponent`, or zero unless `base` is above
// zero. Both must be finite. The result is kept between 2^-200 and 2^200.
inline double Power(double base, double exponent) {
  if (base <= 0) return 0;
  int octaves = 0;
  const double mantissa = 2 * std::frexp(base, &octaves);
  // ln m = 2 (z + z^3 / 3 + z^5 / 5 + ...), where z = (m - 1) / (m + 1).
  const double z = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int n = 19; n > 0; n -= 2) series = series * z * z + 1.0 / n;
  const double stops =
      std::clamp(exponent * (octaves - 1 + 2 * z * series / std::numbers::ln2),
                 -200.0, 200.0);
  const double whole = std::floor(stops);
  const double rest = (stops - whole) * std::numbers::ln2;
  double exponential = 1;
  for (int n = 11; n > 0; --n) exponential = 1 + exponential * (rest / n);
  return std::ldexp(exponential, static_cast<int>(whole));
}

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_PORTABLE_MATH_H_
