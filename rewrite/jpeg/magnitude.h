// How a coefficient is coded: its size in a symbol, then that many bits.

#ifndef REWRITE_JPEG_MAGNITUDE_H_
#define REWRITE_JPEG_MAGNITUDE_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "decoder/base/cpu.h"
#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {

inline constexpr uint32_t kEndOfBlock = 0x00;
inline constexpr uint32_t kSixteenZeros = 0xF0;

// A negative value is sent as the complement of its magnitude (T.81 F.1.2.1.1).
// Both 5 and -5 have size 3: 5 is sent as 101, and -5 as 101 ^ 111 = 010.
constexpr Bits MagnitudeBits(uint32_t magnitude, bool negative) {
  // This is bit_width(magnitude), read from a float's exponent, since plain
  // x86-64 has only a slow instruction for it. The added bit stands in for
  // zero.
  const auto exact =
      static_cast<float>(static_cast<int32_t>(2 * magnitude + 1));
  const uint32_t size = (std::bit_cast<uint32_t>(exact) >> 23) - 127;
  return {magnitude ^ ((negative ? 1U << size : 1U) - 1), size};
}

constexpr uint32_t Magnitude(int32_t value) {
  return static_cast<uint32_t>(value < 0 ? -value : value);
}

// Nearly all values are small, and looking them up is faster than working them
// out. Each entry has the size in its top four bits.
inline constexpr int32_t kSmallValues = 512;
inline constexpr auto kSmallValueBits = [] {
  std::array<uint16_t, size_t{2} * kSmallValues> table = {};
  for (int32_t value = -kSmallValues; value < kSmallValues; ++value) {
    const Bits bits = MagnitudeBits(Magnitude(value), value < 0);
    table[value + kSmallValues] =
        static_cast<uint16_t>(bits.count << 12 | bits.value);
  }
  return table;
}();

SLUICE_INLINE Bits ValueBits(int32_t value) {
  const auto index = static_cast<uint32_t>(value + kSmallValues);
  if (index < kSmallValueBits.size()) [[likely]] {
    const uint32_t entry = kSmallValueBits[index];
    return {entry & 0xFFF, entry >> 12};
  }
  return MagnitudeBits(Magnitude(value), value < 0);
}

// Puts an AC coefficient that follows `zeros` zeros (T.81 F.1.2.2.1).
template <typename Symbols>
SLUICE_INLINE void PutCoefficient(TableSlot slot, uint32_t zeros, Bits bits,
                                  Symbols& out) {
  for (; zeros >= 16; zeros -= 16) [[unlikely]] {
    out.PutSymbol(slot, kSixteenZeros);
  }
  out.PutSymbol(slot, zeros << 4 | bits.count, bits);
}

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_MAGNITUDE_H_
