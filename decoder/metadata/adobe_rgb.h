// A color profile for the pictures whose Exif data only names Adobe RGB.

#ifndef DECODER_METADATA_ADOBE_RGB_H_
#define DECODER_METADATA_ADOBE_RGB_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "sluice/image_info.h"

namespace sluice {

// Reports it as if the file held it at `offset`, if the picture is in color.
Status ReportAdobeRgbProfile(Context& context, uint64_t offset,
                             ColorSpace color_space);

}  // namespace sluice

#endif  // DECODER_METADATA_ADOBE_RGB_H_
