#include "decoder/codec/jpeg/frame_header.h"

#include <algorithm>
#include <bitset>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

// Table B.1: the marker's low bits name the process.
void SetProcess(uint8_t marker, FrameHeader& frame) {
  constexpr std::array<Coding, 4> kCodings = {
      Coding::kBaseline, Coding::kExtended, Coding::kProgressive,
      Coding::kLossless};
  if (marker == kDhp) {
    // Of all processes, this one admits every header that DHP may hold.
    frame.coding = Coding::kLossless;
    return;
  }
  frame.coding = kCodings[marker & 3];
  frame.differential = (marker & 4) != 0;
  frame.arithmetic = (marker & 8) != 0;
}

Status CheckPrecision(Context& context, FrameHeader& frame, uint64_t offset) {
  const bool allowed = frame.is_dct()
                           ? frame.precision == 8 || frame.precision == 12
                           : frame.precision >= 2 && frame.precision <= 16;
  if (!allowed) {
    return Invalid(
        Code::kBadPrecision, offset,
        {"a sample precision of {} bits is not allowed in this kind of frame",
         frame.precision});
  }
  if (frame.coding != Coding::kBaseline || frame.precision == 8) return Ok();
  frame.coding = Coding::kExtended;
  return context.Deviation(Code::kBeyondBaseline, offset,
                           {"a baseline frame has 12-bit samples"});
}

Status ParseFrameComponents(Context& context, ByteReader& payload,
                            FrameHeader& frame) {
  std::bitset<256> seen;
  for (FrameComponent& component :
       std::span(frame.component_table).first(frame.component_count)) {
    const uint64_t offset = payload.offset();
    component.id = payload.U8();
    const uint8_t sampling = payload.U8();
    component.horizontal = sampling >> 4;
    component.vertical = sampling & 15;
    component.quantization_slot = payload.U8();
    if (!payload.ok()) {
      return Invalid(Code::kShortSegment, offset,
                     {"the frame header is too short for its {} components",
                      frame.component_count});
    }
    if (component.horizontal < 1 || component.horizontal > 4 ||
        component.vertical < 1 || component.vertical > 4) {
      return Invalid(Code::kBadFrameHeader, offset + 1,
                     {"sampling factors {}x{} are outside 1 to 4",
                      component.horizontal, component.vertical});
    }
    if (seen[component.id]) {
      SLUICE_RETURN_IF_ERROR(
          context.Deviation(Code::kRepeatedComponentId, offset));
    }
    seen[component.id] = true;
    frame.max_horizontal = std::max(frame.max_horizontal, component.horizontal);
    frame.max_vertical = std::max(frame.max_vertical, component.vertical);
  }
  return Ok();
}

}  // namespace

std::optional<uint8_t> FrameHeader::FindComponent(
    uint8_t id, const ComponentSet& excluded) const {
  for (uint8_t c = 0; c < component_count; ++c) {
    if (component_table[c].id == id && !excluded[c]) return c;
  }
  return std::nullopt;
}

Result<FrameHeader> ParseFrameHeader(Context& context, uint8_t marker,
                                     ByteReader payload, ZeroWidth zero_width) {
  const uint64_t start = payload.offset();
  FrameHeader frame = {.marker_offset = start - kSegmentHeaderSize};
  SetProcess(marker, frame);
  frame.precision = payload.U8();
  frame.height = payload.U16();
  frame.width = payload.U16();
  frame.component_count = payload.U8();
  if (!payload.ok()) {
    return Invalid(Code::kShortSegment, start,
                   {"the frame header is too short"});
  }
  frame.declared_largest_height = frame.height == kLargestHeight;
  if (frame.declared_largest_height) frame.height = 0;
  SLUICE_RETURN_IF_ERROR(CheckPrecision(context, frame, start));
  if (frame.width == 0 && zero_width == ZeroWidth::kRefused) {
    return Invalid(Code::kBadFrameHeader, start + 3,
                   {"the frame's width is zero"});
  }
  if (frame.component_count == 0 ||
      (frame.coding == Coding::kProgressive && frame.component_count > 4)) {
    return Invalid(Code::kBadFrameHeader, start + 5,
                   {"this kind of frame cannot have {} components",
                    frame.component_count});
  }
  SLUICE_RETURN_IF_ERROR(ParseFrameComponents(context, payload, frame));
  return frame;
}

ImageInfo DescribeFrame(const FrameHeader& frame) {
  ImageInfo info;
  info.coding = frame.coding;
  info.arithmetic = frame.arithmetic;
  info.width = frame.width;
  info.height = frame.height;
  info.precision = frame.precision;
  info.component_count = frame.component_count;
  for (size_t c = 0; c < frame.component_count; ++c) {
    const FrameComponent& component = frame.component_table[c];
    info.components[c] = {component.id, component.horizontal,
                          component.vertical};
  }
  info.has_coefficients = frame.is_dct();
  return info;
}

}  // namespace sluice::jpeg
