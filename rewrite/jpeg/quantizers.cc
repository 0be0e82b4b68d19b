#include "rewrite/jpeg/quantizers.h"

#include <algorithm>
#include <cstddef>

#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {
namespace {

// These are T.81 Tables K.1 and K.2.
// clang-format off
constexpr QuantizerTable kLumaQuantizers = {
    16, 11, 10, 16,  24,  40,  51,  61,
    12, 12, 14, 19,  26,  58,  60,  55,
    14, 13, 16, 24,  40,  57,  69,  56,
    14, 17, 22, 29,  51,  87,  80,  62,
    18, 22, 37, 56,  68, 109, 103,  77,
    24, 35, 55, 64,  81, 104, 113,  92,
    49, 64, 78, 87, 103, 121, 120, 101,
    72, 92, 95, 98, 112, 100, 103,  99};
constexpr QuantizerTable kChromaQuantizers = {
    17, 18, 24, 47, 99, 99, 99, 99,
    18, 21, 26, 66, 99, 99, 99, 99,
    24, 26, 56, 99, 99, 99, 99, 99,
    47, 66, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99,
    99, 99, 99, 99, 99, 99, 99, 99};
// clang-format on

}  // namespace

FrameQuantizers QuantizersForQuality(uint32_t quality) {
  const uint32_t percent = quality < 50 ? 5000 / quality : 200 - 2 * quality;
  FrameQuantizers tables = {};
  for (size_t i = 0; i < tables.size(); ++i) {
    std::ranges::transform(IsChroma(i) ? kChromaQuantizers : kLumaQuantizers,
                           tables[i].begin(), [percent](uint16_t base) {
                             return static_cast<uint16_t>(std::clamp(
                                 (base * percent + 50) / 100, 1U, 255U));
                           });
  }
  return tables;
}

QuantizerTable Turned(const QuantizerTable& table, Orientation turn) {
  if (!SwapsAxes(turn)) return table;
  QuantizerTable turned = {};
  for (size_t i = 0; i < kBlockSize; ++i) turned[i] = table[i % 8 * 8 + i / 8];
  return turned;
}

}  // namespace sluice::rewrite
