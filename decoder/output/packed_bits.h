// Rows of eight samples a byte, the first in the top bit.

#ifndef DECODER_OUTPUT_PACKED_BITS_H_
#define DECODER_OUTPUT_PACKED_BITS_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"

namespace sluice {

inline bool BitAt(Bytes bits, size_t index) {
  return (bits[index / 8] & (0x80U >> (index % 8))) != 0;
}

inline void SetBit(std::span<uint8_t> bits, size_t index, bool value) {
  const unsigned mask = 0x80U >> (index % 8);
  uint8_t& byte = bits[index / 8];
  byte = static_cast<uint8_t>((byte & ~mask) | (value ? mask : 0));
}

// Fills `samples` with zeros and ones.
void UnpackBits(Bytes bits, std::span<uint8_t> samples);

// Fills `out` with the bits from index `first` on.
void CopyBits(Bytes bits, size_t first, std::span<uint8_t> out);

// Sets a bit for each sample that is not zero.
void PackBilevel(Bytes samples, std::span<uint8_t> bits);

// Inverts a row if asked, and zeroes the bits past `width`.
void FinishBits(bool invert, uint32_t width, std::span<uint8_t> bits);

}  // namespace sluice

#endif  // DECODER_OUTPUT_PACKED_BITS_H_
