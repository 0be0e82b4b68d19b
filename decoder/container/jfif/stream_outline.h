// A glance at a JPEG thumbnail, enough to list it without decoding it.

#ifndef DECODER_CONTAINER_JFIF_STREAM_OUTLINE_H_
#define DECODER_CONTAINER_JFIF_STREAM_OUTLINE_H_

#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"

namespace sluice::jfif {

struct StreamOutline {
  // Zero unless well-formed segments lead to a frame header.
  uint8_t frame_marker = 0;
  uint32_t width = 0;
  uint32_t height = 0;
  bool has_jfif_segment = false;
};

// Nothing if `stream` does not start with SOI.
std::optional<StreamOutline> OutlineStream(ByteReader stream);

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_STREAM_OUTLINE_H_
