#include "rewrite/sanitize/gain_map_file.h"

#include <limits>

#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/container/jfif_segments.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/metadata/xmp_writer.h"

namespace sluice::rewrite {

uint64_t GainMapFile::BodyOffset() const {
  return jpeg::kMarkerSize + builder_->output()->metadata().size();
}

Result<uint64_t> GainMapFile::WritePart(ByteWriter& out) {
  if (phase_ == Phase::kEncoding) return EncodePart();
  if (phase_ == Phase::kHead || phase_ == Phase::kWritten) {
    out.Write(head_.bytes());
    phase_ = Phase::kPicture;
    offset_ = BodyOffset();
    return head_.size();
  }
  const Spool& source = phase_ == Phase::kPicture ? picture_ : gain_map_;
  const Bytes piece = source.From(offset_);
  out.Write(piece);
  offset_ += piece.size();
  if (offset_ == source.size()) {
    phase_ = phase_ == Phase::kPicture ? Phase::kGainMap : Phase::kWritten;
    offset_ = 0;
  }
  return piece.size();
}

Result<uint64_t> GainMapFile::EncodePart() {
  SLUICE_ASSIGN_OR_RETURN(const uint64_t steps,
                          builder_->output()->WritePart(picture_));
  SLUICE_RETURN_IF_ERROR(picture_.status());
  if (!builder_->output()->writing()) {
    SLUICE_RETURN_IF_ERROR(MakeHead());
    phase_ = Phase::kHead;
  }
  return steps;
}

Status GainMapFile::MakeHead() {
  if (picture_.size() + gain_map_.size() >
      std::numeric_limits<int32_t>::max()) {
    return Unsupported(Code::kGainMapDropped, budget_->position(),
                       {"the file is too large for the index of a gain map"});
  }
  MemoryWriter packet(*budget_);
  XmpWriter xmp(packet);
  values_->WriteXmp(xmp);
  metadata_->WritePictureXmp(static_cast<uint32_t>(gain_map_.size()), xmp);
  xmp.Finish();
  MemoryWriter iso(*budget_);
  metadata_->WritePictureIso(iso);
  MemoryWriter note(*budget_);
  metadata_->WriteMakerNote(note);
  for (const MemoryWriter* part : {&packet, &iso, &note})
    SLUICE_RETURN_IF_ERROR(part->status());

  Annotations annotations = values_->annotations();
  annotations.maker_note = note.bytes();
  annotations.xmp = packet.bytes();
  annotations.gain_map = iso.bytes();
  WriteMarker(jpeg::kSoi, head_);
  WriteSanitizedSegments(builder_->written(), builder_->profile().written(),
                         annotations, head_);
  WriteMpfSegment(head_.size(), picture_.size() - BodyOffset(),
                  gain_map_.size(), head_);
  return head_.status();
}

}  // namespace sluice::rewrite
