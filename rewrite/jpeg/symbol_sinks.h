// The two things that are done with a scan's symbols: counting and writing.

#ifndef REWRITE_JPEG_SYMBOL_SINKS_H_
#define REWRITE_JPEG_SYMBOL_SINKS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/huffman_codes.h"

namespace sluice::rewrite {

// Up to 32 bits, in the low end of `value`.
struct Bits {
  uint32_t value = 0;
  uint32_t count = 0;
};

class SymbolCounter {
 public:
  void PutSymbol(TableSlot slot, uint32_t symbol, Bits /*extra*/ = {}) {
    ++counts_[slot][symbol % kSymbolCount];
  }
  void PutBits(Bits /*bits*/) {}
  void MakeRoom() {}

  HuffmanDefinitions OptimalTables() const;

 private:
  std::array<SymbolCounts, kSlotCount> counts_ = {};
};

// Writing a symbol has no branch: eight bytes are stored every time, and zeros
// are stuffed later, a buffer at a time.
class SymbolWriter {
 public:
  SymbolWriter(const HuffmanDefinitions& tables, ByteWriter& out);

  void PutSymbol(TableSlot slot, uint32_t symbol, Bits extra = {}) {
    const HuffmanCode code = codes_[slot][symbol % kSymbolCount];
    PutBits({uint32_t{code.bits} << extra.count | extra.value,
             code.length + extra.count});
  }

  // Rotating brings the bits of the unfinished byte, and the new ones, to the
  // top of the word. What follows them is stale, and is overwritten later. With
  // 101 unfinished, putting 0011001 stores 10100110 01......, and the next
  // store starts at that second byte.
  void PutBits(Bits bits) {
    const uint64_t recent = recent_bits_ << bits.count | bits.value;
    const size_t pending = bit_count_ % 8 + bits.count;
    const size_t index = bit_count_ / 8;
    recent_bits_ = recent;
    bit_count_ += bits.count;
    uint64_t word = std::rotr(recent, static_cast<int>(pending));
    if constexpr (std::endian::native == std::endian::little) {
      word = __builtin_bswap64(word);
    }
    CopyTo(std::bit_cast<std::array<uint8_t, 8>>(word),
           std::span(buffer_).subspan(index, 8));
  }

  // Leaves room for a block's worth of symbols, or more.
  void MakeRoom() {
    if (bit_count_ >= kDrainSize * 8) [[unlikely]] {
      Drain();
    }
  }

  // Fills the last byte with ones (T.81 F.1.2.3), and writes what is left.
  void Finish();

 private:
  static constexpr size_t kDrainSize = 4096;
  static constexpr size_t kRoom = 512;

  void Drain();

  ByteWriter* out_;
  uint64_t recent_bits_ = 0;
  // Counts the bits in `buffer_`.
  size_t bit_count_ = 0;
  std::array<HuffmanCodes, kSlotCount> codes_ = {};
  std::array<uint8_t, kDrainSize + kRoom> buffer_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_SYMBOL_SINKS_H_
