// The scans that are written.

#ifndef REWRITE_JPEG_SCAN_H_
#define REWRITE_JPEG_SCAN_H_

#include <cstddef>
#include <cstdint>

#include "rewrite/jpeg/huffman_codes.h"

namespace sluice::rewrite {

struct Scan {
  // A scan holds one component, or all.
  uint8_t first_component = 0;
  uint8_t component_count = 1;
  // These are Ss, Se, Ah and Al of T.81 B.2.3.
  uint8_t start = 0;
  uint8_t end = 63;
  uint8_t approximation_high = 0;
  uint8_t approximation_low = 0;
};

// The fourth component is black, which resembles luma.
constexpr bool IsChroma(size_t component) {
  return component == 1 || component == 2;
}
constexpr TableSlot DcSlot(size_t component) {
  return IsChroma(component) ? kChromaDc : kLumaDc;
}
constexpr TableSlot AcSlot(size_t component) {
  return IsChroma(component) ? kChromaAc : kLumaAc;
}

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_SCAN_H_
