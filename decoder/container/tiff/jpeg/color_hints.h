// What the JFIF and Adobe segments of a strip or tile say of its colors. The
// tags decide, but where the two disagree the picture may be in wrong colors.

#ifndef DECODER_CONTAINER_TIFF_JPEG_COLOR_HINTS_H_
#define DECODER_CONTAINER_TIFF_JPEG_COLOR_HINTS_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/container/tiff/page/page.h"
#include "decoder/metadata/adobe.h"

namespace sluice::tiff {

class StrileColorHints {
 public:
  void Read(const Segment& piece);

  // Warns if a hint contradicts PhotometricInterpretation. `chosen` is the
  // color space that the picture is read in.
  Status Check(Context& context, const PageFormat& page, ColorSpace chosen,
               const ImageInfo& frame) const;

 private:
  std::optional<uint64_t> jfif_offset_;
  std::optional<AdobeSegment> adobe_;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_JPEG_COLOR_HINTS_H_
