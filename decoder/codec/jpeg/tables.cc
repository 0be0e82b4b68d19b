#include "decoder/codec/jpeg/tables.h"

#include <algorithm>
#include <numeric>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

// B.2.4.1.
Status ParseQuantizationTable(Context& context, ByteReader& payload,
                              Tables& tables) {
  const uint64_t offset = payload.offset();
  const uint8_t header = payload.U8();
  const size_t slot = header & 15;
  if (header >> 4 > 1 || slot >= kTableSlots) {
    return Invalid(
        Code::kBadQuantizationTable, offset,
        {"0x{x} names no precision and slot of a quantisation table", header});
  }
  QuantizationTable table = {.sixteen_bit = header >> 4 == 1};
  const size_t width = table.sixteen_bit ? 2 : 1;
  const Bytes values = payload.Take(width * kBlockSize);
  if (!payload.ok()) {
    return Invalid(Code::kShortSegment, offset,
                   {"a quantisation table is cut short"});
  }
  for (size_t k = 0; k < kBlockSize; ++k) {
    table.values[kZigzag[k]] = static_cast<uint16_t>(
        table.sixteen_bit ? values[2 * k] << 8 | values[2 * k + 1] : values[k]);
  }
  tables.quantization[slot] = table;
  tables.written |= static_cast<uint16_t>(1U << slot);
  if (std::ranges::count(table.values, 0) == 0) return Ok();
  return context.Deviation(Code::kZeroQuantizer, offset);
}

// B.2.4.2. Whether the codes are usable matters only if a scan uses them.
Status ParseHuffmanTable(Context& context, ByteReader& payload,
                         Tables& tables) {
  const uint64_t offset = payload.offset();
  const uint8_t header = payload.U8();
  const size_t slot = header & 15;
  if (header >> 4 > 1 || slot >= kTableSlots) {
    return Invalid(
        Code::kBadHuffmanTable, offset,
        {"0x{x} names no class and slot of a Huffman table", header});
  }
  HuffmanSpec spec;
  CopyTo(payload.Take(kLongestCode), std::span(spec.counts));
  const size_t count =
      std::accumulate(spec.counts.begin(), spec.counts.end(), size_t{0});
  if (count > spec.symbols.size()) {
    return Invalid(Code::kBadHuffmanTable, offset,
                   {"a Huffman table has {} codes", count});
  }
  CopyTo(payload.Take(count), std::span(spec.symbols));
  if (!payload.ok()) {
    return Invalid(Code::kShortSegment, offset,
                   {"a Huffman table is cut short"});
  }
  const size_t index =
      Tables::HuffmanIndex(static_cast<TableClass>(header >> 4), slot);
  tables.huffman[index] = spec;
  tables.written |= static_cast<uint16_t>(1U << (kTableSlots + index));

  if (spec.CodeSpace() > kWholeCodeSpace) {
    return context.Deviation(
        Code::kBadHuffmanTable, offset,
        {"a Huffman table has more codes than its lengths allow"});
  }
  if (spec.CodeSpace() == kWholeCodeSpace) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(Code::kAllOnesCode, offset));
  }
  if (index < kTableSlots && std::ranges::max(spec.symbols) > 16) {
    return context.Deviation(Code::kImpossibleSymbol, offset);
  }
  return Ok();
}

// B.2.4.3.
Status ParseConditioning(Context& context, ByteReader& payload,
                         Tables& tables) {
  const uint64_t offset = payload.offset();
  const uint8_t header = payload.U8();
  const uint8_t value = payload.U8();
  if (!payload.ok()) return context.Deviation(Code::kSegmentLength, offset);
  const size_t slot = header & 15;
  const bool is_ac = header >> 4 == 1;
  if (header >> 4 > 1 || (!is_ac && (value & 15) > value >> 4)) {
    return Invalid(Code::kBadConditioning, offset);
  }
  if (slot >= kTableSlots) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(Code::kBadConditioning, offset));
  }
  if (!is_ac) {
    tables.conditioning[slot].lower = value & 15;
    tables.conditioning[slot].upper = value >> 4;
    return Ok();
  }
  tables.conditioning[slot].ac_split = value;
  return value >= 1 && value <= 63
             ? Ok()
             : context.Deviation(Code::kBadConditioning, offset);
}

// B.2.4.4: the number of MCUs between restart markers; zero turns them off.
Status ParseRestartInterval(ByteReader& payload, Tables& tables) {
  const uint64_t offset = payload.offset();
  tables.restart_interval = payload.U16();
  return payload.ok() ? Ok() : Invalid(Code::kShortSegment, offset);
}

}  // namespace

bool DefinesTables(uint8_t marker) {
  return marker == kDqt || marker == kDht || marker == kDac || marker == kDri;
}

Status ParseTables(Context& context, uint8_t marker, ByteReader payload,
                   Tables& tables) {
  // Table B.6 allows a DAC segment with no entries.
  if (payload.empty() && marker != kDac) {
    return context.Deviation(Code::kEmptySegment,
                             payload.offset() - kSegmentHeaderSize);
  }
  if (marker == kDri) return ParseRestartInterval(payload, tables);
  auto* parse = ParseConditioning;
  if (marker == kDqt) parse = ParseQuantizationTable;
  if (marker == kDht) parse = ParseHuffmanTable;
  while (!payload.empty()) {
    SLUICE_RETURN_IF_ERROR(parse(context, payload, tables));
  }
  return Ok();
}

}  // namespace sluice::jpeg
