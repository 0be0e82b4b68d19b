// How a coefficient is coded: its size in a symbol, then that many bits.

#ifndef REWRITE_JPEG_MAGNITUDE_H_
#define REWRITE_JPEG_MAGNITUDE_H_

#include <bit>
#include <cstdint>

#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {

inline constexpr uint32_t kEndOfBlock = 0x00;
inline constexpr uint32_t kSixteenZeros = 0xF0;

// A negative value is sent as the complement of its magnitude (T.81 F.1.2.1.1).
// Both 5 and -5 have size 3: 5 is sent as 101, and -5 as 101 ^ 111 = 010.
inline Bits MagnitudeBits(uint32_t magnitude, bool negative) {
  // This is bit_width(magnitude). The added bit spares a branch for zero.
  const auto size =
      static_cast<uint32_t>(std::bit_width(2 * magnitude + 1)) - 1;
  return {magnitude ^ ((negative ? 1U << size : 1U) - 1), size};
}

inline uint32_t Magnitude(int32_t value) {
  return static_cast<uint32_t>(value < 0 ? -value : value);
}

inline Bits ValueBits(int32_t value) {
  return MagnitudeBits(Magnitude(value), value < 0);
}

// Puts an AC coefficient that follows `zeros` zeros (T.81 F.1.2.2.1).
template <typename Symbols>
void PutCoefficient(TableSlot slot, uint32_t zeros, Bits bits, Symbols& out) {
  for (; zeros >= 16; zeros -= 16) [[unlikely]] {
    out.PutSymbol(slot, kSixteenZeros);
  }
  out.PutSymbol(slot, zeros << 4 | bits.count, bits);
}

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_MAGNITUDE_H_
