// TIFF files written and read by libtiff.

#ifndef TESTS_REWRITE_TIFF_FILES_H_
#define TESTS_REWRITE_TIFF_FILES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tests/support/jpeg/spec.h"
#include "tests/support/recording.h"

namespace sluice::test {

// A picture of `columns` by `rows` JPEG streams: strips, if there is one
// column.
struct Mosaic {
  JpegSpec part = {.width = 32, .height = 16, .jfif = false};
  int columns = 1;
  int rows = 3;
  uint16_t photometric = 6;
  // Gives the last part other quantisers.
  bool mixed_tables = false;
  // Goes into ImageDescription, and a comment in each part.
  std::string text = "text";
};

std::vector<uint8_t> WriteWithLibtiff(const Mosaic& mosaic);

struct LibtiffPage {
  // RGB, as stored.
  Raster pixels;
  std::string description;
  uint16_t orientation = 1;
  float x_resolution = 0;
  float y_resolution = 0;
};

struct LibtiffResult {
  // The first error or warning.
  std::string complaint;
  std::vector<LibtiffPage> directories;
};

LibtiffResult ReadWithLibtiff(std::span<const uint8_t> file);

}  // namespace sluice::test

#endif  // TESTS_REWRITE_TIFF_FILES_H_
