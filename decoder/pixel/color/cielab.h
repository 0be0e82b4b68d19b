// CIELab (D50) to sRGB, with only the arithmetic that IEEE 754 fixes exactly.

#ifndef DECODER_PIXEL_COLOR_CIELAB_H_
#define DECODER_PIXEL_COLOR_CIELAB_H_

#include "decoder/pixel/color/sample_run.h"
#include "sluice/image_info.h"

namespace sluice {

// Yields 0 to kFullRange. Colors outside sRGB are clipped channel by channel.
void LabToRgb(const LabEncoding& encoding, int precision, ColorRun& run);

// Does the same for TIFF's coding: a* and b* span 256, in two's complement.
void SignedLabToRgb(int precision, ColorRun& run);

}  // namespace sluice

#endif  // DECODER_PIXEL_COLOR_CIELAB_H_
