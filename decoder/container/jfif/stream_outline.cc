#include "decoder/container/jfif/stream_outline.h"

#include "decoder/container/jfif/jfif_segments.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {

std::optional<StreamOutline> OutlineStream(ByteReader stream) {
  stream.set_order(ByteOrder::kBigEndian);
  if (stream.U8() != 0xFF || stream.U8() != jpeg::kSoi) return std::nullopt;
  StreamOutline outline;
  while (stream.U8() == 0xFF) {
    uint8_t marker = stream.U8();
    while (marker == 0xFF) marker = stream.U8();
    const uint16_t length = stream.U16();
    if (length < 2 || marker == jpeg::kSos) break;
    ByteReader payload = stream.Split(length - 2U);
    if (jpeg::IsFrameMarker(marker) || marker == jpeg::kDhp) {
      outline.frame_marker = marker;
      payload.Skip(1);  // Precision.
      outline.height = payload.U16();
      outline.width = payload.U16();
      break;
    }
    if (marker == jpeg::kApp0 && (payload.Consume(kJfifIdentifier) ||
                                  payload.Consume(kJfxxIdentifier))) {
      outline.has_jfif_segment = true;
    }
  }
  return outline;
}

}  // namespace sluice::jfif
