// The multi-dimensional table of an ICC profile.

#ifndef REWRITE_COLOR_COLOR_GRID_H_
#define REWRITE_COLOR_COLOR_GRID_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"

namespace sluice::rewrite {

// Gray, RGB or CMYK, from 0 to 1. Channels that are not used are ignored.
using DeviceColor = std::array<float, 4>;
using Triple = std::array<float, 3>;

class ColorGrid {
 public:
  ColorGrid() = default;
  // Takes a grid with `points` nodes along each channel, and three numbers of
  // `width` bytes at each node. It stays empty if that is no grid or `in` is
  // too short. It refers to the bytes of `in`.
  ColorGrid(ByteReader& in, Bytes points, size_t width);

  bool empty() const { return nodes_.empty(); }
  Triple Interpolate(const DeviceColor& color) const;

 private:
  // How far a color lies into its cell along one channel, and how many nodes
  // further on the cell's far side is.
  struct Step {
    float fraction = 0;
    size_t stride = 0;
  };

  Triple Node(size_t index) const;
  Triple InSimplex(size_t corner, const std::array<Step, 3>& steps) const;

  Bytes nodes_;
  size_t width_ = 0;
  size_t channels_ = 0;
  std::array<uint8_t, 4> points_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_COLOR_COLOR_GRID_H_
