// All that follows the directory.

#ifndef DECODER_CONTAINER_SPIFF_BODY_H_
#define DECODER_CONTAINER_SPIFF_BODY_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/spiff/directory.h"

namespace sluice::spiff {

// Decodes the picture, or the thumbnail that the options name, from the bytes
// at `offset` on. Returns Stopped() if the directory itself held that
// thumbnail. With `borrow_soi`, the JPEG stream starts with the header's SOI.
Result<Owned<PushParser>> OpenBody(Context& context, Directory& directory,
                                   uint64_t offset, bool borrow_soi);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_BODY_H_
