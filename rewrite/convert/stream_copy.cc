#include "rewrite/convert/stream_copy.h"

#include <algorithm>
#include <array>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/tiff_tags.h"
#include "rewrite/convert/stream_check.h"
#include "rewrite/jpeg/syntax.h"

namespace sluice::rewrite {
namespace {

bool Has(const Segment& entry, tiff::Tag tag) {
  return entry.tag == static_cast<uint32_t>(tag);
}

// Whether the fault may lie in bytes that would be copied. The second hundred
// of codes is that of T.81, and the fourth that of TIFF.
bool ConcernsStream(const Warning& warning) {
  // Either the copy is rid of these, or CheckStream finds them again.
  constexpr std::array kHarmless = {Code::kMissingEoi, Code::kComponentOrder,
                                    Code::kTiffSampling,
                                    Code::kTiffForbiddenMarker};
  const int hundred = static_cast<int>(warning.code()) / 100;
  return warning.severity() == Severity::kDamage ||
         (warning.severity() == Severity::kDeviation &&
          std::ranges::count(kHarmless, warning.code()) == 0 &&
          (hundred == 1 || hundred == 3));
}

}  // namespace

Status StreamCopy::Read(const Segment& segment) {
  if (segment.kind == SegmentKind::kEntry) return ReadEntry(segment);
  const uint32_t marker =
      segment.kind == SegmentKind::kMarker ? segment.tag : 0;
  if (marker == jpeg::kEoi && in_picture_ == 0) ForgetSettings();
  if (segment.kind != SegmentKind::kCodedData && !IsCodingMarker(marker)) {
    has_other_segments_ = has_other_segments_ || marker != 0;
    return Ok();
  }

  has_dnl_ = has_dnl_ || marker == jpeg::kDnl;
  return pieces_.PushBack(*budget_, {segment.offset, segment.size, marker});
}

Status StreamCopy::ReadEntry(const Segment& entry) {
  has_tiles_ = has_tiles_ || Has(entry, tiff::Tag::kTileWidth);
  return Has(entry, tiff::Tag::kJpegTables) ? ReadTables({entry.payload, 0})
                                            : Ok();
}

// Nothing but DQT and DHT outlasts the stream. One with faults is never copied.
Status StreamCopy::ReadTables(ByteReader stream) {
  while (!stream.empty()) {
    const uint8_t marker = stream.U8();
    if (marker == jpeg::kEoi) break;
    if (marker == 0xFF || marker == jpeg::kSoi) continue;
    const Bytes payload = stream.Take(std::max<size_t>(stream.U16(), 2) - 2);
    if (marker != jpeg::kDqt && marker != jpeg::kDht) continue;
    BeginSegment(marker, payload.size(), jpeg_tables_);
    jpeg_tables_.Write(payload);
  }
  return jpeg_tables_.status();
}

// What came so far was a stream of tables only, whose DRI and DAC do not
// outlast it (T.81 B.5).
void StreamCopy::ForgetSettings() {
  for (; examined_ < pieces_.size(); ++examined_) {
    Piece& piece = pieces_[examined_];
    if (piece.marker == jpeg::kDri || piece.marker == jpeg::kDac)
      piece.size = 0;
  }
}

void StreamCopy::Read(const Warning& warning) {
  has_faults_ = has_faults_ || ConcernsStream(warning);
}

Status StreamCopy::Write(const Spool& input, Container target,
                         CodedImage& picture) const {
  if (has_faults_) {
    return Refuse("this kind of stream is copied, and must have no faults");
  }
  SLUICE_RETURN_IF_ERROR(picture.info.container == Container::kTiff
                             ? WriteStrip(input, picture.data)
                             : WriteStream(input, target, picture));
  // Other strips may be empty, and one of Compression 6 may have no header.
  SLUICE_ASSIGN_OR_RETURN(const bool whole, CheckStream(*budget_, picture));
  return whole ? Ok() : Refuse("the coded data is not one whole JPEG stream");
}

Status StreamCopy::WriteStream(const Spool& input, Container target,
                               CodedImage& picture) const {
  Spool& out = picture.data;
  const bool needs_dac = picture.info.arithmetic || picture.info.hierarchical;
  if (has_dnl_ && target == Container::kTiff) {
    return Refuse("TIFF cannot hold a stream that has a DNL segment");
  }
  for (size_t i = 0; i < pieces_.size(); ++i) {
    const Piece& piece = pieces_[i];
    // Without an EOI, what follows the last scan may be another picture's.
    if (i >= in_picture_ && piece.marker != jpeg::kDnl) continue;
    if (piece.marker == jpeg::kDac && !needs_dac) continue;
    input.CopyRange(piece.offset, piece.size, out);
  }
  return out.status();
}

Status StreamCopy::WriteStrip(const Spool& input, Spool& out) const {
  constexpr uint64_t kSoiAndEoi = 2 * jpeg::kMarkerSize;
  if (pieces_.size() != 1 || pieces_[0].size <= kSoiAndEoi || has_tiles_) {
    return Refuse("lossless and 12-bit strips or tiles cannot be joined");
  }
  if (has_other_segments_) {
    return Refuse(
        "the strip would be copied, but has an application segment "
        "or a comment");
  }
  out.Write(jpeg_tables_.bytes());
  input.CopyRange(pieces_[0].offset + jpeg::kMarkerSize,
                  pieces_[0].size - kSoiAndEoi, out);
  return out.status();
}

Status StreamCopy::Refuse(const char* reason) const {
  return Unsupported(Code::kCannotConvert, budget_->position(), {reason});
}

}  // namespace sluice::rewrite
