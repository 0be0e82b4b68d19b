// What libpng makes of a file. Not for use under MSan.

#ifndef TESTS_REWRITE_PNG_REFERENCE_H_
#define TESTS_REWRITE_PNG_REFERENCE_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sluice/request.h"
#include "tests/support/recording.h"

namespace sluice::test {

struct LibpngResult {
  // The first error or warning.
  std::string complaint;
  // As the decoder delivers that format.
  PixelFormat format = PixelFormat::kRgb8;
  Raster pixels;
  std::vector<uint8_t> profile;
  std::vector<uint8_t> exif;
  uint32_t columns_per_metre = 0;
  uint32_t rows_per_metre = 0;
};

LibpngResult ReadWithLibpng(std::span<const uint8_t> file);

}  // namespace sluice::test

#endif  // TESTS_REWRITE_PNG_REFERENCE_H_
