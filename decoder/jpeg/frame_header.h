// T.81 B.2.2: the frame header (SOFn), and B.3.2: DHP, which has its shape.

#ifndef DECODER_JPEG_FRAME_HEADER_H_
#define DECODER_JPEG_FRAME_HEADER_H_

#include <array>
#include <cstdint>
#include <span>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "sluice/image_info.h"

namespace sluice::jpeg {

struct FrameComponent {
  uint8_t id = 0;
  uint8_t horizontal = 1;
  uint8_t vertical = 1;
  uint8_t quantization_slot = 0;
};

struct FrameHeader {
  std::span<const FrameComponent> components() const {
    return std::span(component_table).first(component_count);
  }

  // Of the marker.
  uint64_t offset = 0;
  Coding coding = Coding::kBaseline;
  bool arithmetic = false;
  bool differential = false;
  uint8_t precision = 8;
  uint32_t width = 0;
  // Zero until a DNL segment gives it.
  uint32_t height = 0;
  uint8_t max_horizontal = 1;
  uint8_t max_vertical = 1;
  uint8_t component_count = 0;
  std::array<FrameComponent, kMaxComponents> component_table = {};
};

// `marker` is one of the SOFn, or DHP.
Result<FrameHeader> ParseFrameHeader(Context& context, uint8_t marker,
                                     ByteReader payload);

}  // namespace sluice::jpeg

#endif  // DECODER_JPEG_FRAME_HEADER_H_
