// T.81 B.2.2: the frame header (SOFn), and B.3.2: DHP, which has its shape.

#ifndef DECODER_CODEC_JPEG_FRAME_HEADER_H_
#define DECODER_CODEC_JPEG_FRAME_HEADER_H_

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "sluice/image_info.h"

namespace sluice::jpeg {

inline constexpr uint32_t kLargestHeight = 65535;

using ComponentSet = std::bitset<kMaxComponents>;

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

  // The first component with this identifier that is not excluded.
  std::optional<uint8_t> FindComponent(uint8_t id,
                                       const ComponentSet& excluded) const;

  bool is_dct() const { return coding != Coding::kLossless; }

  // Whether the frame yields uint16_t: differences are modulo 2^16.
  bool has_wide_samples() const { return precision > 8 || differential; }

  // T.81 A.1.1: a component's size in samples, for a frame of `lines` lines.
  uint32_t SampleColumns(size_t component) const {
    return CeilDiv(width * component_table[component].horizontal,
                   max_horizontal);
  }
  uint32_t SampleRows(size_t component, uint32_t lines) const {
    return CeilDiv(lines * component_table[component].vertical, max_vertical);
  }

  // The side of a data unit: a block, or a sample.
  uint32_t unit_side() const { return is_dct() ? 8 : 1; }

  // An iMCU row is one row of interleaved MCUs, whether or not the scans
  // interleave. It is 16 lines high in a 4:2:0 DCT frame.
  uint32_t imcu_height() const { return unit_side() * max_vertical; }
  uint32_t mcus_per_imcu_row() const {
    return CeilDiv(width, unit_side() * max_horizontal);
  }

  uint64_t marker_offset = 0;
  Coding coding = Coding::kBaseline;
  bool arithmetic = false;
  bool differential = false;
  uint8_t precision = 8;
  uint32_t width = 0;
  // If left to DNL, it is zero until the first scan ends. Scanners write 65535
  // for the same purpose, so that is zero here too.
  uint32_t height = 0;
  bool declared_largest_height = false;
  uint8_t max_horizontal = 1;
  uint8_t max_vertical = 1;
  uint8_t component_count = 0;
  std::array<FrameComponent, kMaxComponents> component_table = {};
};

// A width of zero needs another to take its place: see oversized_frame.h.
enum class ZeroWidth : uint8_t { kRefused, kAllowed };

// `marker` is one of the SOFn, or DHP.
Result<FrameHeader> ParseFrameHeader(Context& context, uint8_t marker,
                                     ByteReader payload, ZeroWidth zero_width);

// What the header says of the picture.
ImageInfo DescribeFrame(const FrameHeader& frame);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_FRAME_HEADER_H_
