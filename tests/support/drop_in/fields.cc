#include "tests/support/drop_in/fields.h"

#include <cstdint>
#include <initializer_list>
#include <span>

#include "tests/support/random.h"

namespace sluice::test::drop_in {
namespace {

using libjpeg::BlockSide;
using libjpeg::Components;

std::string Group(const char* name, std::initializer_list<int64_t> values) {
  std::string text = std::string(" ") + name + ":";
  for (const int64_t value : values) text += " " + std::to_string(value);
  return text;
}

int64_t DigestOf(const void* data, size_t size) {
  if (data == nullptr) return 0;
  return static_cast<int64_t>(
      Digest({static_cast<const uint8_t*>(data), size}) >> 40);
}

int64_t DigestOf(const JQUANT_TBL* table) {
  return DigestOf(table, sizeof(JQUANT_TBL::quantval));
}

// libjpeg fills slots 0 and 1 from T.81 Annex K when it starts, and they stay
// for the next picture. So only the other slots can be compared.
int64_t DigestOf(const JHUFF_TBL* table) {
  return DigestOf(table, sizeof(table->bits) + sizeof(table->huffval));
}

}  // namespace

std::string HeaderFields(const jpeg_decompress_struct& info) {
  std::string text =
      Group("frame",
            {info.image_width, info.image_height, info.num_components,
             info.data_precision, info.progressive_mode, info.arith_code,
             info.restart_interval, info.max_h_samp_factor,
             info.max_v_samp_factor, info.total_iMCU_rows}) +
      Group("color", {info.jpeg_color_space, info.out_color_space,
                      info.saw_Adobe_marker, info.Adobe_transform}) +
      Group("JFIF", {info.saw_JFIF_marker, info.JFIF_major_version,
                     info.JFIF_minor_version, info.density_unit, info.X_density,
                     info.Y_density}) +
      Group("defaults",
            {info.scale_num, info.scale_denom, info.buffered_image,
             info.raw_data_out, info.dct_method, info.do_fancy_upsampling,
             info.do_block_smoothing, info.quantize_colors, info.dither_mode,
             info.two_pass_quantize, info.desired_number_of_colors}) +
      Group("scan", {info.input_scan_number, info.comps_in_scan, info.Ss,
                     info.Se, info.Ah, info.Al}) +
      Group("conditioning", {DigestOf(info.arith_dc_L, NUM_ARITH_TBLS),
                             DigestOf(info.arith_dc_U, NUM_ARITH_TBLS),
                             DigestOf(info.arith_ac_K, NUM_ARITH_TBLS)});
  for (const JQUANT_TBL* table : info.quant_tbl_ptrs)
    text += Group("DQT", {DigestOf(table)});
  for (int slot = 2; slot < NUM_HUFF_TBLS; ++slot) {
    text += Group("DHT", {DigestOf(info.dc_huff_tbl_ptrs[slot]),
                          DigestOf(info.ac_huff_tbl_ptrs[slot])});
  }
  for (const jpeg_component_info& it : Components(info)) {
    text += Group("component",
                  {it.component_id, it.component_index, it.h_samp_factor,
                   it.v_samp_factor, it.quant_tbl_no, it.width_in_blocks,
                   it.height_in_blocks, it.downsampled_width,
                   it.downsampled_height, it.component_needed});
  }
  return text + SavedMarkers(info);
}

std::string OutputFields(const jpeg_decompress_struct& info) {
  std::string text =
      Group("output",
            {info.output_width, info.output_height, info.out_color_components,
             info.output_components, info.rec_outbuf_height, BlockSide(info)});
  for (const jpeg_component_info& it : Components(info)) {
    text += Group("component", {BlockSide(it), it.downsampled_width,
                                it.downsampled_height, it.component_needed});
  }
  return text;
}

std::string ScanFields(const jpeg_decompress_struct& info) {
  std::string text = Group(
      "scan", {info.input_scan_number, info.Ss, info.Se, info.Ah, info.Al,
               info.MCUs_per_row, info.MCU_rows_in_scan, info.blocks_in_MCU,
               info.restart_interval,
               DigestOf(info.MCU_membership, info.blocks_in_MCU * sizeof(int)),
               DigestOf(info.coef_bits,
                        info.num_components * sizeof(*info.coef_bits))});
  for (const jpeg_component_info* it :
       std::span(info.cur_comp_info).first(info.comps_in_scan)) {
    text += Group("member", {it->component_index, it->dc_tbl_no, it->ac_tbl_no,
                             it->MCU_width, it->MCU_height,
                             it->MCU_sample_width, it->last_col_width,
                             it->last_row_height, DigestOf(it->quant_table)});
  }
  return text;
}

std::string SavedMarkers(const jpeg_decompress_struct& info) {
  std::string text;
  for (const jpeg_marker_struct* it = info.marker_list; it != nullptr;
       it = it->next) {
    text += Group("marker", {it->marker, it->original_length, it->data_length,
                             DigestOf(it->data, it->data_length)});
  }
  return text;
}

}  // namespace sluice::test::drop_in
