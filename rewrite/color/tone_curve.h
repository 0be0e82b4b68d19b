// A function from 0..1 to 0..1, as a table with straight lines in between.

#ifndef REWRITE_COLOR_TONE_CURVE_H_
#define REWRITE_COLOR_TONE_CURVE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"

namespace sluice::rewrite {

class ToneCurve {
 public:
  // Samples `function`, which takes and returns a double.
  template <typename Function>
  Status Tabulate(Budget& budget, Function function) {
    SLUICE_RETURN_IF_ERROR(points_.Allocate(budget, kSteps + 1));
    for (size_t i = 0; i <= kSteps; ++i) {
      points_[i] = static_cast<float>(
          std::clamp(function(static_cast<double>(i) / kSteps), 0.0, 1.0));
    }
    return Ok();
  }

  // Takes `count` points of `width` bytes each.
  Status ReadPoints(Budget& budget, ByteReader& in, size_t count, size_t width);

  // Takes an ICC curveType or parametricCurveType, and its padding.
  Status ReadTag(Budget& budget, ByteReader& in);

  // A curve that was never given is the identity.
  float operator()(float x) const {
    x = std::clamp(x, 0.0F, 1.0F);
    if (points_.size() < 2) return x;
    const float place = x * static_cast<float>(points_.size() - 1);
    const size_t index =
        std::min<size_t>(static_cast<uint32_t>(place), points_.size() - 2);
    const float low = points_[index];
    return low +
           (points_[index + 1] - low) * (place - static_cast<float>(index));
  }

 private:
  // With this many, every 8-bit sample falls on a point.
  static constexpr size_t kSteps = size_t{4} * 255;

  Buffer<float> points_;
};

// Takes an ICC s15Fixed16Number.
inline double TakeFixed(ByteReader& in) {
  return static_cast<int32_t>(in.U32()) / 65536.0;
}

}  // namespace sluice::rewrite

#endif  // REWRITE_COLOR_TONE_CURVE_H_
