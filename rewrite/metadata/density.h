// A density in the whole numbers that file formats store.

#ifndef REWRITE_METADATA_DENSITY_H_
#define REWRITE_METADATA_DENSITY_H_

#include <cstdint>

#include "sluice/image_info.h"

namespace sluice::rewrite {

struct WholeDensity {
  // As in JFIF and SPIFF, the unit is 0 for an aspect ratio, 1 per inch, and 2
  // per centimetre.
  uint8_t unit = 0;
  uint16_t x = 1;
  uint16_t y = 1;

  friend bool operator==(const WholeDensity&, const WholeDensity&) = default;
};

// Returns square pixels of no size if `density` is unknown or out of range.
// Rounding the result again changes nothing.
WholeDensity RoundDensity(const Density& density);

// A density with 16 bits of fraction where it has a unit.
struct FineDensity {
  uint8_t unit = 0;
  uint32_t x = 1;
  uint32_t y = 1;
  uint32_t divisor = 1;
};

FineDensity RefineDensity(const Density& density);

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_DENSITY_H_
