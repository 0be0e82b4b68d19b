// T.81 names no color space, so it is deduced the way libjpeg deduces it.

#ifndef DECODER_CONTAINER_JFIF_COLOR_HINTS_H_
#define DECODER_CONTAINER_JFIF_COLOR_HINTS_H_

#include <optional>

#include "decoder/base/context.h"
#include "decoder/metadata/adobe.h"
#include "sluice/image_info.h"

namespace sluice::jfif {

// What the segments before the first scan say.
struct ColorHints {
  bool jfif = false;
  // The last one.
  std::optional<AdobeSegment> adobe;
};

ColorSpace ChooseColorSpace(const ColorHints& hints, const ImageInfo& info,
                            bool inverted_cmyk);

// Applies Options::input_color to `info`. Without that, it warns of hints that
// contradict each other or the frame, or leave doubt.
Status SettleColorSpace(Context& context, const ColorHints& hints,
                        ImageInfo& info, uint64_t frame_offset);

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_COLOR_HINTS_H_
