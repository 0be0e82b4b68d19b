// T.871 clause 10: the JFIF segment, its extensions, and what it asks of the
// frame.

#ifndef DECODER_CONTAINER_JFIF_JFIF_SEGMENTS_H_
#define DECODER_CONTAINER_JFIF_JFIF_SEGMENTS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/metadata/thumbnail.h"
#include "sluice/image_info.h"

namespace sluice::jfif {

inline constexpr std::string_view kJfifIdentifier = {"JFIF\0", 5};
inline constexpr std::string_view kJfxxIdentifier = {"JFXX\0", 5};

// The fields between the identifier and the thumbnail's pixels. A segment with
// less does not make a file JFIF.
inline constexpr size_t kJfifFieldsSize = 9;

struct JfifSegment {
  Density density;
  std::optional<Thumbnail> thumbnail;
};

// `payload` follows the identifier and has at least kJfifFieldsSize bytes.
// Reports the fields and the broken rules.
Result<JfifSegment> ReadJfifSegment(Context& context, ByteReader payload);

// `payload` follows the identifier. Reports the broken rules.
Result<std::optional<Thumbnail>> ReadJfxxSegment(Context& context,
                                                 ByteReader payload);

// `offset` is that of the frame header.
Status CheckJfifFrame(Context& context, const ImageInfo& info, uint64_t offset);

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_JFIF_SEGMENTS_H_
