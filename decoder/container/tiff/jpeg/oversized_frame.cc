#include "decoder/container/tiff/jpeg/oversized_frame.h"

#include <algorithm>

#include "decoder/codec/jpeg/frame_plan.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {
namespace {

// The largest side that libjpeg writes. Past it, either field may be zero.
constexpr uint32_t kLargestOrdinarySide = 65500;
constexpr uint32_t kLargestField = 65535;

bool StandsFor(uint32_t field, uint32_t side) {
  return field == 0 || field == (side & kLargestField) ||
         field == std::min(side, kLargestField);
}

}  // namespace

OversizedFrame::OversizedFrame(Size size)
    : size_(size),
      oversized_(std::max(size.width, size.height) > kLargestOrdinarySide &&
                 std::max(size.width, size.height) <=
                     jpeg::kLargestPlannedSide),
      field_(oversized_ ? Field::kPrefix : Field::kNone) {}

Status OversizedFrame::Push(ByteReader bytes, PushParser& stream) {
  for (ByteReader ahead = bytes; field_ != Field::kNone && !ahead.empty();) {
    const uint64_t offset = ahead.offset();
    if (!Follow(ahead.U8())) continue;
    zero_width_ = true;
    SLUICE_RETURN_IF_ERROR(stream.Push(bytes.Split(offset - bytes.offset())));
    SLUICE_RETURN_IF_ERROR(stream.Push({AsBytes("\x01"), offset}));
    return stream.Push(ahead);
  }
  return stream.Push(bytes);
}

bool OversizedFrame::Follow(uint8_t byte) {
  // Precision and height come before the width.
  constexpr uint32_t kBytesBeforeWidth = 3;
  switch (field_) {
    case Field::kPrefix:
      if (byte == 0xFF) field_ = Field::kMarker;
      break;
    case Field::kMarker:
      if (byte == 0xFF) break;
      in_frame_header_ = jpeg::IsFrameMarker(byte);
      field_ = byte == 0 || jpeg::StandsAlone(byte) ? Field::kPrefix
                                                    : Field::kLengthHigh;
      if (byte == jpeg::kSos) field_ = Field::kNone;
      break;
    case Field::kLengthHigh:
      bytes_left_ = uint32_t{byte} << 8;
      field_ = Field::kLengthLow;
      break;
    case Field::kLengthLow:
      bytes_left_ = in_frame_header_ ? kBytesBeforeWidth
                                     : std::max(bytes_left_ | byte, 2U) - 2;
      field_ = bytes_left_ > 0 ? Field::kPayload : Field::kPrefix;
      break;
    case Field::kPayload:
      if (--bytes_left_ > 0) break;
      field_ = in_frame_header_ ? Field::kWidthHigh : Field::kPrefix;
      break;
    case Field::kWidthHigh:
      field_ = byte == 0 ? Field::kWidthLow : Field::kNone;
      break;
    case Field::kWidthLow:
      field_ = Field::kNone;
      return byte == 0;
    case Field::kNone:
      break;
  }
  return false;
}

std::optional<Size> OversizedFrame::TrueSize(const ImageInfo& frame) const {
  if (!oversized_ || frame.multi_scan || frame.coding == Coding::kLossless) {
    return std::nullopt;
  }
  const bool fits = frame.width == size_.width && frame.height == size_.height;
  if (fits || !StandsFor(zero_width_ ? 0 : frame.width, size_.width) ||
      !StandsFor(frame.height, size_.height)) {
    return std::nullopt;
  }
  return size_;
}

}  // namespace sluice::tiff
