// T.81 B.2.4: the tables that segments define and scans use.

#ifndef DECODER_CODEC_JPEG_TABLES_H_
#define DECODER_CODEC_JPEG_TABLES_H_

#include <array>
#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/entropy/huffman_table.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::jpeg {

inline constexpr size_t kTableSlots = 4;
// T.81 allows four here too, but libjpeg reads all that a selector can name.
inline constexpr size_t kConditioningSlots = 16;

enum class TableClass : uint8_t { kDc, kAc };

struct QuantizationTable {
  Quantizers values = {};
  bool sixteen_bit = false;
};

// B.2.4.3, with the defaults of F.1.4.4.
struct Conditioning {
  uint8_t lower = 0;
  uint8_t upper = 1;
  uint8_t ac_split = 5;
};

struct Tables {
  static constexpr size_t HuffmanIndex(TableClass table_class, size_t slot) {
    return (table_class == TableClass::kAc ? kTableSlots : 0) + slot;
  }

  std::array<std::optional<QuantizationTable>, kTableSlots> quantization = {};
  std::array<std::optional<HuffmanSpec>, 2 * kTableSlots> huffman = {};
  std::array<Conditioning, kConditioningSlots> conditioning = {};
  uint16_t restart_interval = 0;
  // One bit for each slot that a segment has written: quantization, then
  // Huffman.
  uint16_t written = 0;
};

// Whether ParseTables takes this marker: DQT, DHT, DAC or DRI.
bool DefinesTables(uint8_t marker);

Status ParseTables(Context& context, uint8_t marker, ByteReader payload,
                   Tables& tables);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_TABLES_H_
