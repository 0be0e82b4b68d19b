// libjpeg's decompression functions, from the system or from the drop-in.

#ifndef TESTS_SUPPORT_DROP_IN_LIBRARY_H_
#define TESTS_SUPPORT_DROP_IN_LIBRARY_H_

#include "bindings/libjpeg/api.h"

namespace sluice::test::drop_in {

struct Library {
  decltype(&jpeg_read_header) read_header;
  decltype(&jpeg_consume_input) consume_input;
  decltype(&jpeg_input_complete) input_complete;
  decltype(&jpeg_has_multiple_scans) has_multiple_scans;
  decltype(&jpeg_calc_output_dimensions) calc_output_dimensions;
  decltype(&jpeg_save_markers) save_markers;
  decltype(&jpeg_set_marker_processor) set_marker_processor;
  decltype(&jpeg_read_icc_profile) read_icc_profile;
  decltype(&jpeg_start_decompress) start_decompress;
  decltype(&jpeg_start_output) start_output;
  decltype(&jpeg_crop_scanline) crop_scanline;
  decltype(&jpeg_read_scanlines) read_scanlines;
  decltype(&jpeg_skip_scanlines) skip_scanlines;
  decltype(&jpeg_read_raw_data) read_raw_data;
  decltype(&jpeg_read_coefficients) read_coefficients;
  decltype(&jpeg_new_colormap) new_colormap;
  decltype(&jpeg_finish_output) finish_output;
  decltype(&jpeg_finish_decompress) finish_decompress;
};

inline constexpr Library kSystem = {jpeg_read_header,
                                    jpeg_consume_input,
                                    jpeg_input_complete,
                                    jpeg_has_multiple_scans,
                                    jpeg_calc_output_dimensions,
                                    jpeg_save_markers,
                                    jpeg_set_marker_processor,
                                    jpeg_read_icc_profile,
                                    jpeg_start_decompress,
                                    jpeg_start_output,
                                    jpeg_crop_scanline,
                                    jpeg_read_scanlines,
                                    jpeg_skip_scanlines,
                                    jpeg_read_raw_data,
                                    jpeg_read_coefficients,
                                    jpeg_new_colormap,
                                    jpeg_finish_output,
                                    jpeg_finish_decompress};

inline constexpr Library kDropIn = {
    libjpeg::ReadHeader,           libjpeg::ConsumeInput,
    libjpeg::InputComplete,        libjpeg::HasMultipleScans,
    libjpeg::CalcOutputDimensions, libjpeg::SaveMarkers,
    libjpeg::SetMarkerProcessor,   libjpeg::ReadIccProfile,
    libjpeg::StartDecompress,      libjpeg::StartOutput,
    libjpeg::CropScanline,         libjpeg::ReadScanlines,
    libjpeg::SkipScanlines,        libjpeg::ReadRawData,
    libjpeg::ReadCoefficients,     libjpeg::NewColormap,
    libjpeg::FinishOutput,         libjpeg::FinishDecompress};

}  // namespace sluice::test::drop_in

#endif  // TESTS_SUPPORT_DROP_IN_LIBRARY_H_
