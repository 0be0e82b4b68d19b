#include "decoder/output/packed_bits.h"

#include <algorithm>
#include <array>

namespace sluice {
namespace {

// The table gives the eight samples of each byte: A0 is 1, 0, 1, 0, 0, 0, 0, 0.
constexpr auto kUnpacked = [] {
  std::array<std::array<uint8_t, 8>, 256> table = {};
  for (size_t byte = 0; byte < table.size(); ++byte) {
    for (size_t bit = 0; bit < 8; ++bit)
      table[byte][bit] = byte >> (7 - bit) & 1;
  }
  return table;
}();

}  // namespace

void UnpackBits(Bytes bits, std::span<uint8_t> samples) {
  const size_t whole = samples.size() / 8;
  for (size_t i = 0; i < whole; ++i) {
    CopyTo(kUnpacked[bits[i]], samples.subspan(i * 8));
  }
  for (size_t i = whole * 8; i < samples.size(); ++i) {
    samples[i] = BitAt(bits, i) ? 1 : 0;
  }
}

void CopyBits(Bytes bits, size_t first, std::span<uint8_t> out) {
  bits = bits.subspan(first / 8);
  const size_t shift = first % 8;
  if (shift == 0) {
    CopyTo(bits.first(out.size()), out);
    return;
  }
  for (size_t i = 0; i < out.size(); ++i) {
    // With a shift of 3, the bytes abcdefgh ijklmnop give defghijk.
    const uint8_t next = i + 1 < bits.size() ? bits[i + 1] : 0;
    out[i] = static_cast<uint8_t>(bits[i] << shift | next >> (8 - shift));
  }
}

void PackBilevel(Bytes samples, std::span<uint8_t> bits) {
  std::ranges::fill(bits, 0);
  for (size_t i = 0; i < samples.size(); ++i) SetBit(bits, i, samples[i] != 0);
}

void FinishBits(bool invert, uint32_t width, std::span<uint8_t> bits) {
  if (invert) {
    for (uint8_t& byte : bits) byte ^= 0xFF;
  }
  // For 3 bits in the last byte, the mask is the low byte of FF00 >> 3: E0.
  if (width % 8 != 0)
    bits.back() &= static_cast<uint8_t>(0xFF00 >> (width % 8));
}

}  // namespace sluice
