#include "decoder/codec/jpeg/lossless/prediction.h"

#include <array>
#include <utility>

namespace sluice::jpeg {
namespace {

// Table H.1: `a` is to the left, `b` above, and `c` above and to the left.
template <int kPredictor>
int32_t Predict(int32_t a, int32_t b, int32_t c) {
  const std::array<int32_t, 7> choices = {
      a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1), (a + b) >> 1};
  return choices[kPredictor - 1];
}

template <int kPredictor>
void Reconstruct(std::span<const uint16_t> differences,
                 std::span<uint16_t> line) {
  int32_t above_left = line[0];
  line[0] = static_cast<uint16_t>(line[0] + differences[0]);
  for (size_t x = 1; x < line.size(); ++x) {
    const int32_t above = line[x];
    const int32_t predicted = Predict<kPredictor>(
        line[x - 1], above, std::exchange(above_left, above));
    line[x] = static_cast<uint16_t>(predicted + differences[x]);
  }
}

}  // namespace

void ReconstructFirstLine(std::span<const uint16_t> differences, uint16_t start,
                          std::span<uint16_t> line) {
  line[0] = start;
  Reconstruct<1>(differences, line);
}

void ReconstructLine(std::span<const uint16_t> differences, int predictor,
                     std::span<uint16_t> line) {
  static constexpr std::array kByPredictor = {
      Reconstruct<1>, Reconstruct<2>, Reconstruct<3>, Reconstruct<4>,
      Reconstruct<5>, Reconstruct<6>, Reconstruct<7>};
  kByPredictor[predictor - 1](differences, line);
}

}  // namespace sluice::jpeg
