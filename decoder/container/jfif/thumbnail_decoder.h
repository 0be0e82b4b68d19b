// Decodes a thumbnail in place of the picture, within the same budget.

#ifndef DECODER_CONTAINER_JFIF_THUMBNAIL_DECODER_H_
#define DECODER_CONTAINER_JFIF_THUMBNAIL_DECODER_H_

#include "decoder/base/context.h"
#include "decoder/metadata/thumbnail.h"
#include "sluice/image_info.h"

namespace sluice::jfif {

// Of a JPEG thumbnail's own segments only the color hints are read, so
// thumbnails never nest.
Task<Status> DecodeThumbnail(Context& context, const Thumbnail& thumbnail,
                             Orientation orientation);

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_THUMBNAIL_DECODER_H_
