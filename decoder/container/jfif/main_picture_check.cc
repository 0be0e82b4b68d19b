#include "decoder/container/jfif/main_picture_check.h"

#include <algorithm>
#include <string_view>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {
namespace {

// The pixels of the frame header (T.81 B.2.2) that starts with the marker
// `code` and the eight bytes of `fields`. Random bytes pass for one about once
// in 2^39 places.
std::optional<uint64_t> FramePixels(uint16_t code, uint64_t fields) {
  if (code >> 8 != 0xFF) return std::nullopt;
  const uint32_t marker = code & 0xFF;
  const uint64_t length = fields >> 48;
  const uint64_t precision = fields >> 40 & 0xFF;
  const uint64_t height = fields >> 24 & 0xFFFF;
  const uint64_t width = fields >> 8 & 0xFFFF;
  const uint64_t components = fields & 0xFF;
  if (!jpeg::IsFrameMarker(marker) || jpeg::IsDifferentialFrameMarker(marker) ||
      components < 1 || components > 4 || length != 8 + 3 * components ||
      precision < 2 || precision > 16) {
    return std::nullopt;
  }
  // A height of zero is given later, and may be anything.
  return width * (height != 0 ? height : 0xFFFF);
}

}  // namespace

void MainPictureCheck::Read(const Segment& segment) {
  if (begun_) return;
  if (segment.kind == SegmentKind::kGap && segment.name == "junk")
    saw_junk_ = true;
  if (segment.kind != SegmentKind::kMarker) return;
  if (segment.tag == jpeg::kSoi) {
    ++sois_read_;
  } else if (jpeg::IsFrameMarker(segment.tag)) {
    frame_offset_ = segment.offset;
  } else if (segment.tag == jpeg::kSos) {
    scan_data_offset_ = segment.offset + segment.size;
  } else {
    Search(segment.payload);
    // The next marker completes an SOI that ends the payload.
    Search(AsBytes("\xFF"));
  }
}

void MainPictureCheck::BeginPicture(const ImageInfo& info) {
  begun_ = true;
  if (sois_read_ > 1) {
    telling_pixels_ = 0;
  } else if (saw_junk_ || unpaired_sois_ > 0) {
    telling_pixels_ = uint64_t{info.width} * info.height;
  }
  unpaired_sois_ = 0;
}

void MainPictureCheck::ReadRest(ByteReader input) {
  if (!telling_pixels_) return;
  input.TakeUpTo(scan_data_offset_ -
                 std::min(scan_data_offset_, input.offset()));
  Search(input.rest());
}

Status MainPictureCheck::Verdict() const {
  if (!telling_pixels_ || !orphan_pixels_ || *orphan_pixels_ < *telling_pixels_)
    return Ok();
  return Invalid(Code::kEmbeddedPicture, frame_offset_);
}

void MainPictureCheck::Search(Bytes bytes) {
  for (size_t at = 0; at < bytes.size(); ++at) {
    if (bytes_since_ff_ >= kWindowSize) {
      // Both patterns start with FF, and the window holds none.
      at = AsText(bytes).find('\xFF', at);
      if (at == std::string_view::npos) return;
    }
    window_front_ = static_cast<uint16_t>(uint64_t{window_front_} << 8 |
                                          window_back_ >> 56);
    window_back_ = window_back_ << 8 | bytes[at];
    bytes_since_ff_ = bytes[at] == 0xFF ? 0 : bytes_since_ff_ + 1;
    LookAtWindow();
  }
}

void MainPictureCheck::LookAtWindow() {
  if ((window_back_ & 0xFFFFFF) == 0xFFD8FF) ++unpaired_sois_;
  const std::optional<uint64_t> pixels =
      FramePixels(window_front_, window_back_);
  if (!pixels) return;
  if (unpaired_sois_ > 0) {
    --unpaired_sois_;
  } else {
    orphan_pixels_ = std::max(orphan_pixels_, pixels);
  }
}

}  // namespace sluice::jfif
