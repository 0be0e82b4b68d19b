// What the system's libtiff makes of a file. Not for use under MSan.

#ifndef TESTS_SUPPORT_TIFF_LIBTIFF_REFERENCE_H_
#define TESTS_SUPPORT_TIFF_LIBTIFF_REFERENCE_H_

#include <cstdint>
#include <span>

#include "tests/support/recording.h"

namespace sluice::test {

// The 8-bit samples of a directory, interleaved. YCbCr becomes RGB, and must be
// chunky. Aborts if libtiff fails. `pixels` keeps its memory for the next call.
void DecodeWithLibtiff(std::span<const uint8_t> file, int directory,
                       Raster& pixels);

inline Raster DecodeWithLibtiff(std::span<const uint8_t> file,
                                int directory = 0) {
  Raster pixels;
  DecodeWithLibtiff(file, directory, pixels);
  return pixels;
}

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_LIBTIFF_REFERENCE_H_
