#include "bindings/libjpeg/header_writer.h"

#include <array>
#include <numeric>
#include <span>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/zigzag.h"

namespace sluice::libjpeg {
namespace {

using rewrite::ByteWriter;

void BeginSegment(uint8_t marker, size_t payload_size, ByteWriter& out) {
  out.U32(0xFF000000U | uint32_t{marker} << 16 | (payload_size + 2));
}

uint64_t Nibbles(int high, int low) { return (high & 15) << 4 | (low & 15); }

void WriteQuantizationTable(const JQUANT_TBL& table, int slot,
                            ByteWriter& out) {
  // Sixteen bits hold any table, and the decoder takes them for 8-bit frames
  // too.
  std::array<uint8_t, 1 + 2 * kBlockSize> payload = {
      static_cast<uint8_t>(Nibbles(1, slot))};
  for (size_t k = 0; k < kBlockSize; ++k) {
    const UINT16 value = std::span(table.quantval)[kZigzag[k]];
    payload[1 + 2 * k] = static_cast<uint8_t>(value >> 8);
    payload[2 + 2 * k] = static_cast<uint8_t>(value);
  }
  WriteSegment(jpeg::kDqt, payload, out);
}

Step WriteHuffmanTables(Info& info, int table_class, uint8_t slots,
                        ByteWriter& out) {
  const std::span tables(table_class == 0 ? info.dc_huff_tbl_ptrs
                                          : info.ac_huff_tbl_ptrs);
  for (int slot = 0; slot < NUM_HUFF_TBLS; ++slot) {
    if (tables[slot] == nullptr || (slots >> slot & 1) == 0) continue;
    const Bytes counts = std::span(tables[slot]->bits).subspan(1);
    const Bytes symbols = tables[slot]->huffval;
    const size_t count = std::accumulate(counts.begin(), counts.end(), 0U);
    if (count > symbols.size()) return Fail(info, JERR_BAD_HUFF_TABLE);
    BeginSegment(jpeg::kDht, 1 + counts.size() + count, out);
    out.U8(Nibbles(table_class, slot));
    out.Write(counts);
    out.Write(symbols.first(count));
  }
  return Step::kDone;
}

void WriteConditioning(Info& info, ByteWriter& out) {
  BeginSegment(jpeg::kDac, 4 * ScanComponents(info).size(), out);
  for (const Component* member : ScanComponents(info)) {
    const int dc = member->dc_tbl_no & 15;
    const int ac = member->ac_tbl_no & 15;
    out.U8(Nibbles(0, dc));
    out.U8(Nibbles(std::span(info.arith_dc_U)[dc],
                   std::span(info.arith_dc_L)[dc]));
    out.U8(Nibbles(1, ac));
    out.U8(std::span(info.arith_ac_K)[ac]);
  }
}

}  // namespace

void WriteSegment(uint8_t marker, Bytes payload, ByteWriter& out) {
  BeginSegment(marker, payload.size(), out);
  out.Write(payload);
}

void WriteRestartInterval(const Info& info, ByteWriter& out) {
  BeginSegment(jpeg::kDri, 2, out);
  out.U16(info.restart_interval);
}

void WriteFrameHeader(const Info& info, uint8_t marker, ByteWriter& out) {
  BeginSegment(marker, 6 + 3 * Components(info).size(), out);
  out.U8(info.data_precision);
  out.U16(info.image_height);
  out.U16(info.image_width);
  out.U8(info.num_components);
  for (const Component& component : Components(info)) {
    out.U8(component.component_index);
    out.U8(Nibbles(component.h_samp_factor, component.v_samp_factor));
    out.U8(component.quant_tbl_no);
  }
}

Step WriteScanHeader(Info& info, Process process, NewTables& fresh,
                     ByteWriter& out) {
  for (int slot = 0; slot < NUM_QUANT_TBLS; ++slot) {
    const JQUANT_TBL* table = std::span(info.quant_tbl_ptrs)[slot];
    if (table != nullptr && (fresh.quantization >> slot & 1) != 0)
      WriteQuantizationTable(*table, slot, out);
  }
  SLUICE_RETURN_UNLESS_DONE(WriteHuffmanTables(info, 0, fresh.dc, out));
  SLUICE_RETURN_UNLESS_DONE(WriteHuffmanTables(info, 1, fresh.ac, out));
  fresh = {0, 0, 0};
  if (info.arith_code) WriteConditioning(info, out);
  WriteRestartInterval(info, out);

  BeginSegment(jpeg::kSos, 4 + 2 * ScanComponents(info).size(), out);
  out.U8(info.comps_in_scan);
  for (const Component* member : ScanComponents(info)) {
    out.U8(process == Process::kHierarchical ? member->component_id
                                             : member->component_index);
    out.U8(Nibbles(member->dc_tbl_no, member->ac_tbl_no));
  }
  out.U8(info.Ss);
  out.U8(info.Se);
  out.U8(Nibbles(info.Ah, info.Al));
  return Check(info, out.status());
}

}  // namespace sluice::libjpeg
