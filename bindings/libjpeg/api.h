// libjpeg's decompression functions, under names of their own. exports.cc gives
// them libjpeg's; tests leave that out, to run these beside the system's.

#ifndef BINDINGS_LIBJPEG_API_H_
#define BINDINGS_LIBJPEG_API_H_

#include "bindings/libjpeg/abi.h"

namespace sluice::libjpeg {

int ReadHeader(j_decompress_ptr cinfo, boolean require_image);
int ConsumeInput(j_decompress_ptr cinfo);
boolean InputComplete(j_decompress_ptr cinfo);
boolean HasMultipleScans(j_decompress_ptr cinfo);
void CalcOutputDimensions(j_decompress_ptr cinfo);
void SaveMarkers(j_decompress_ptr cinfo, int marker_code,
                 unsigned int length_limit);
void SetMarkerProcessor(j_decompress_ptr cinfo, int marker_code,
                        jpeg_marker_parser_method routine);
boolean ReadIccProfile(j_decompress_ptr cinfo, JOCTET** icc_data_ptr,
                       unsigned int* icc_data_len);
boolean StartDecompress(j_decompress_ptr cinfo);
boolean StartOutput(j_decompress_ptr cinfo, int scan_number);
void CropScanline(j_decompress_ptr cinfo, JDIMENSION* xoffset,
                  JDIMENSION* width);
JDIMENSION ReadScanlines(j_decompress_ptr cinfo, JSAMPARRAY scanlines,
                         JDIMENSION max_lines);
JDIMENSION SkipScanlines(j_decompress_ptr cinfo, JDIMENSION num_lines);
JDIMENSION ReadRawData(j_decompress_ptr cinfo, JSAMPIMAGE data,
                       JDIMENSION max_lines);
jvirt_barray_ptr* ReadCoefficients(j_decompress_ptr cinfo);
void NewColormap(j_decompress_ptr cinfo);
boolean FinishOutput(j_decompress_ptr cinfo);
boolean FinishDecompress(j_decompress_ptr cinfo);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_API_H_
