#include "rewrite/color/tone_curve.h"

#include "rewrite/pixel/portable_math.h"

namespace sluice::rewrite {
namespace {

// ICC.1 10.18: each function type is a special case of the last, which is
// (a x + b)^g + e from x = d on, and c x + f below.
struct Parametric {
  double operator()(double x) const {
    return x >= d ? Power(a * x + b, g) + e : c * x + f;
  }

  double g = 1;
  double a = 1;
  double b = 0;
  double c = 0;
  double d = 0;
  double e = 0;
  double f = 0;
};

Parametric TakeParametric(ByteReader& in) {
  const uint16_t type = in.U16();
  in.Skip(2);
  Parametric curve = {.g = TakeFixed(in)};
  if (type >= 1) {
    curve.a = TakeFixed(in);
    curve.b = TakeFixed(in);
  }
  // Types 1 and 2 are flat where a x + b is negative, and so is Power.
  if (type == 2) curve.e = TakeFixed(in);
  if (type >= 3) {
    curve.c = TakeFixed(in);
    curve.d = TakeFixed(in);
  }
  if (type >= 4) {
    curve.e = TakeFixed(in);
    curve.f = TakeFixed(in);
  }
  return curve;
}

}  // namespace

Status ToneCurve::ReadPoints(Budget& budget, ByteReader& in, size_t count,
                             size_t width) {
  ByteReader values = in.Split(uint64_t{count} * width);
  SLUICE_RETURN_IF_ERROR(points_.Allocate(budget, values.size() / width));
  const float largest = width == 1 ? 255 : 65535;
  for (float& point : points_)
    point = static_cast<float>(values.Unsigned(width)) / largest;
  return Ok();
}

Status ToneCurve::ReadTag(Budget& budget, ByteReader& in) {
  const bool parametric = AsText(in.Take(8)).starts_with("para");
  if (parametric) return Tabulate(budget, TakeParametric(in));
  // A curve of one point gives a gamma.
  const uint32_t count = in.U32();
  const Status status =
      count == 1 ? Tabulate(budget, Parametric{.g = in.U16() / 256.0})
                 : ReadPoints(budget, in, count, 2);
  in.TakeUpTo(uint64_t{2} * (count % 2));
  return status;
}

}  // namespace sluice::rewrite
