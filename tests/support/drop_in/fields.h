// The public fields of a jpeg_decompress_struct as text, for comparing.

#ifndef TESTS_SUPPORT_DROP_IN_FIELDS_H_
#define TESTS_SUPPORT_DROP_IN_FIELDS_H_

#include <string>

#include "bindings/libjpeg/abi.h"

namespace sluice::test::drop_in {

// These are defined once jpeg_read_header has returned a picture.
std::string HeaderFields(const jpeg_decompress_struct& info);
// These are defined by jpeg_calc_output_dimensions and jpeg_start_decompress.
std::string OutputFields(const jpeg_decompress_struct& info);
// These are defined while a scan is being read.
std::string ScanFields(const jpeg_decompress_struct& info);
std::string SavedMarkers(const jpeg_decompress_struct& info);

}  // namespace sluice::test::drop_in

#endif  // TESTS_SUPPORT_DROP_IN_FIELDS_H_
