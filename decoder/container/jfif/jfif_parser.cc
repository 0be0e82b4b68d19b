// Most callers want page 0 alone. Its decoder then gets the file directly, and
// PageList takes over where the picture ends, so that no byte is read twice.
// PagePlayer serves every other request.

#include "decoder/container/jfif/jfif_parser.h"

#include <cstdint>
#include <utility>

#include "decoder/container/jfif/page_list.h"
#include "decoder/container/jfif/page_player.h"
#include "decoder/container/jfif/picture_parser.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice {
namespace jfif {
namespace {

class FirstPageParser final : public PictureParser {
 public:
  explicit FirstPageParser(Context& context)
      : PictureParser(context, 0), pages_(context) {}

  Task<Status> Push(ByteReader input) override {
    SLUICE_CO_RETURN_IF_ERROR(co_await PictureParser::Push(input));
    if (!stream().ended()) co_return Ok();
    if (pages_.count() == 0) {
      const StreamTraits traits = stream().traits();
      input.Skip(traits.read_end - input.offset());
      pages_.TakeOver(page(), traits.read_end, traits.last_marker);
    }
    while (!input.empty()) {
      SLUICE_CO_RETURN_IF_ERROR(pages_.Read(pages_.Take(input)));
      co_await pacer().Checkpoint();
    }
    co_return Ok();
  }

  Task<Status> Finish(uint64_t end_offset) override {
    SLUICE_CO_RETURN_IF_ERROR(co_await PictureParser::Finish(end_offset));
    co_return ReportRest(end_offset);
  }

 private:
  Status OnSegment(const Segment& segment) override {
    if (segment.kind == SegmentKind::kTrailer) return context().Emit(segment);
    SLUICE_RETURN_IF_ERROR(PictureParser::OnSegment(segment));
    if (segment.tag != jpeg::kApp1 && segment.tag != jpeg::kApp2) return Ok();
    return pages_.ReadFirstSegment(
        {segment.payload, segment.offset + jpeg::kSegmentHeaderSize});
  }

  Status ReportRest(uint64_t file_end) {
    const uint64_t picture_end = stream().end_offset().value_or(file_end);
    SLUICE_RETURN_IF_ERROR(pages_.Finish());
    SLUICE_RETURN_IF_ERROR(
        segments().mpf().CheckPlaces(context(), picture_end, file_end));
    // Editors drop the second image and leave what announces it.
    if (picture_end == file_end) return Ok();
    SLUICE_RETURN_IF_ERROR(pages_.ReportGainMap());
    return want() == Want::kMetadata ? Ok() : pages_.NoteOtherPictures();
  }

  PageList pages_;
};

}  // namespace
}  // namespace jfif

Result<Owned<PushParser>> MakeJfifParser(Context& context) {
  if (context.options().page != 0 || context.options().all_pages)
    return MakeOwned<jfif::PagePlayer, PushParser>(context.budget(), context);
  SLUICE_ASSIGN_OR_RETURN(
      Owned<jfif::FirstPageParser> parser,
      MakeOwned<jfif::FirstPageParser>(context.budget(), context));
  SLUICE_RETURN_IF_ERROR(parser->Open());
  return Owned<PushParser>(std::move(parser));
}

}  // namespace sluice
