// The two things that are done with a scan's symbols: counting and writing.

#ifndef REWRITE_JPEG_SYMBOL_SINKS_H_
#define REWRITE_JPEG_SYMBOL_SINKS_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/base/cpu.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/huffman_codes.h"

namespace sluice::rewrite {

// Up to 32 bits, in the low end of `value`.
struct Bits {
  uint32_t value = 0;
  uint32_t count = 0;
};

// Both sinks also take the symbols of a block through a Cursor, between
// BeginBlock and EndBlock.
class SymbolCounter {
 public:
  struct Cursor {
    void PutSymbol(TableSlot slot, uint32_t symbol, Bits /*extra*/ = {}) const {
      counter->PutSymbol(slot, symbol);
    }

    SymbolCounter* counter;
  };

  void PutSymbol(TableSlot slot, uint32_t symbol, Bits /*extra*/ = {}) {
    ++counts_[slot][symbol % kSymbolCount];
  }
  void PutBits(Bits /*bits*/) {}
  void MakeRoom() {}
  Cursor BeginBlock() { return {this}; }
  void EndBlock(const Cursor& /*cursor*/) {}

  HuffmanDefinitions OptimalTables() const;

 private:
  std::array<SymbolCounts, kSlotCount> counts_ = {};
};

// Writing a symbol has no branch: eight bytes are stored every time, and zeros
// are stuffed later, a buffer at a time.
class SymbolWriter {
 public:
  struct Position {
    uint64_t recent_bits = 0;
    // Counts the bits in `buffer_`.
    size_t bit_count = 0;
  };

  // A store of bytes could change any member, so the writer's own position must
  // be loaded again after each. A cursor's copy of it can stay in registers.
  struct Cursor {
    SLUICE_INLINE void PutSymbol(TableSlot slot, uint32_t symbol,
                                 Bits extra = {}) {
      const HuffmanCode code = writer->codes_[slot][symbol % kSymbolCount];
      PutBits({uint32_t{code.bits} << extra.count | extra.value,
               code.length + extra.count});
    }

    // Rotating brings the bits of the unfinished byte, and the new ones, to the
    // top of the word. What follows them is stale, and is overwritten later.
    // With 101 unfinished, putting 0011001 stores 10100110 01......, and the
    // next store starts at that second byte.
    SLUICE_INLINE void PutBits(Bits bits) {
      const size_t pending = position.bit_count % 8 + bits.count;
      const size_t index = position.bit_count / 8;
      position = {position.recent_bits << bits.count | bits.value,
                  position.bit_count + bits.count};
      uint64_t word =
          std::rotr(position.recent_bits, static_cast<int>(pending % 64));
      if constexpr (std::endian::native == std::endian::little) {
        word = __builtin_bswap64(word);
      }
      CopyTo(std::bit_cast<std::array<uint8_t, 8>>(word),
             std::span(writer->buffer_).subspan(index, 8));
    }

    SymbolWriter* writer;
    Position position;
  };

  SymbolWriter(const HuffmanDefinitions& tables, ByteWriter& out);

  SLUICE_INLINE void PutSymbol(TableSlot slot, uint32_t symbol,
                               Bits extra = {}) {
    Cursor cursor = {this, position_};
    cursor.PutSymbol(slot, symbol, extra);
    EndBlock(cursor);
  }

  SLUICE_INLINE void PutBits(Bits bits) {
    Cursor cursor = {this, position_};
    cursor.PutBits(bits);
    EndBlock(cursor);
  }

  Cursor BeginBlock() {
    MakeRoom();
    return {this, position_};
  }
  void EndBlock(const Cursor& cursor) { position_ = cursor.position; }

  // Leaves room for a block's worth of symbols, or more.
  void MakeRoom() {
    if (position_.bit_count >= kDrainSize * 8) [[unlikely]] {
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
  Position position_;
  std::array<HuffmanCodes, kSlotCount> codes_ = {};
  std::array<uint8_t, kDrainSize + kRoom> buffer_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_SYMBOL_SINKS_H_
