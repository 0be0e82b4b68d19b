// All that follows the directory.

#ifndef DECODER_CONTAINER_SPIFF_BODY_H_
#define DECODER_CONTAINER_SPIFF_BODY_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/spiff/directory.h"

namespace sluice::spiff {

// How the image data was found.
enum class DataStart : uint8_t {
  kAfterEndEntry,
  // The directory stops without its end entry, at a JPEG marker.
  kAtSoi,
  kAtOtherMarker,  // The header's SOI serves for the stream.
};

// Decodes the picture, or the thumbnail that the options name, from the bytes
// at `offset` on. Returns Stopped() if the directory itself held that
// thumbnail.
Task<Result<Owned<PushParser>>> OpenBody(Context& context, Directory& directory,
                                         uint64_t offset, DataStart start);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_BODY_H_
