// Reads a JPEG file: JFIF, Exif, or a bare stream.
//
// The file is itself the codec's stream, so every byte goes to the codec, which
// reports each marker segment back. ApplicationSegments reads the metadata
// among them, and completes the ImageInfo when the codec announces the frame. A
// wanted thumbnail is held, and decoded in place of the picture.

#include "decoder/container/jfif/jfif_parser.h"

#include <cstdint>
#include <utility>

#include "decoder/container/jfif/application_segments.h"
#include "decoder/container/jfif/main_picture_check.h"
#include "decoder/container/jfif/picture_stream.h"
#include "decoder/container/jfif/thumbnail_list.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice {
namespace jfif {
namespace {

class JfifParser final : public PushParser, public PictureStream {
 public:
  explicit JfifParser(Context& context)
      : PictureStream(context),
        thumbnails_(context),
        segments_(context, thumbnails_) {}

  Task<Status> Push(ByteReader input) override {
    const Status status = co_await stream().Push(input);
    if (status.code() == Code::kStopped)
      SLUICE_CO_RETURN_IF_ERROR(co_await DecodeHeldThumbnail());
    SLUICE_CO_RETURN_IF_ERROR(status);
    main_picture_.ReadRest(input);
    segments_.ReadRest(input);
    co_return Ok();
  }

  Task<Status> DrawPreview() override { return stream().DrawPreview(); }

  Task<Status> Finish(uint64_t end_offset) override {
    SLUICE_CO_RETURN_IF_ERROR(co_await DecodeHeldThumbnail());
    SLUICE_CO_RETURN_IF_ERROR(main_picture_.Verdict());
    SLUICE_CO_RETURN_IF_ERROR(co_await stream().Finish(end_offset));
    co_return segments_.Finish(stream().end_offset().value_or(end_offset),
                               end_offset);
  }

 private:
  Status OnSegment(const Segment& segment) override {
    SLUICE_RETURN_IF_ERROR(context().Emit(segment));
    main_picture_.Read(segment);
    if (segment.kind != SegmentKind::kMarker) return Ok();
    const auto marker = static_cast<uint8_t>(segment.tag);
    if (thumbnails_.holds_wanted() && !jpeg::IsApplicationMarker(marker) &&
        marker != jpeg::kCom) {
      return Stopped();
    }
    return segments_.Read(segment);
  }

  Status Describe(ImageInfo& info) override {
    SLUICE_RETURN_IF_ERROR(thumbnails_.RefuseIfWanted());
    main_picture_.BeginPicture(info);
    SLUICE_RETURN_IF_ERROR(main_picture_.Verdict());
    return segments_.Describe(info);
  }

  // A thumbnail waits for the end of the application segments, because the
  // orientation may come after it, but not for the picture, which may be bad.
  Task<Status> DecodeHeldThumbnail() {
    return thumbnails_.DecodeHeld(segments_.orientation());
  }

  ThumbnailList thumbnails_;
  ApplicationSegments segments_;
  MainPictureCheck main_picture_;
};

}  // namespace
}  // namespace jfif

Result<Owned<PushParser>> MakeJfifParser(Context& context) {
  if (context.options().page != 0) {
    return Invalid(Code::kNoSuchPage, 0,
                   {"there is no page {}: a JPEG file has only page 0",
                    context.options().page});
  }
  SLUICE_ASSIGN_OR_RETURN(
      Owned<jfif::JfifParser> parser,
      MakeOwned<jfif::JfifParser>(context.budget(), context));
  SLUICE_RETURN_IF_ERROR(parser->Open());
  return Owned<PushParser>(std::move(parser));
}

}  // namespace sluice
