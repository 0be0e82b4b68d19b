#include "bindings/libjpeg/derived_fields.h"

#include <algorithm>
#include <array>
#include <span>
#include <tuple>
#include <utility>

namespace sluice::libjpeg {
namespace {

using KnownBits = std::array<int, DCTSIZE2>;

// Returns the size of the last piece, when `total` is cut into pieces of
// `size`.
int LastPiece(JDIMENSION total, int size) {
  return static_cast<int>((total - 1) % static_cast<JDIMENSION>(size)) + 1;
}

// Adobe's transform is 0 for none, and `fitting` for the one that suits the
// number of components. Any other is taken for that one.
bool IsTransformed(Info& info, int fitting) {
  if (info.Adobe_transform != 0 && info.Adobe_transform != fitting)
    Warn(info, JWRN_ADOBE_XFORM, {info.Adobe_transform});
  return info.Adobe_transform != 0;
}

bool IsRgb(Info& info, Process process) {
  if (info.saw_JFIF_marker) return false;
  if (info.saw_Adobe_marker) return !IsTransformed(info, 1);
  return process == Process::kLossless ||
         std::ranges::equal(Components(info), std::array{'R', 'G', 'B'}, {},
                            &Component::component_id);
}

// Returns the stored and the default output color space.
std::pair<J_COLOR_SPACE, J_COLOR_SPACE> ColorSpaces(Info& info,
                                                    Process process) {
  switch (info.num_components) {
    case 1:
      return {JCS_GRAYSCALE, JCS_GRAYSCALE};
    case 3:
      return {IsRgb(info, process) ? JCS_RGB : JCS_YCbCr, JCS_RGB};
    case 4:
      return {IsTransformed(info, 2) ? JCS_YCCK : JCS_CMYK, JCS_CMYK};
    default:
      return {JCS_UNKNOWN, JCS_UNKNOWN};
  }
}

// T.81 A.2: the MCU of a scan with one component is a single block.
void DeriveMcuFields(Info& info) {
  const bool interleaved = info.comps_in_scan > 1;
  const Component& first = *ScanComponents(info)[0];
  info.MCUs_per_row = interleaved ? ScaledUp(info.image_width, 1,
                                             info.max_h_samp_factor * DCTSIZE)
                                  : first.width_in_blocks;
  info.MCU_rows_in_scan =
      interleaved ? info.total_iMCU_rows : first.height_in_blocks;
  info.blocks_in_MCU = 0;
  int index = 0;
  for (Component* member : ScanComponents(info)) {
    member->MCU_width = interleaved ? member->h_samp_factor : 1;
    member->MCU_height = interleaved ? member->v_samp_factor : 1;
    member->MCU_blocks = member->MCU_width * member->MCU_height;
    member->MCU_sample_width = member->MCU_width * BlockSide(*member);
    member->last_col_width =
        LastPiece(member->width_in_blocks, member->MCU_width);
    member->last_row_height =
        LastPiece(member->height_in_blocks, member->v_samp_factor);
    // Sluice opens larger MCUs than the array can describe.
    for (int i = 0;
         i < member->MCU_blocks && info.blocks_in_MCU < D_MAX_BLOCKS_IN_MCU;
         ++i)
      std::span(info.MCU_membership)[info.blocks_in_MCU++] = index;
    ++index;
  }
}

// A component keeps the quantizers that were in force at its first scan.
Step KeepQuantizers(Info& info, Component& component) {
  if (component.quant_table != nullptr) return Step::kDone;
  const std::span tables(info.quant_tbl_ptrs);
  const int slot = component.quant_tbl_no;
  if (slot < 0 || slot >= NUM_QUANT_TBLS || tables[slot] == nullptr)
    return Fail(info, JERR_NO_QUANT_TABLE, {slot});
  component.quant_table = AllocateForPicture<JQUANT_TBL>(info, 1).data();
  *component.quant_table = *tables[slot];
  return Step::kDone;
}

// The decoder fills slots 0 and 1 from T.81 Annex K, as Motion JPEG needs.
Step RequireHuffmanTable(Info& info, std::span<JHUFF_TBL*> tables, int slot) {
  if (slot <= 1 || (slot < NUM_HUFF_TBLS && tables[slot] != nullptr))
    return Step::kDone;
  return Fail(info, JERR_NO_HUFF_TABLE, {slot});
}

Step RequireHuffmanTables(Info& info, const Component& member) {
  if (!info.progressive_mode || (info.Ss == 0 && info.Ah == 0)) {
    SLUICE_RETURN_UNLESS_DONE(
        RequireHuffmanTable(info, info.dc_huff_tbl_ptrs, member.dc_tbl_no));
  }
  if (info.progressive_mode && info.Ss == 0) return Step::kDone;
  return RequireHuffmanTable(info, info.ac_huff_tbl_ptrs, member.ac_tbl_no);
}

// T.81 G.1.1.1.
bool IsProgressiveScan(const Info& info) {
  const bool band = info.Ss == 0 ? info.Se == 0
                                 : info.Ss <= info.Se && info.Se < DCTSIZE2 &&
                                       info.comps_in_scan == 1;
  return band && info.Al <= 13 && (info.Ah == 0 || info.Ah == info.Al + 1);
}

// Info::coef_bits holds the Al of each coefficient's latest scan, or -1.
void RecordProgression(Info& info, int component) {
  const auto count = static_cast<size_t>(info.num_components);
  if (info.coef_bits == nullptr) {
    const std::span<KnownBits> all = AllocateForPicture<KnownBits>(info, count);
    for (KnownBits& bits : all) bits.fill(-1);
    info.coef_bits = reinterpret_cast<decltype(info.coef_bits)>(all.data());
  }
  const std::span<int> bits = SpanOf(info.coef_bits, count)[component];
  if (info.Ss != 0 && bits[0] < 0)
    Warn(info, JWRN_BOGUS_PROGRESSION, {component, 0});
  for (int k = info.Ss; k <= info.Se; ++k) {
    if (std::max(std::exchange(bits[k], info.Al), 0) != info.Ah)
      Warn(info, JWRN_BOGUS_PROGRESSION, {component, k});
  }
}

}  // namespace

Step DeriveFrameFields(Info& info) {
  if (std::max(info.image_width, info.image_height) > JPEG_MAX_DIMENSION)
    return Fail(info, JERR_IMAGE_TOO_BIG, {JPEG_MAX_DIMENSION});
  if (info.image_width == 0 || info.image_height == 0)
    return Fail(info, JERR_EMPTY_IMAGE);
  if (info.data_precision != BITS_IN_JSAMPLE)
    return Fail(info, JERR_BAD_PRECISION, {info.data_precision});
  if (info.num_components > MAX_COMPONENTS) {
    return Fail(info, JERR_COMPONENT_COUNT,
                {info.num_components, MAX_COMPONENTS});
  }

  int& max_h = info.max_h_samp_factor = 1;
  int& max_v = info.max_v_samp_factor = 1;
  for (const Component& it : Components(info)) {
    const auto [least, most] = std::minmax(it.h_samp_factor, it.v_samp_factor);
    if (least < 1 || most > MAX_SAMP_FACTOR)
      return Fail(info, JERR_BAD_SAMPLING);
    max_h = std::max(max_h, it.h_samp_factor);
    max_v = std::max(max_v, it.v_samp_factor);
  }
  SetBlockSide(info, DCTSIZE);
  info.total_iMCU_rows = ScaledUp(info.image_height, 1, max_v * DCTSIZE);
  for (Component& it : Components(info)) {
    SetBlockSide(it, DCTSIZE);
    it.downsampled_width = ScaledUp(info.image_width, it.h_samp_factor, max_h);
    it.downsampled_height =
        ScaledUp(info.image_height, it.v_samp_factor, max_v);
    it.width_in_blocks = ScaledUp(it.downsampled_width, 1, DCTSIZE);
    it.height_in_blocks = ScaledUp(it.downsampled_height, 1, DCTSIZE);
  }
  return Step::kDone;
}

void SetOutputDefaults(Info& info, Process process) {
  for (Component& component : Components(info))
    component.component_needed = TRUE;
  info.scale_num = info.scale_denom = 1;
  info.output_gamma = 1;
  info.buffered_image = info.raw_data_out = FALSE;
  info.dct_method = JDCT_DEFAULT;
  info.do_fancy_upsampling = info.do_block_smoothing = TRUE;

  info.quantize_colors = FALSE;
  info.enable_1pass_quant = info.enable_2pass_quant =
      info.enable_external_quant = FALSE;
  info.dither_mode = JDITHER_FS;
  info.two_pass_quantize = TRUE;
  info.desired_number_of_colors = 256;
  info.colormap = nullptr;
  std::tie(info.jpeg_color_space, info.out_color_space) =
      ColorSpaces(info, process);
}

Step DeriveScanFields(Info& info, Process process) {
  DeriveMcuFields(info);
  info.input_iMCU_row = 0;
  // The decoder checks the scans of the other processes, in its own words.
  if (process != Process::kDct) return Step::kDone;

  for (Component* member : ScanComponents(info))
    SLUICE_RETURN_UNLESS_DONE(KeepQuantizers(info, *member));
  if (info.progressive_mode) {
    if (!IsProgressiveScan(info)) {
      return Fail(info, JERR_BAD_PROGRESSION,
                  {info.Ss, info.Se, info.Ah, info.Al});
    }
    for (const Component* member : ScanComponents(info))
      RecordProgression(info, member->component_index);
  } else if (info.Ss != 0 || info.Se != DCTSIZE2 - 1 || info.Ah != 0 ||
             info.Al != 0) {
    Warn(info, JWRN_NOT_SEQUENTIAL);
  }
  if (info.arith_code) return Step::kDone;
  for (const Component* member : ScanComponents(info))
    SLUICE_RETURN_UNLESS_DONE(RequireHuffmanTables(info, *member));
  return Step::kDone;
}

}  // namespace sluice::libjpeg
