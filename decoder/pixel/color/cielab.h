// CIELab (D50) to sRGB, with only the arithmetic that IEEE 754 fixes exactly.

#ifndef DECODER_PIXEL_COLOR_CIELAB_H_
#define DECODER_PIXEL_COLOR_CIELAB_H_

#include <cstdint>

#include "decoder/pixel/color/sample_run.h"

namespace sluice {

enum class LabEncoding : uint8_t {
  kT42,  // a* spans 170 and b* spans 200, offset by 1/2 and 3/8 of the range.
  kSigned,  // Both span 256, in two's complement.
};

// Yields 0 to kFullRange. Colours outside sRGB are clipped channel by channel.
void LabToRgb(LabEncoding encoding, int precision, ColorRun& run);

}  // namespace sluice

#endif  // DECODER_PIXEL_COLOR_CIELAB_H_
