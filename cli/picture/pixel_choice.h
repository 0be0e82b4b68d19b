// Which pixels to ask the decoder for.

#ifndef CLI_PICTURE_PIXEL_CHOICE_H_
#define CLI_PICTURE_PIXEL_CHOICE_H_

#include <string_view>

#include "cli/picture/picture_writer.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::cli {

struct PixelChoice {
  PixelFormat format = PixelFormat::kRgb8;
  PixelLayout layout;
};

bool IsGray(ColorSpace space);
bool IsCmyk(ColorSpace space);

// The narrowest form in which `file` loses nothing that it could hold.
PixelChoice ChoosePixels(const ImageInfo& info, FileFormat file, Scale scale);

// The inks of a CMYK or YCCK picture.
PixelChoice ChooseInks(const ImageInfo& info);

// The colour space that an ICC profile describes: "RGB ", "GRAY", "CMYK"...
std::string_view ProfileSpace(std::string_view profile);

}  // namespace sluice::cli

#endif  // CLI_PICTURE_PIXEL_CHOICE_H_
