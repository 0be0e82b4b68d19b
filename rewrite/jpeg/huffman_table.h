// Huffman tables for writing.

#ifndef REWRITE_JPEG_HUFFMAN_TABLE_H_
#define REWRITE_JPEG_HUFFMAN_TABLE_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice::rewrite {

inline constexpr size_t kSymbolCount = 256;
inline constexpr size_t kMaxCodeLength = 16;

// The four tables that a baseline frame may use.
enum TableSlot : uint8_t { kLumaDc, kChromaDc, kLumaAc, kChromaAc, kSlotCount };

using SymbolCounts = std::array<uint64_t, kSymbolCount>;

// As a DHT segment gives it (T.81 B.2.4.2).
struct HuffmanTable {
  // How many codes have 1, 2, ... 16 bits.
  std::array<uint8_t, kMaxCodeLength> lengths = {};
  std::array<uint8_t, kSymbolCount> symbols = {};
  // Zero for a table that is not used.
  size_t symbol_count = 0;
};

using HuffmanTables = std::array<HuffmanTable, kSlotCount>;

struct HuffmanCode {
  uint16_t bits = 0;
  uint16_t length = 0;
};

using HuffmanCodes = std::array<HuffmanCode, kSymbolCount>;

// Short codes for frequent symbols, none for absent ones, and none of all ones.
// At most 255 symbols may be present.
HuffmanTable OptimalTable(const SymbolCounts& counts);

// T.81 Tables K.3 to K.6, which hold every symbol of an 8-bit sequential scan.
HuffmanTable StandardTable(TableSlot slot);

// T.81 Annex C.
HuffmanCodes AssignCodes(const HuffmanTable& table);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_HUFFMAN_TABLE_H_
