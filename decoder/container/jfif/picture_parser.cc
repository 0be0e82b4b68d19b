#include "decoder/container/jfif/picture_parser.h"

#include <optional>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {

Task<Status> PictureParser::Push(ByteReader input) {
  if (phase_ == Phase::kUnstarted) {
    phase_ = Phase::kReading;
    page_.offset = input.offset();
  }
  const Status status = co_await stream().Push(input);
  if (status.code() == Code::kStopped)
    SLUICE_CO_RETURN_IF_ERROR(co_await DecodeHeldThumbnail());
  SLUICE_CO_RETURN_IF_ERROR(status);
  main_picture_.ReadRest(input);
  co_return main_picture_.in_doubt() ? Ok() : ReportEnd();
}

Task<Status> PictureParser::Finish(uint64_t end_offset) {
  SLUICE_CO_RETURN_IF_ERROR(co_await DecodeHeldThumbnail());
  SLUICE_CO_RETURN_IF_ERROR(main_picture_.Verdict());
  SLUICE_CO_RETURN_IF_ERROR(co_await stream().Finish(end_offset));
  // A sink that has paused at the last rows needs no event held for it.
  co_await pacer().Checkpoint();
  co_return ReportEnd();
}

Status PictureParser::OnSegment(const Segment& segment) {
  if (segment.kind == SegmentKind::kTrailer) return Ok();
  SLUICE_RETURN_IF_ERROR(context().Emit(segment));
  main_picture_.Read(segment);
  if (segment.kind != SegmentKind::kMarker) return Ok();
  const auto marker = static_cast<uint8_t>(segment.tag);
  // The codec stops here, and Push goes on to the thumbnail.
  if (thumbnails_.holds_wanted() && !jpeg::IsApplicationMarker(marker) &&
      marker != jpeg::kCom) {
    return Stopped();
  }
  return segments_.Read(segment);
}

Status PictureParser::Describe(ImageInfo& info) {
  SLUICE_RETURN_IF_ERROR(thumbnails_.RefuseIfWanted());
  page_.width = info.width;
  page_.height = info.height;
  main_picture_.BeginPicture(info);
  SLUICE_RETURN_IF_ERROR(main_picture_.Verdict());
  return segments_.Describe(info);
}

// A thumbnail waits for the end of the application segments, because the
// orientation may come after it, but not for the picture, which may be bad.
Task<Status> PictureParser::DecodeHeldThumbnail() {
  return thumbnails_.DecodeHeld(segments_.orientation());
}

// Does nothing before the stream's end, or a second time.
Status PictureParser::ReportEnd() {
  const std::optional<uint64_t> end_offset = stream().end_offset();
  if (!end_offset || ended()) return Ok();
  phase_ = Phase::kEnded;
  return context().EndPicture(page_.index, page_.offset, *end_offset);
}

}  // namespace sluice::jfif
