#include "decoder/container/jfif/page_player.h"

#include <algorithm>
#include <optional>

namespace sluice::jfif {
namespace {

// This pays for setting up a codec, which a few bytes can cause.
constexpr uint64_t kWorkPerPage = 4000;

// Whether the next frame may be sound although this one has failed.
bool IsFaultOfFrame(const Status& failure) {
  return failure.kind() == StatusKind::kInvalid ||
         failure.kind() == StatusKind::kUnsupported ||
         failure.kind() == StatusKind::kLimit;
}

}  // namespace

Task<Status> PagePlayer::Push(ByteReader input) {
  while (!input.empty()) {
    const uint64_t limit = InputLimitOffset();
    if (input.offset() >= limit) {
      SLUICE_CO_RETURN_IF_ERROR(RefuseInput(input.offset()));
      continue;
    }
    ByteReader allowed = input.Slice(
        0, std::min<uint64_t>(input.size(), limit - input.offset()));
    const PageList::Piece piece = pages_.Take(allowed);
    input.Skip(piece.bytes.size());
    if (picture_) {
      const Status status = co_await picture_->Push(piece.bytes);
      // Unlike the end of the piece, the fault's place is the same for every
      // way of splitting the input.
      SLUICE_CO_RETURN_IF_ERROR(Conclude(status, status.offset()));
    }
    const bool starts = piece.sighting == PictureFinder::Sighting::kStart;
    if (starts) {
      SLUICE_CO_RETURN_IF_ERROR(co_await FinishPicture(
          input.offset(), pages_.finder().head().offset()));
    }
    SLUICE_CO_RETURN_IF_ERROR(pages_.Read(piece));
    if (starts) SLUICE_CO_RETURN_IF_ERROR(co_await BeginPicture());
    co_await pacer().Checkpoint();
  }
  co_return Ok();
}

Task<Status> PagePlayer::Finish(uint64_t end_offset) {
  SLUICE_CO_RETURN_IF_ERROR(co_await FinishPicture(end_offset, end_offset));
  SLUICE_CO_RETURN_IF_ERROR(pages_.Finish());
  const uint32_t wanted = context_.options().page;
  if (pages_.count() == 0) co_return Invalid(Code::kUnknownFormat, 0);
  if (pages_.count() <= wanted) {
    co_return Invalid(
        Code::kNoSuchPage, end_offset,
        {"there is no page {}: the file has {}", wanted, pages_.count()});
  }
  if (!any_decoded_) co_return first_failure_;
  co_return wanted == 0 && pages_.count() > 1 ? pages_.ReportGainMap() : Ok();
}

Task<Status> PagePlayer::DrawPreview() {
  if (!picture_) return Ok();
  return picture_->DrawPreview();
}

Task<Status> PagePlayer::BeginPicture() {
  const Options& options = context_.options();
  const uint64_t page = pages_.count() - 1;
  if (page < options.page || (page > options.page && !options.all_pages))
    co_return Ok();
  const ByteReader head = pages_.finder().head();
  page_ = static_cast<uint32_t>(page);
  picture_offset_ = head.offset();
  context_.BeginPicture(picture_offset_);
  Status status = OpenPicture();
  if (status.ok()) status = co_await picture_->Push(head);
  co_return Conclude(status, status.offset());
}

Status PagePlayer::OpenPicture() {
  Budget& budget = context_.budget();
  SLUICE_RETURN_IF_ERROR(budget.ChargeWork(kWorkPerPage));
  SLUICE_ASSIGN_OR_RETURN(picture_,
                          MakeOwned<PictureParser>(budget, context_, page_));
  return picture_->Open();
}

// The picture has also had the bytes by which the next one's start was seen.
Task<Status> PagePlayer::FinishPicture(uint64_t input_end,
                                       uint64_t picture_end) {
  if (!picture_) co_return Ok();
  const Status status = co_await picture_->Finish(input_end);
  co_return Conclude(status, picture_end);
}

Status PagePlayer::Conclude(const Status& status, uint64_t offset) {
  if (status.ok()) {
    if (!picture_->ended()) return Ok();
    any_decoded_ = true;
    picture_ = nullptr;
    return Ok();
  }
  if (!context_.options().all_pages || !IsFaultOfFrame(status)) return status;
  picture_ = nullptr;
  if (first_failure_.ok()) first_failure_ = status;
  SLUICE_RETURN_IF_ERROR(context_.Warn(Severity::kDamage, status));
  return context_.EndPicture(page_, picture_offset_,
                             std::max(offset, picture_offset_));
}

// The limit holds for each picture, and for each gap between two. Without
// all_pages, FileParser holds the whole file to it.
uint64_t PagePlayer::InputLimitOffset() const {
  const std::optional<uint64_t> from =
      picture_ ? picture_offset_ : pages_.finder().gap_offset();
  if (!from || !context_.options().all_pages) return CheckedSize::kOverflow;
  return (CheckedSize(*from) + context_.options().limits.max_input).value();
}

Status PagePlayer::RefuseInput(uint64_t offset) {
  const uint64_t limit = context_.options().limits.max_input;
  const Status refusal(
      StatusKind::kLimit, Code::kInputLimit, offset,
      {picture_ ? "the picture is over the input limit of {} bytes"
                : "no picture starts within the input limit of {} bytes",
       limit});
  return picture_ ? Conclude(refusal, offset) : refusal;
}

}  // namespace sluice::jfif
