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
  PictureBody(Context& context, Directory& directory, Owned<Payload> payload,
              uint64_t offset)
      : context_(context),
        directory_(directory),
        payload_(std::move(payload)),
        offset_(offset) {}

  Pacer& pacer() { return payload_->pacer(); }

  Task<Status> Push(ByteReader input) override {
    IndirectStore& store = directory_.store();
    while (!input.empty()) {
      const ByteReader turn = input.Split(
          std::min<uint64_t>(input.size(), store.TurnSize(input.offset())));
      SLUICE_CO_RETURN_IF_ERROR(co_await payload_->codec().Push(turn));
      const std::optional<uint64_t> end = payload_->codec().end_offset();
      if (end) SLUICE_CO_RETURN_IF_ERROR(ReportEnd(*end));
      SLUICE_CO_RETURN_IF_ERROR(store.Push(turn, end.has_value()));
    }
    co_return Ok();
  }

  Task<Status> Finish(uint64_t end_offset) override {
    SLUICE_CO_RETURN_IF_ERROR(co_await payload_->Finish(end_offset));
    const uint64_t data_end =
        payload_->codec().end_offset().value_or(end_offset);
    co_await pacer().Checkpoint();
    SLUICE_CO_RETURN_IF_ERROR(ReportEnd(data_end));
    co_return co_await directory_.Finish(data_end, end_offset,
                                         payload_->reports_restarts());
  }

  Task<Status> DrawPreview() override {
    return payload_->codec().DrawPreview();
  }

 private:
  Status ReportEnd(uint64_t end_offset) {
    if (std::exchange(ended_, true)) return Ok();
    return context_.EndPicture(0, offset_, end_offset);
  }

  Context& context_;
  Directory& directory_;
  Owned<Payload> payload_;
  uint64_t offset_;
  bool ended_ = false;
};

// Ends the decode after a thumbnail whose input ended at `input_end`.
Status EndThumbnail(Context& context, Payload& payload, uint64_t offset,
                    uint64_t input_end) {
  SLUICE_RETURN_IF_ERROR(context.EndPicture(
      0, offset, payload.codec().end_offset().value_or(input_end)));
  return Stopped();
}

Status MisplacedThumbnail(const PayloadPlan& plan, const char* text) {
  return Invalid(Code::kSpiffIndirectOffset, plan.picture.offset,
                 {text, plan.offset});
}

// Skips to a thumbnail, and stops after it.
class ThumbnailBody final : public PushParser {
 public:
  ThumbnailBody(Context& context, const PayloadPlan& plan)
      : context_(context), plan_(plan) {}

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Push(ByteReader input) override {
    if (payload_ == nullptr) {
      input.TakeUpTo(plan_.offset - input.offset());
      if (input.empty()) co_return Ok();
      SLUICE_CO_ASSIGN_OR_RETURN(payload_,
                                 co_await Payload::Open(context_, plan_));
    }
    SLUICE_CO_RETURN_IF_ERROR(co_await payload_->codec().Push(input));
    const std::optional<uint64_t> end = payload_->codec().end_offset();
    if (!end) co_return Ok();
    co_return co_await Finish(*end);
  }

  Task<Status> Finish(uint64_t end_offset) override {
    if (payload_ == nullptr) {
      co_return MisplacedThumbnail(
          plan_, "the file ends before the thumbnail, said to be at byte {}");
    }
    SLUICE_CO_RETURN_IF_ERROR(co_await payload_->Finish(end_offset));
    co_return EndThumbnail(context_, *payload_, plan_.offset, end_offset);
  }

  Task<Status> DrawPreview() override {
    if (payload_ == nullptr) return Ok();
    return payload_->codec().DrawPreview();
  }

 private:
  Context& context_;
  PayloadPlan plan_;
  Owned<Payload> payload_;
};

Task<Result<Owned<PushParser>>> OpenThumbnailBody(Context& context,
                                                  const Directory& directory,
                                                  uint64_t offset) {
  const std::optional<WantedThumbnail>& wanted = directory.wanted_thumbnail();
  if (!wanted) {
    co_return Invalid(
        Code::kNoSuchThumbnail, offset,
        {"there is no thumbnail {}: the file has {}",
         *context.options().thumbnail, directory.thumbnail_count()});
  }
  PayloadPlan plan = {wanted->picture, wanted->offset};
  plan.picture.orientation = directory.picture().orientation;
  if (wanted->direct) {
    const Bytes data = wanted->direct_data.span();
    SLUICE_CO_ASSIGN_OR_RETURN(const Owned<Payload> payload,
                               co_await Payload::Open(context, plan));
    SLUICE_CO_RETURN_IF_ERROR(
        co_await payload->codec().Push({data, plan.offset}));
    SLUICE_CO_RETURN_IF_ERROR(
        co_await payload->Finish(plan.offset + data.size()));
    co_return EndThumbnail(context, *payload, plan.offset,
                           plan.offset + data.size());
  }
  if (plan.offset < offset) {
    co_return MisplacedThumbnail(
        plan,
        "the thumbnail is said to be at byte {}, before the directory ends");
  }
  co_return MakeOwned<ThumbnailBody, PushParser>(context.budget(), context,
                                                 plan);
}

}  // namespace

Task<Result<Owned<PushParser>>> OpenBody(Context& context, Directory& directory,
                                         uint64_t offset, DataStart start) {
  if (context.options().thumbnail)
    co_return co_await OpenThumbnailBody(context, directory, offset);
  SLUICE_CO_RETURN_IF_ERROR(directory.ApplyDefaults());
  directory.store().Start(offset);
  SLUICE_CO_ASSIGN_OR_RETURN(
      Owned<Payload> payload,
      co_await Payload::Open(context, {directory.picture(), offset, &directory,
                                       start != DataStart::kAfterEndEntry}));
  if (start == DataStart::kAtOtherMarker) {
    constexpr std::array<uint8_t, 2> kSoiMarker = {0xFF, jpeg::kSoi};
    SLUICE_CO_RETURN_IF_ERROR(co_await payload->codec().Push({kSoiMarker, 0}));
  }
  co_return MakeOwned<PictureBody, PushParser>(
      context.budget(), context, directory, std::move(payload), offset);
}

}  // namespace sluice::spiff
