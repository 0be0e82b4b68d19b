// The symbols that take the place of the system's. Any other function that
// could reach its decoder is reached only through these.

#include "bindings/libjpeg/api.h"

static_assert(JPEG_LIB_VERSION == 62, "exports.lds names the 6.2 ABI");

namespace api = sluice::libjpeg;

int jpeg_read_header(j_decompress_ptr cinfo, boolean require_image) {
  return api::ReadHeader(cinfo, require_image);
}

int jpeg_consume_input(j_decompress_ptr cinfo) {
  return api::ConsumeInput(cinfo);
}

boolean jpeg_input_complete(j_decompress_ptr cinfo) {
  return api::InputComplete(cinfo);
}

boolean jpeg_has_multiple_scans(j_decompress_ptr cinfo) {
  return api::HasMultipleScans(cinfo);
}

void jpeg_calc_output_dimensions(j_decompress_ptr cinfo) {
  api::CalcOutputDimensions(cinfo);
}

void jpeg_save_markers(j_decompress_ptr cinfo, int marker_code,
                       unsigned int length_limit) {
  api::SaveMarkers(cinfo, marker_code, length_limit);
}

void jpeg_set_marker_processor(j_decompress_ptr cinfo, int marker_code,
                               jpeg_marker_parser_method routine) {
  api::SetMarkerProcessor(cinfo, marker_code, routine);
}

boolean jpeg_read_icc_profile(j_decompress_ptr cinfo, JOCTET** icc_data_ptr,
                              unsigned int* icc_data_len) {
  return api::ReadIccProfile(cinfo, icc_data_ptr, icc_data_len);
}

boolean jpeg_start_decompress(j_decompress_ptr cinfo) {
  return api::StartDecompress(cinfo);
}

boolean jpeg_start_output(j_decompress_ptr cinfo, int scan_number) {
  return api::StartOutput(cinfo, scan_number);
}

void jpeg_crop_scanline(j_decompress_ptr cinfo, JDIMENSION* xoffset,
                        JDIMENSION* width) {
  api::CropScanline(cinfo, xoffset, width);
}

JDIMENSION jpeg_read_scanlines(j_decompress_ptr cinfo, JSAMPARRAY scanlines,
                               JDIMENSION max_lines) {
  return api::ReadScanlines(cinfo, scanlines, max_lines);
}

JDIMENSION jpeg_skip_scanlines(j_decompress_ptr cinfo, JDIMENSION num_lines) {
  return api::SkipScanlines(cinfo, num_lines);
}

JDIMENSION jpeg_read_raw_data(j_decompress_ptr cinfo, JSAMPIMAGE data,
                              JDIMENSION max_lines) {
  return api::ReadRawData(cinfo, data, max_lines);
}

jvirt_barray_ptr* jpeg_read_coefficients(j_decompress_ptr cinfo) {
  return api::ReadCoefficients(cinfo);
}

void jpeg_new_colormap(j_decompress_ptr cinfo) { api::NewColormap(cinfo); }

boolean jpeg_finish_output(j_decompress_ptr cinfo) {
  return api::FinishOutput(cinfo);
}

boolean jpeg_finish_decompress(j_decompress_ptr cinfo) {
  return api::FinishDecompress(cinfo);
}
