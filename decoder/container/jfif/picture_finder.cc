#include "decoder/container/jfif/picture_finder.h"

#include <algorithm>
#include <string_view>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {
namespace {

constexpr uint64_t kSoiBytes = 0xFFD8;
constexpr uint64_t kEoiBytes = 0xFFD9;
constexpr uint64_t kSoiAndFf = 0xFFD8FF;
constexpr size_t kWindowBytes = 8;
// A video is recognized if its first box starts this soon after the picture.
constexpr uint64_t kVideoSearchSize = 4096;

bool IsPadding(uint64_t byte) {
  return byte == 0 || byte == 0xFF || byte == ' ' || byte == '\t' ||
         byte == '\r' || byte == '\n';
}

bool MayHoldPicture(uint8_t marker) {
  return jpeg::IsApplicationMarker(marker) || marker == jpeg::kCom;
}

bool IsLetter(uint64_t byte) {
  return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

}  // namespace

PictureFinder::Sighting PictureFinder::Advance(ByteReader& input) {
  if (state_ == State::kSkippedPayload) {
    remaining_ -= input.TakeUpTo(remaining_).size();
    if (remaining_ == 0) state_ = after_payload_;
    return Sighting::kNothing;
  }
  Sighting sighting = Sighting::kNothing;
  while (sighting == Sighting::kNothing && state_ != State::kSkippedPayload) {
    SkipDullBytes(input);
    if (input.empty()) break;
    window_ = window_ << 8 | input.U8();
    offset_ = input.offset();
    sighting = Look();
  }
  return sighting;
}

void PictureFinder::TakeOver(uint64_t offset, uint8_t marker) {
  head_size_ = jpeg::kMarkerSize;
  offset_ = offset;
  window_ = 0xFF00U | marker;
  state_ = State::kScans;
  if (marker == jpeg::kEoi) End();
}

// In scans and in junk, all that matters lies within a window's length of an
// FF. So the result is the same whether or not the rest is skipped.
void PictureFinder::SkipDullBytes(ByteReader& input) {
  if (state_ == State::kGap) {
    if (gap_ == Gap::kVideo && (listed_offsets_.empty() ||
                                listed_offsets_.back() + 3 < input.offset())) {
      input.Skip(input.size());
    }
    if (gap_ == Gap::kPadding ||
        input.offset() - gap_offset_ < kVideoSearchSize) {
      return;
    }
  } else if (state_ != State::kScans) {
    return;
  }
  // The window holds an FF exactly if its complement holds a zero byte.
  constexpr uint64_t kOnes = 0x0101010101010101;
  if (((~window_ - kOnes) & window_ & (kOnes << 7)) != 0) return;
  const size_t dull = std::min(AsText(input.rest()).find('\xFF'), input.size());
  if (dull < kWindowBytes) return;
  input.Skip(dull - kWindowBytes);
  window_ = input.Unsigned(kWindowBytes);
}

PictureFinder::Sighting PictureFinder::Look() {
  if (state_ == State::kGap) return LookInGap();
  if (state_ == State::kScans) return LookInScans();
  // A frame may be cut in its header. Quantizers can spell SOI and a marker,
  // but not the zero that comes next in a short segment's length.
  const auto marker = static_cast<uint8_t>(Recent(1, 1));
  if (Recent(3, 2) == kSoiAndFf && marker >= jpeg::kSof0 && Recent(1) == 0) {
    Start(5);
    marker_ = marker;
    remaining_ = 1;
    state_ = State::kLength;
    return Sighting::kStart;
  }
  return state_ == State::kMarker ? LookForMarker() : LookInSegment();
}

PictureFinder::Sighting PictureFinder::LookInGap() {
  if (Recent(3) == kSoiAndFf && soi_in_place_) return Start(3);
  const bool motion_jpeg = file_kind_ == FileKind::kMotionJpeg;
  if (Recent(2) == kSoiBytes) {
    // The file's own SOI needs no marker after it.
    if (head_size_ == 0 && gap_ == Gap::kPadding) return Start(2);
    // After a damaged header, the gap may be the rest of that picture.
    soi_in_place_ =
        IsListed(offset_ - 2) ||
        (gap_ != Gap::kVideo && (gap_ == Gap::kPadding || LineEndedBefore(2) ||
                                 (motion_jpeg && !header_has_junk_)));
  }
  if (gap_ == Gap::kVideo) return Sighting::kNothing;
  if (!IsPadding(Recent(1))) gap_ = Gap::kJunk;
  // Damage can put a false EOI before a picture's true one.
  if (Recent(2) == kEoiBytes) gap_ = Gap::kPadding;
  // A box starts with its size, in four bytes, and its type.
  constexpr uint64_t kFtyp = 0x66747970;
  constexpr uint64_t kMdat = 0x6D646174;
  if (!motion_jpeg && offset_ - gap_offset_ <= kVideoSearchSize &&
      (Recent(4) == kFtyp || Recent(4) == kMdat) && Recent(1, 7) < ' ') {
    gap_ = Gap::kVideo;
  }
  return Sighting::kNothing;
}

PictureFinder::Sighting PictureFinder::LookForMarker() {
  const auto marker = static_cast<uint8_t>(window_);
  if (marker == 0xFF) return Sighting::kNothing;
  if (Recent(1, 1) != 0xFF || marker < jpeg::kSof0) {
    header_has_junk_ = true;
  } else if (marker == jpeg::kSoi) {
    // After an application segment or junk, this may be a thumbnail's.
    const bool after_table = !header_has_junk_ && !MayHoldPicture(marker_) &&
                             !jpeg::StandsAlone(marker_);
    if (after_table || LineEndedBefore(2)) return Start(2);
    header_has_junk_ = header_has_junk_ || marker_ != jpeg::kEoi;
    window_ = 0;
  } else if (marker == jpeg::kEoi) {
    // A stream of tables only belongs to the picture that follows it.
    if (header_has_junk_ || has_frame_) return End();
    marker_ = marker;
  } else if (marker == jpeg::kSos) {
    state_ = State::kScans;
  } else if (!jpeg::StandsAlone(marker)) {
    marker_ = marker;
    remaining_ = 2;
    state_ = State::kLength;
  }
  return Sighting::kNothing;
}

PictureFinder::Sighting PictureFinder::LookInSegment() {
  --remaining_;
  if (state_ == State::kLength)
    return remaining_ == 0 ? BeginPayload(Recent(2)) : Sighting::kNothing;
  if (remaining_ == 0) state_ = State::kMarker;
  // A frame header starts with the precision, the height and the width.
  if (has_frame_ || offset_ != payload_offset_ + 5 ||
      !(jpeg::IsFrameMarker(marker_) || marker_ == jpeg::kDhp)) {
    return Sighting::kNothing;
  }
  has_frame_ = true;
  frame_size_ = {static_cast<uint32_t>(Recent(2)),
                 static_cast<uint32_t>(Recent(2, 2))};
  return Sighting::kFrameHeader;
}

PictureFinder::Sighting PictureFinder::BeginPayload(uint64_t length) {
  constexpr uint64_t kLongestPlainApp0 = 32;
  payload_offset_ = offset_;
  if (length <= 2) {
    state_ = State::kMarker;
  } else if (!MayHoldPicture(marker_) ||
             (marker_ == jpeg::kApp0 && length <= kLongestPlainApp0)) {
    remaining_ = length - 2;
    state_ = State::kWatchedPayload;
  } else {
    SkipPayload(length - 2, State::kMarker);
    if (marker_ == jpeg::kApp1 || marker_ == jpeg::kApp2)
      return Sighting::kMetadata;
  }
  return Sighting::kNothing;
}

// Damage makes false markers, whose lengths would swallow the next frames. So a
// segment among the scans is skipped only if it looks real, and could hold EOI.
PictureFinder::Sighting PictureFinder::LookInScans() {
  if (Recent(2) == kEoiBytes) return End();
  if (Recent(3) == kSoiAndFf && (file_kind_ != FileKind::kPhoto ||
                                 LineEndedBefore(3) || IsListed(offset_ - 3))) {
    return Start(3);
  }
  // The window may end with a marker, a length and three bytes of payload.
  constexpr uint64_t kLengthRead = 5;
  if (Recent(1, 6) != 0xFF) return Sighting::kNothing;
  const auto marker = static_cast<uint8_t>(Recent(1, 5));
  const uint64_t length = Recent(2, 3);
  const bool has_identifier = jpeg::IsApplicationMarker(marker) &&
                              IsLetter(Recent(1, 2)) &&
                              IsLetter(Recent(1, 1)) && IsLetter(Recent(1));
  constexpr uint64_t kTableSize = 65;
  const bool has_quantizers = marker == jpeg::kDqt &&
                              length % kTableSize == 2 &&
                              length / kTableSize <= 4;
  if ((has_identifier || has_quantizers) && length > kLengthRead)
    SkipPayload(length - kLengthRead, State::kScans);
  return Sighting::kNothing;
}

void PictureFinder::SkipPayload(uint64_t size, State next) {
  remaining_ = size;
  after_payload_ = next;
  state_ = State::kSkippedPayload;
  window_ = 0;
}

PictureFinder::Sighting PictureFinder::Start(size_t head_size) {
  head_size_ = head_size;
  for (size_t i = 0; i < head_size; ++i)
    head_[i] = static_cast<uint8_t>(Recent(1, head_size - 1 - i));
  start_offset_ = offset_ - head_size;
  // This SOI must not be sighted a second time.
  window_ = Recent(1);
  marker_ = jpeg::kSoi;
  header_has_junk_ = has_frame_ = false;
  state_ = State::kMarker;
  return Sighting::kStart;
}

PictureFinder::Sighting PictureFinder::End() {
  state_ = State::kGap;
  gap_ = Gap::kPadding;
  gap_offset_ = offset_;
  return Sighting::kEnd;
}

bool PictureFinder::LineEndedBefore(size_t back) const {
  return Recent(2, back) == 0x0D0A || Recent(2, back) == 0x0A0A;
}

bool PictureFinder::IsListed(uint64_t offset) const {
  return std::ranges::binary_search(listed_offsets_, offset);
}

}  // namespace sluice::jfif
