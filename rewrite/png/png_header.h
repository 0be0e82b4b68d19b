// Everything in a PNG file before its pixels.

#ifndef REWRITE_PNG_PNG_HEADER_H_
#define REWRITE_PNG_PNG_HEADER_H_

#include <cstdint>

#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice::rewrite {

struct PngLayout {
  // The smallest layout that holds what the decoder shows of the picture.
  static PngLayout For(const ImageInfo& info);

  PixelFormat format = PixelFormat::kRgb8;
  uint8_t channels = 3;
  uint8_t depth = 8;
};

// The signature and IHDR.
void WritePngHeader(const PngLayout& layout, uint32_t width, uint32_t height,
                    ByteWriter& out);

// iCCP or gAMA, pHYs and eXIf, each only if it has something to say.
Status WritePngMetadata(Budget& budget, const ImageInfo& info, Bytes profile,
                        ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_PNG_PNG_HEADER_H_
