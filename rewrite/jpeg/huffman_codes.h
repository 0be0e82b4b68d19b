// Chooses the Huffman codes that the encoders write.

#ifndef REWRITE_JPEG_HUFFMAN_CODES_H_
#define REWRITE_JPEG_HUFFMAN_CODES_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice::rewrite {

inline constexpr size_t kSymbolCount = 256;
inline constexpr size_t kMaxCodeLength = 16;

// The four tables that a baseline frame may use.
enum TableSlot : uint8_t { kLumaDc, kChromaDc, kLumaAc, kChromaAc, kSlotCount };

using SymbolCounts = std::array<uint64_t, kSymbolCount>;

// A table as a DHT segment defines it (T.81 B.2.4.2).
struct HuffmanDefinition {
  // This counts the codes of 1, 2, ... 16 bits.
  std::array<uint8_t, kMaxCodeLength> lengths = {};
  std::array<uint8_t, kSymbolCount> symbols = {};
  // The count is zero for a table that is not used.
  size_t symbol_count = 0;
};

using HuffmanDefinitions = std::array<HuffmanDefinition, kSlotCount>;

struct HuffmanCode {
  uint16_t bits = 0;
  uint16_t length = 0;
};

using HuffmanCodes = std::array<HuffmanCode, kSymbolCount>;

// Gives short codes to frequent symbols, none to absent ones, and none of all
// ones. At most 255 symbols may be present.
HuffmanDefinition OptimalTable(const SymbolCounts& counts);

// Returns one of T.81 Tables K.3 to K.6, which hold every symbol of an 8-bit
// sequential scan.
HuffmanDefinition StandardTable(TableSlot slot);

// Numbers the codes as T.81 Annex C does.
HuffmanCodes AssignCodes(const HuffmanDefinition& table);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_HUFFMAN_CODES_H_
