#include "tests/support/jpeg/transform.h"

#include <cmath>
#include <numbers>

namespace sluice::test {
namespace {

using Matrix = std::array<double, 64>;

// Row u, column x.
Matrix MakeBasis() {
  Matrix basis = {};
  for (int u = 0; u < 8; ++u) {
    for (int x = 0; x < 8; ++x) {
      basis[u * 8 + x] = std::cos((2 * x + 1) * u * std::numbers::pi / 16) /
                         (u == 0 ? 2 * std::numbers::sqrt2 : 2);
    }
  }
  return basis;
}

// Transforms the rows and transposes, so that two calls do both directions.
Matrix TransformRows(const Matrix& in, bool inverse) {
  static const Matrix basis = MakeBasis();
  Matrix out = {};
  for (int row = 0; row < 8; ++row) {
    for (int to = 0; to < 8; ++to) {
      for (int from = 0; from < 8; ++from) {
        out[to * 8 + row] +=
            in[row * 8 + from] * basis[inverse ? from * 8 + to : to * 8 + from];
      }
    }
  }
  return out;
}

}  // namespace

ZigzagBlock TransformBlock(const SamplePlane& plane, int column, int row,
                           int level, const ZigzagBlock& quantizers) {
  Matrix values = {};
  for (int i = 0; i < 64; ++i) {
    values[i] = plane.at(column * 8 + i % 8, row * 8 + i / 8) - level;
  }
  values = TransformRows(TransformRows(values, false), false);
  ZigzagBlock block = {};
  for (int k = 0; k < 64; ++k) {
    block[k] = static_cast<int>(
        std::lround(values[kZigzagPositions[k]] / quantizers[k]));
  }
  return block;
}

void RestoreBlock(const ZigzagBlock& block, int column, int row, int level,
                  const ZigzagBlock& quantizers, SamplePlane& plane) {
  Matrix values = {};
  for (int k = 0; k < 64; ++k) {
    values[kZigzagPositions[k]] = block[k] * quantizers[k];
  }
  values = TransformRows(TransformRows(values, true), true);
  for (int i = 0; i < 64; ++i) {
    const int x = column * 8 + i % 8;
    const int y = row * 8 + i / 8;
    if (x < plane.width && y < plane.height) {
      plane.Set(x, y, static_cast<int>(std::lround(values[i])) + level);
    }
  }
}

}  // namespace sluice::test
