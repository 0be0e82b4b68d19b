#include "rewrite/jpeg/headers.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/zigzag.h"
#include "rewrite/jpeg/syntax.h"

namespace sluice::rewrite {
namespace {

bool IsWide(const QuantizerTable& table) {
  return std::ranges::max(table) > 255;
}

void WriteQuantizers(std::span<const QuantizerTable> tables, ByteWriter& out) {
  size_t size = 0;
  for (const QuantizerTable& table : tables) {
    size += 1 + kBlockSize * (IsWide(table) ? 2 : 1);
  }
  BeginSegment(jpeg::kDqt, size, out);
  for (size_t slot = 0; slot < tables.size(); ++slot) {
    const bool wide = IsWide(tables[slot]);
    out.U8((wide ? 0x10 : 0) | slot);
    for (const uint8_t natural : kZigzag) {
      if (wide) out.U8(tables[slot][natural] >> 8);
      out.U8(tables[slot][natural]);
    }
  }
}

void WriteHuffmanTables(const HuffmanDefinitions& tables, ByteWriter& out) {
  constexpr std::array<uint8_t, kSlotCount> kClassAndSlot = {0x00, 0x01, 0x10,
                                                             0x11};
  size_t size = 0;
  for (const HuffmanDefinition& table : tables) {
    if (table.symbol_count > 0) size += 1 + kMaxCodeLength + table.symbol_count;
  }
  BeginSegment(jpeg::kDht, size, out);
  for (size_t slot = 0; slot < tables.size(); ++slot) {
    const HuffmanDefinition& table = tables[slot];
    if (table.symbol_count == 0) continue;
    out.U8(kClassAndSlot[slot]);
    out.Write(table.lengths);
    out.Write(std::span(table.symbols).first(table.symbol_count));
  }
}

uint8_t FrameMarker(const Frame& frame, bool progressive) {
  if (progressive) return jpeg::kSof2;
  return frame.precision == 8 ? jpeg::kSof0 : jpeg::kSof1;
}

}  // namespace

void WriteFrameHeaders(const BlockStore& store, bool progressive,
                       ByteWriter& out) {
  const Frame& frame = store.frame();
  std::array<QuantizerTable, kMaxFrameComponents> tables = {};
  std::array<size_t, kMaxFrameComponents> slots = {};
  size_t table_count = 0;
  for (size_t i = 0; i < frame.component_count; ++i) {
    while (slots[i] < table_count && tables[slots[i]] != store.quantizers(i)) {
      ++slots[i];
    }
    if (slots[i] == table_count) tables[table_count++] = store.quantizers(i);
  }
  WriteQuantizers(std::span(tables).first(table_count), out);

  BeginSegment(FrameMarker(frame, progressive), 6 + 3 * frame.component_count,
               out);
  out.U8(frame.precision);
  out.U16(frame.height);
  out.U16(frame.width);
  out.U8(frame.component_count);
  for (size_t i = 0; i < frame.component_count; ++i) {
    const ComponentInfo& component = frame.components[i];
    out.U8(component.id);
    out.U8(component.horizontal << 4 | component.vertical);
    out.U8(slots[i]);
  }
}

void WriteScanHeaders(const Frame& frame, const Scan& scan,
                      const HuffmanDefinitions& tables, ByteWriter& out) {
  WriteHuffmanTables(tables, out);
  BeginSegment(jpeg::kSos, 4 + 2 * scan.component_count, out);
  out.U8(scan.component_count);
  for (size_t i = 0; i < scan.component_count; ++i) {
    const size_t component = scan.first_component + i;
    // A selector that the scan does not use is zero.
    const int selectors = (scan.start == 0 ? 0x10 : 0) | (scan.end > 0 ? 1 : 0);
    out.U8(frame.components[component].id);
    out.U8(IsChroma(component) ? selectors : 0);
  }
  out.U8(scan.start);
  out.U8(scan.end);
  out.U8(scan.approximation_high << 4 | scan.approximation_low);
}

}  // namespace sluice::rewrite
