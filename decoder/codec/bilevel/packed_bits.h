// Bits packed with the first in the top bit of a byte.

#ifndef DECODER_CODEC_BILEVEL_PACKED_BITS_H_
#define DECODER_CODEC_BILEVEL_PACKED_BITS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/base/checked_size.h"

namespace sluice::bilevel {

constexpr size_t PackedSize(uint32_t pixels) { return CeilDiv(pixels, 8); }

// Converts between a number and the word that holds it top byte first.
constexpr uint64_t SwapToBigEndian(uint64_t word) {
  return std::endian::native == std::endian::big ? word
                                                 : __builtin_bswap64(word);
}

inline uint64_t LoadBigEndian(std::span<const uint8_t, 8> bytes) {
  std::array<uint8_t, 8> copy = {};
  CopyTo(bytes, std::span(copy));
  return SwapToBigEndian(std::bit_cast<uint64_t>(copy));
}

// Everything outside a row is zero, so an empty span is a blank row. An index
// that has wrapped around below zero is outside too.
inline uint32_t ByteAt(Bytes row, size_t index) {
  return index < row.size() ? row[index] : 0;
}

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_BILEVEL_PACKED_BITS_H_
