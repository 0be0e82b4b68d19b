// Finds the JPEG header of a Compression 6 page whose tag 513 misses it.

#ifndef DECODER_CONTAINER_TIFF_OLD_STYLE_SEARCH_H_
#define DECODER_CONTAINER_TIFF_OLD_STYLE_SEARCH_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/page_tags.h"

namespace sluice::tiff {

// Where the header starts: what the tag says, unless a better place is found,
// which is a deviation. Zero if there is no tag. Nothing while bytes are
// awaited.
Result<std::optional<uint64_t>> LocateOldStyleHeader(Context& context,
                                                     HeldBytes& held,
                                                     const PageTags& tags);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_OLD_STYLE_SEARCH_H_
