// The DCT of T.81 A.3, straight from its definition.

#ifndef TESTS_SUPPORT_JPEG_TRANSFORM_H_
#define TESTS_SUPPORT_JPEG_TRANSFORM_H_

#include <array>

#include "tests/support/jpeg/picture.h"

namespace sluice::test {

// 64 values in zigzag order.
using ZigzagBlock = std::array<int, 64>;

// The position, row by row, of each zigzag index (T.81 Figure A.6).
inline constexpr ZigzagBlock kZigzagPositions = [] {
  ZigzagBlock positions = {};
  int index = 0;
  for (int diagonal = 0; diagonal < 15; ++diagonal) {
    for (int step = 0; step <= diagonal; ++step) {
      const int row = diagonal % 2 == 1 ? step : diagonal - step;
      const int column = diagonal - row;
      if (row < 8 && column < 8) positions[index++] = row * 8 + column;
    }
  }
  return positions;
}();

// Quantised coefficients of the block in that column and row, whose samples
// have `level` taken off.
ZigzagBlock TransformBlock(const SamplePlane& plane, int column, int row,
                           int level, const ZigzagBlock& quantizers);

// The way back, with no clamping. Samples outside the plane are dropped.
void RestoreBlock(const ZigzagBlock& block, int column, int row, int level,
                  const ZigzagBlock& quantizers, SamplePlane& plane);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_TRANSFORM_H_
