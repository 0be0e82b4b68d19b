#include "bindings/libjpeg/header_fields.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <string_view>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/zigzag.h"

namespace sluice::libjpeg {
namespace {

Step ReadQuantizationTable(Info& info, ByteReader& payload, NewTables& fresh) {
  const uint8_t header = payload.U8();
  const int slot = header & 15;
  if (slot >= NUM_QUANT_TBLS) return Fail(info, JERR_DQT_INDEX, {slot});
  const size_t width = header >> 4 != 0 ? 2 : 1;
  ByteReader values = payload.Split(width * kBlockSize);
  if (!values.ok()) return Fail(info, JERR_BAD_LENGTH);

  JQUANT_TBL*& table = std::span(info.quant_tbl_ptrs)[slot];
  if (table == nullptr) table = jpeg_alloc_quant_table(Common(info));
  for (const uint8_t index : kZigzag) {
    std::span(table->quantval)[index] =
        static_cast<UINT16>(values.Unsigned(width));
  }
  fresh.quantization |= 1 << slot;
  return Step::kDone;
}

Step ReadHuffmanTable(Info& info, ByteReader& payload, NewTables& fresh) {
  const uint8_t header = payload.U8();
  const Bytes counts = payload.Take(16);
  if (!payload.ok()) return Fail(info, JERR_BAD_LENGTH);
  const Bytes symbols =
      payload.Take(std::accumulate(counts.begin(), counts.end(), 0U));
  if (!payload.ok() || symbols.size() > sizeof(JHUFF_TBL::huffval))
    return Fail(info, JERR_BAD_HUFF_TABLE);
  const bool ac = (header & 0x10) != 0;
  const int slot = header & ~0x10;
  if (slot >= NUM_HUFF_TBLS) return Fail(info, JERR_DHT_INDEX, {slot});

  JHUFF_TBL*& table =
      std::span(ac ? info.ac_huff_tbl_ptrs : info.dc_huff_tbl_ptrs)[slot];
  if (table == nullptr) table = jpeg_alloc_huff_table(Common(info));
  *table = {};
  CopyTo(counts, std::span(table->bits).subspan(1));
  CopyTo(symbols, std::span(table->huffval));
  (ac ? fresh.ac : fresh.dc) |= 1 << slot;
  return Step::kDone;
}

Step ReadConditioning(Info& info, ByteReader& payload) {
  const uint8_t header = payload.U8();
  const uint8_t value = payload.U8();
  if (!payload.ok()) return Fail(info, JERR_BAD_LENGTH);
  if (header >> 4 > 1) return Fail(info, JERR_DAC_INDEX, {header});
  const size_t slot = header & 15;
  if (header >> 4 == 1) {
    std::span(info.arith_ac_K)[slot] = value;
    return Step::kDone;
  }
  if ((value & 15) > value >> 4) return Fail(info, JERR_DAC_VALUE, {value});
  std::span(info.arith_dc_L)[slot] = value & 15;
  std::span(info.arith_dc_U)[slot] = value >> 4;
  return Step::kDone;
}

// Some files give several components one identifier. Such a scan means the
// first that it has not named yet, and one that has had no scan if there is
// any.
Component* FindComponent(Info& info, int id) {
  Component* found = nullptr;
  for (Component& component : Components(info)) {
    if (component.component_id != id ||
        std::ranges::count(info.cur_comp_info, &component) != 0)
      continue;
    if (component.quant_table == nullptr) return &component;
    if (found == nullptr) found = &component;
  }
  return found;
}

}  // namespace

void ResetAtSoi(Info& info) {
  // T.81 F.1.4.4 gives these defaults.
  std::ranges::fill(info.arith_dc_L, 0);
  std::ranges::fill(info.arith_dc_U, 1);
  std::ranges::fill(info.arith_ac_K, 5);
  info.restart_interval = 0;
  info.jpeg_color_space = JCS_UNKNOWN;
  info.CCIR601_sampling = info.saw_JFIF_marker = info.saw_Adobe_marker = FALSE;
  info.JFIF_major_version = info.JFIF_minor_version = 1;
  info.X_density = info.Y_density = 1;
  info.density_unit = info.Adobe_transform = 0;
}

Step ReadTables(Info& info, uint8_t marker, ByteReader payload,
                NewTables& fresh) {
  if (marker == jpeg::kDri) {
    if (payload.size() != 2) return Fail(info, JERR_BAD_LENGTH);
    info.restart_interval = payload.U16();
  }
  while (!payload.empty()) {
    SLUICE_RETURN_UNLESS_DONE(
        marker == jpeg::kDqt   ? ReadQuantizationTable(info, payload, fresh)
        : marker == jpeg::kDht ? ReadHuffmanTable(info, payload, fresh)
                               : ReadConditioning(info, payload));
  }
  return Step::kDone;
}

Step ReadFrameHeader(Info& info, ByteReader payload) {
  info.data_precision = payload.U8();
  info.image_height = payload.U16();
  info.image_width = payload.U16();
  const uint8_t count = payload.U8();
  if (!payload.ok()) return Fail(info, JERR_BAD_LENGTH);
  if (info.image_height == 0 || info.image_width == 0 || count == 0)
    return Fail(info, JERR_EMPTY_IMAGE);
  if (payload.size() != size_t{3} * count) return Fail(info, JERR_BAD_LENGTH);

  info.comp_info = AllocateForPicture<Component>(info, count).data();
  info.num_components = count;
  int index = 0;
  for (Component& component : Components(info)) {
    component.component_index = index++;
    component.component_id = payload.U8();
    const uint8_t sampling = payload.U8();
    component.h_samp_factor = sampling >> 4;
    component.v_samp_factor = sampling & 15;
    component.quant_tbl_no = payload.U8();
  }
  return Step::kDone;
}

Step ReadScanHeader(Info& info, ByteReader payload) {
  const uint8_t count = payload.U8();
  if (count < 1 || count > MAX_COMPS_IN_SCAN ||
      payload.size() != size_t{2} * count + 3)
    return Fail(info, JERR_BAD_LENGTH);
  info.comps_in_scan = count;
  std::ranges::fill(info.cur_comp_info, nullptr);
  for (Component*& member : ScanComponents(info)) {
    const uint8_t id = payload.U8();
    const uint8_t slots = payload.U8();
    member = FindComponent(info, id);
    if (member == nullptr) return Fail(info, JERR_BAD_COMPONENT_ID, {id});
    member->dc_tbl_no = slots >> 4;
    member->ac_tbl_no = slots & 15;
  }
  info.Ss = payload.U8();
  info.Se = payload.U8();
  const uint8_t approximation = payload.U8();
  info.Ah = approximation >> 4;
  info.Al = approximation & 15;
  ++info.input_scan_number;
  return Step::kDone;
}

size_t ColorHintSize(uint8_t marker) {
  if (marker == jpeg::kApp0) return 14;
  return marker == jpeg::kApp14 ? 12 : 0;
}

void ReadColorHint(Info& info, uint8_t marker, ByteReader payload) {
  using std::string_view_literals::operator""sv;
  if (payload.size() < ColorHintSize(marker)) return;
  if (marker == jpeg::kApp14 && payload.Consume("Adobe")) {
    payload.Skip(6);  // The version and two words of flags.
    info.saw_Adobe_marker = TRUE;
    info.Adobe_transform = payload.U8();
  } else if (marker == jpeg::kApp0 && payload.Consume("JFIF\0"sv)) {
    info.saw_JFIF_marker = TRUE;
    info.JFIF_major_version = payload.U8();
    info.JFIF_minor_version = payload.U8();
    info.density_unit = payload.U8();
    info.X_density = payload.U16();
    info.Y_density = payload.U16();
    if (info.JFIF_major_version != 1) {
      Warn(info, JWRN_JFIF_MAJOR,
           {info.JFIF_major_version, info.JFIF_minor_version});
    }
  }
}

}  // namespace sluice::libjpeg
