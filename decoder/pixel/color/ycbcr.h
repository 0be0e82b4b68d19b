// Converts luma and two color differences to RGB, in the first three channels.

#ifndef DECODER_PIXEL_COLOR_YCBCR_H_
#define DECODER_PIXEL_COLOR_YCBCR_H_

#include <array>

#include "decoder/pixel/color/sample_run.h"
#include "sluice/image_info.h"

namespace sluice {

// Whether `encoding` is JFIF's, however it is spelt.
bool IsJfifEncoding(const YCbCrEncoding& encoding, int precision);

// Applies T.871 clause 7, rounded as libjpeg-turbo rounds it. Keeps the
// precision.
void JfifToRgb(int precision, ColorRun& run);

// Converts any encoding but JFIF's, in floating point.
class LumaChromaTransform {
 public:
  LumaChromaTransform() = default;

  // Follows TIFF 6.0 sections 20 and 21. Parameters that would divide by zero
  // give way to JFIF's.
  static LumaChromaTransform ForYCbCr(const YCbCrEncoding& encoding,
                                      int precision);
  static LumaChromaTransform ForPhotoYcc(int precision);

  // Yields 0 to kFullRange.
  void ToRgb(ColorRun& run) const;

 private:
  void SetLuma(const std::array<double, 3>& luma);

  // (code - zero) * gain is Y, B - Y and R - Y, with white at kFullRange.
  std::array<double, 3> zero_ = {};
  std::array<double, 3> gain_ = {};
  // Green loses so much for each unit of B - Y and of R - Y.
  double green_per_blue_ = 0;
  double green_per_red_ = 0;
};

}  // namespace sluice

#endif  // DECODER_PIXEL_COLOR_YCBCR_H_
