// The body is either the picture or, if Options names one, a thumbnail.
//
// Where the image data ends is known only once the codec has got there. So each
// piece of input goes both to the codec, which ignores what follows its end,
// and to the IndirectStore, which keeps what entries point to. The entries are
// checked against both when the file ends.

#include "decoder/container/spiff/body.h"

#include <algorithm>
#include <array>
#include <utility>

#include "decoder/container/spiff/payload.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::spiff {
namespace {

// The image data, and the indirect data after it.
class PictureBody final : public PushParser {
 public:
  PictureBody(Directory& directory, Owned<Payload> payload)
      : directory_(directory), payload_(std::move(payload)) {}

  Status Push(ByteReader input) override {
    IndirectStore& store = directory_.store();
    while (!input.empty()) {
      const ByteReader turn = input.Split(
          std::min<uint64_t>(input.size(), store.TurnSize(input.offset())));
      SLUICE_RETURN_IF_ERROR(payload_->codec().Push(turn));
      SLUICE_RETURN_IF_ERROR(
          store.Push(turn, payload_->codec().end_offset().has_value()));
    }
    return Ok();
  }

  Status Finish(uint64_t end_offset) override {
    SLUICE_RETURN_IF_ERROR(payload_->Finish(end_offset));
    return directory_.Finish(
        payload_->codec().end_offset().value_or(end_offset), end_offset,
        payload_->reports_restarts());
  }

  Status DrawPreview() override { return payload_->codec().DrawPreview(); }

 private:
  Directory& directory_;
  Owned<Payload> payload_;
};

Status MisplacedThumbnail(const PayloadPlan& plan, const char* text) {
  return Invalid(Code::kSpiffIndirectOffset, plan.picture.offset,
                 {text, plan.offset});
}

// Skips to a thumbnail, and stops after it.
class ThumbnailBody final : public PushParser {
 public:
  ThumbnailBody(Context& context, const PayloadPlan& plan)
      : context_(context), plan_(plan) {}

  Status Push(ByteReader input) override {
    if (payload_ == nullptr) {
      input.TakeUpTo(plan_.offset - input.offset());
      if (input.empty()) return Ok();
      SLUICE_ASSIGN_OR_RETURN(payload_, Payload::Open(context_, plan_));
    }
    SLUICE_RETURN_IF_ERROR(payload_->codec().Push(input));
    const std::optional<uint64_t> end = payload_->codec().end_offset();
    return end ? Finish(*end) : Ok();
  }

  Status Finish(uint64_t end_offset) override {
    if (payload_ == nullptr) {
      return MisplacedThumbnail(
          plan_, "the file ends before the thumbnail, said to be at byte {}");
    }
    SLUICE_RETURN_IF_ERROR(payload_->Finish(end_offset));
    return Stopped();
  }

  Status DrawPreview() override {
    return payload_ == nullptr ? Ok() : payload_->codec().DrawPreview();
  }

 private:
  Context& context_;
  PayloadPlan plan_;
  Owned<Payload> payload_;
};

Result<Owned<PushParser>> OpenThumbnailBody(Context& context,
                                            const Directory& directory,
                                            uint64_t offset) {
  const std::optional<WantedThumbnail>& wanted = directory.wanted_thumbnail();
  if (!wanted) {
    return Invalid(Code::kNoSuchThumbnail, offset,
                   {"there is no thumbnail {}: the file has {}",
                    *context.options().thumbnail, directory.thumbnail_count()});
  }
  PayloadPlan plan = {wanted->picture, wanted->offset};
  plan.picture.orientation = directory.picture().orientation;
  if (wanted->direct) {
    const Bytes data = wanted->direct_data.span();
    SLUICE_ASSIGN_OR_RETURN(const Owned<Payload> payload,
                            Payload::Open(context, plan));
    SLUICE_RETURN_IF_ERROR(payload->codec().Push({data, plan.offset}));
    SLUICE_RETURN_IF_ERROR(payload->Finish(plan.offset + data.size()));
    return Stopped();
  }
  if (plan.offset < offset) {
    return MisplacedThumbnail(
        plan,
        "the thumbnail is said to be at byte {}, before the directory ends");
  }
  return MakeOwned<ThumbnailBody, PushParser>(context.budget(), context, plan);
}

}  // namespace

Result<Owned<PushParser>> OpenBody(Context& context, Directory& directory,
                                   uint64_t offset, DataStart start) {
  if (context.options().thumbnail)
    return OpenThumbnailBody(context, directory, offset);
  SLUICE_RETURN_IF_ERROR(directory.ApplyDefaults());
  directory.store().Start(offset);
  SLUICE_ASSIGN_OR_RETURN(
      Owned<Payload> payload,
      Payload::Open(context, {directory.picture(), offset, &directory,
                              start != DataStart::kAfterEndEntry}));
  if (start == DataStart::kAtOtherMarker) {
    constexpr std::array<uint8_t, 2> kSoiMarker = {0xFF, jpeg::kSoi};
    SLUICE_RETURN_IF_ERROR(payload->codec().Push({kSoiMarker, 0}));
  }
  return MakeOwned<PictureBody, PushParser>(context.budget(), directory,
                                            std::move(payload));
}

}  // namespace sluice::spiff
