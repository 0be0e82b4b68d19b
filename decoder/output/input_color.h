// Lets the caller overrule what a file says of its color space.

#ifndef DECODER_OUTPUT_INPUT_COLOR_H_
#define DECODER_OUTPUT_INPUT_COLOR_H_

#include <cstdint>

#include "decoder/base/result.h"
#include "sluice/image_info.h"
#include "sluice/options.h"

namespace sluice {

// Whether Options::input_color applies to the picture being decoded.
inline bool HasInputColor(const Options& options) {
  return options.input_color && !options.thumbnail;
}

// Gives a described picture the color space `space`, or fails if its components
// do not suit that.
Status SetInputColor(ColorSpace space, uint64_t offset, ImageInfo& info);

// Does the same with Options::input_color, if that applies. A container calls
// it before it checks the ICC profile.
Status ApplyInputColor(const Options& options, uint64_t offset,
                       ImageInfo& info);

}  // namespace sluice

#endif  // DECODER_OUTPUT_INPUT_COLOR_H_
