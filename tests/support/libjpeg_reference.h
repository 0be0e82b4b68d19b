// What the system's libjpeg-turbo makes of a file. Not for use under MSan.

#ifndef TESTS_SUPPORT_LIBJPEG_REFERENCE_H_
#define TESTS_SUPPORT_LIBJPEG_REFERENCE_H_

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sluice/request.h"
#include "tests/support/recording.h"

namespace sluice::test {

// These can be had from any gray, RGB or YCbCr picture.
inline constexpr std::array kLibjpegFormats = {
    PixelFormat::kGray8, PixelFormat::kRgb8,  PixelFormat::kRgba8,
    PixelFormat::kBgra8, PixelFormat::kBgr8,  PixelFormat::kArgb8,
    PixelFormat::kAbgr8, PixelFormat::kRgb565};

struct LibjpegResult {
  // Empty on success.
  std::string error = {};
  int warnings = 0;
  // Whichever was asked for, in the form that a Recording has it.
  Raster pixels = {};
  std::vector<Raster> planes = {};
  std::vector<RecordedCoefficients> coefficients = {};
};

// Heeds the request's `want`, `scale`, `format`, `fancy_upsampling`,
// `block_smoothing` and `input_color`. It knows kLibjpegFormats, and kCmyk8,
// which is not inverted. Planes are at full scale.
LibjpegResult DecodeWithLibjpeg(std::span<const uint8_t> file,
                                const Request& request = {
                                    .format = PixelFormat::kRgb8});

// Whether the file's samples stay so near their range that libjpeg-turbo's own
// scalar and vector code agree. Only then is there one right picture.
bool HasExactPixels(std::span<const uint8_t> file);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_LIBJPEG_REFERENCE_H_
