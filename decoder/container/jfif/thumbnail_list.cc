#include "decoder/container/jfif/thumbnail_list.h"

#include "decoder/container/jfif/stream_outline.h"
#include "decoder/container/jfif/thumbnail_decoder.h"

namespace sluice::jfif {
namespace {

ThumbnailInfo Summarize(const Thumbnail& thumbnail) {
  ThumbnailInfo info = {
      .coding = thumbnail.kind == Thumbnail::Kind::kRgb     ? "rgb"
                : thumbnail.kind == Thumbnail::Kind::kYCbCr ? "ycbcr"
                                                            : "palette",
      .width = thumbnail.width,
      .height = thumbnail.height,
      .offset = thumbnail.data.offset(),
      .data = thumbnail.data.rest()};
  if (thumbnail.kind == Thumbnail::Kind::kJpeg) {
    const StreamOutline outline =
        OutlineStream(thumbnail.data).value_or(StreamOutline{});
    info.coding = "jpeg";
    info.width = outline.width;
    info.height = outline.height;
  }
  return info;
}

}  // namespace

Status ThumbnailList::Add(std::string_view source, const Thumbnail& thumbnail) {
  ThumbnailInfo info = Summarize(thumbnail);
  info.index = count_++;
  info.source = source;
  SLUICE_RETURN_IF_ERROR(context_.Emit(info));
  if (context_.options().thumbnail != info.index) return Ok();
  SLUICE_RETURN_IF_ERROR(
      held_bytes_.AllocateUninitialized(context_.budget(), info.data.size()));
  CopyTo(info.data, held_bytes_.span());
  held_ = thumbnail;
  held_->data = {held_bytes_.span(), info.offset};
  return Ok();
}

Task<Status> ThumbnailList::DecodeHeld(Orientation orientation) {
  if (!held_) co_return Ok();
  SLUICE_CO_RETURN_IF_ERROR(
      co_await DecodeThumbnail(context_, *held_, orientation));
  const ByteReader& data = held_->data;
  SLUICE_CO_RETURN_IF_ERROR(context_.EndPicture(
      context_.options().page, data.offset(), data.offset() + data.size()));
  co_return Stopped();
}

Status ThumbnailList::RefuseIfWanted() const {
  const std::optional<uint32_t> wanted = context_.options().thumbnail;
  if (!wanted) return Ok();
  return Invalid(
      Code::kNoSuchThumbnail, context_.budget().position(),
      {"there is no thumbnail {}: the file has {}", *wanted, count_});
}

}  // namespace sluice::jfif
