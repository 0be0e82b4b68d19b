// A cube of the grid splits into six tetrahedra that share its gray diagonal. A
// color's tetrahedron is the path from the near corner to the far one that
// takes the channels in the order of their fractions, largest first. Each step
// adds its change of value times its fraction. CMYK blends two such cubes along
// cyan, as Little CMS does.

#include "rewrite/color/color_grid.h"

#include <algorithm>
#include <utility>

#include "decoder/base/checked_size.h"

namespace sluice::rewrite {

ColorGrid::ColorGrid(ByteReader& in, Bytes points, size_t width)
    : width_(width), channels_(points.size()) {
  CheckedSize size = 3 * width;
  for (size_t i = 0; i < channels_; ++i) {
    points_[i] = points[i];
    size = size * (points[i] < 2 ? 0 : points[i]);
  }
  nodes_ = in.Take(size.value());
}

Triple ColorGrid::Node(size_t index) const {
  const Bytes node = nodes_.subspan(3 * width_ * index, 3 * width_);
  Triple values = {};
  // A single byte stands for both halves, which stretches it to 16 bits.
  for (size_t i = 0; i < values.size(); ++i) {
    values[i] =
        static_cast<float>(node[width_ * i] << 8 | node[width_ * (i + 1) - 1]) *
        (1.0F / 65535);
  }
  return values;
}

Triple ColorGrid::InSimplex(size_t corner,
                            const std::array<Step, 3>& steps) const {
  Triple previous = Node(corner);
  Triple sum = previous;
  for (const Step& step : steps) {
    corner += step.stride;
    const Triple next = Node(corner);
    for (size_t i = 0; i < sum.size(); ++i)
      sum[i] += (next[i] - previous[i]) * step.fraction;
    previous = next;
  }
  return sum;
}

Triple ColorGrid::Interpolate(const DeviceColor& color) const {
  // The last channel varies fastest, and has the first step.
  std::array<Step, 4> steps = {};
  size_t corner = 0;
  size_t stride = 1;
  for (size_t i = 0; i < channels_; ++i) {
    const size_t channel = channels_ - 1 - i;
    const int cells = points_[channel] - 1;
    const float place = color[channel] * static_cast<float>(cells);
    const int cell = std::min(static_cast<int>(place), cells - 1);
    steps[i] = {place - static_cast<float>(cell), stride};
    corner += cell * stride;
    stride *= points_[channel];
  }
  std::array<Step, 3> path = {steps[0], steps[1], steps[2]};
  for (const size_t i : {0, 1, 0}) {
    if (path[i].fraction < path[i + 1].fraction)
      std::swap(path[i], path[i + 1]);
  }
  Triple near = InSimplex(corner, path);
  if (channels_ < 4) return near;
  const Triple far = InSimplex(corner + steps[3].stride, path);
  for (size_t i = 0; i < near.size(); ++i)
    near[i] += (far[i] - near[i]) * steps[3].fraction;
  return near;
}

}  // namespace sluice::rewrite
