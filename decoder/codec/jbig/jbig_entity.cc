#include "decoder/codec/jbig/jbig_entity.h"

#include <algorithm>
#include <cstdlib>

namespace sluice::bilevel {
namespace {

Detail HeightMismatch(uint32_t coded, uint32_t declared) {
  return {"the JBIG data is {} rows high, but {} are declared", coded,
          declared};
}

}  // namespace

Status JbigEntity::ReadHeader(ByteReader bytes) {
  SLUICE_ASSIGN_OR_RETURN(header_, ParseJbigHeader(context_, bytes));
  height_offset_ = bytes.offset() + JbigHeader::kHeightOffset;
  if (header_.width != page_.width) {
    return Invalid(Code::kJbigSizeMismatch,
                   bytes.offset() + JbigHeader::kWidthOffset,
                   {"the JBIG data is {} pixels wide, but {} are declared",
                    header_.width, page_.width});
  }
  if (page_.want == Want::kMetadata) return Ok();
  // NEWLEN may come after the last stripe. Going by the declared height means
  // that no row has to be held back for it.
  return picture_.Begin(header_, std::min(header_.height, page_.height));
}

Status JbigEntity::ReadTable(ByteReader bytes) {
  if (page_.want == Want::kMetadata || picture_.LoadTable(bytes.rest())) {
    return Ok();
  }
  return context_.Deviation(Code::kJbigBadHeader, bytes.offset(),
                            {"the JBIG prediction table holds the value 3"});
}

Status JbigEntity::ReadTemplateMove(ByteReader fields, uint64_t offset) {
  TemplateMove move;
  move.row = fields.U32();
  move.place.left = static_cast<int8_t>(fields.U8());
  move.place.up = fields.U8();
  if (has_all_stripes()) return Ok();
  if (move.place.up > header_.max_move_up ||
      (move.place.up == 0 && move.place.left < 0)) {
    return Invalid(Code::kJbigBadTemplateMove, offset,
                   {"an ATMOVE segment names a pixel that is out of reach"});
  }
  if (last_move_row_ && move.row < *last_move_row_) {
    return Invalid(Code::kJbigBadTemplateMove, offset,
                   {"an ATMOVE segment is out of order"});
  }
  if (move.row >= header_.StripeRows(order_.layer())) {
    return context_.Deviation(Code::kJbigBadTemplateMove, offset);
  }
  if (BreaksMoveRules(move)) {
    SLUICE_RETURN_IF_ERROR(
        context_.Deviation(Code::kJbigBadTemplateMove, offset));
  }
  last_move_row_ = move.row;
  return WantsStripe() ? picture_.AddMove(move) : Ok();
}

bool JbigEntity::BreaksMoveRules(const TemplateMove& move) const {
  const AdaptivePixel place = move.place;
  const bool two_line = order_.layer() == 0 && header_.two_line_template;
  const bool on_template =
      place.moved() && place.up == 0 && place.left <= (two_line ? 4 : 2);
  return on_template || std::abs(place.left) > header_.max_move_across ||
         move.row == last_move_row_;
}

Status JbigEntity::ReadNewLength(ByteReader fields, uint64_t offset) {
  const uint32_t height = fields.U32();
  if (height == 0 || height > header_.height) {
    return context_.Deviation(
        Code::kJbigBadNewLength, offset,
        {"a NEWLEN segment changes the height from {} to {}, and is ignored",
         header_.height, height});
  }
  header_.height = height;
  height_offset_ = offset;
  order_.FollowHeight();
  picture_.Shorten(height);
  if (header_.variable_height) return Ok();
  return context_.Deviation(Code::kJbigBadNewLength, offset,
                            {"a NEWLEN segment comes without VLENGTH"});
}

bool JbigEntity::WantsStripe() const {
  return page_.want != Want::kMetadata && !has_all_stripes() &&
         order_.stripe() < header_.StripeCount(page_.height);
}

Status JbigEntity::AddData(Bytes data) {
  return WantsStripe() ? picture_.AddData(data) : Ok();
}

Task<Status> JbigEntity::EndStripe(StripeEnd end) {
  if (WantsStripe()) {
    SLUICE_CO_RETURN_IF_ERROR(co_await picture_.EndStripe(order_.layer(), end));
  }
  last_move_row_.reset();
  ended_stripe_ = order_.stripe();
  order_.Advance();
  co_return Ok();
}

Task<Status> JbigEntity::End() {
  if (header_.height == page_.height) return Ok();
  if (header_.height < page_.height) return ReportShortPicture();
  const Detail detail = HeightMismatch(header_.height, page_.height);
  if (header_.top_layer == 0) {
    return context_.Deviation(Code::kJbigSizeMismatch, height_offset_, detail);
  }
  // Each layer took the declared height for the bottom edge, which it is not.
  // That can spoil its last two rows, and what the layers above make of them.
  const auto doubtful = static_cast<uint32_t>(
      std::min<uint64_t>(page_.height, uint64_t{2} << header_.top_layer));
  SLUICE_RETURN_IF_ERROR(
      context_.Damage(Code::kJbigSizeMismatch, height_offset_, detail));
  return writer_.MarkDamaged(page_.height - doubtful, doubtful);
}

Task<Status> JbigEntity::ReportShortPicture() {
  SLUICE_RETURN_IF_ERROR(
      context_.Damage(Code::kJbigSizeMismatch, height_offset_,
                      HeightMismatch(header_.height, page_.height)));
  // A late NEWLEN disowns rows that are already written.
  const uint32_t written = std::max(writer_.rows_written(), header_.height);
  SLUICE_RETURN_IF_ERROR(
      writer_.MarkDamaged(header_.height, written - header_.height));
  return writer_.WriteLostRows();
}

Task<Status> JbigEntity::Abandon(Status fault) {
  if (WantsStripe()) {
    SLUICE_CO_RETURN_IF_ERROR(
        co_await picture_.EndStripe(order_.layer(), StripeEnd::kCutShort));
  }
  const bool lost = page_.want == Want::kMetadata ? !has_all_stripes()
                                                  : !writer_.page_complete();
  SLUICE_CO_RETURN_IF_ERROR(
      context_.Warn(lost ? Severity::kDamage : Severity::kDeviation, fault));
  if (page_.want != Want::kMetadata) {
    SLUICE_CO_RETURN_IF_ERROR(co_await picture_.WriteEnlargedRows());
  }
  // A height that NEWLEN could still have lowered is no further fault.
  if (header_.height > page_.height && (lost || header_.variable_height)) {
    co_return co_await writer_.WriteLostRows();
  }
  SLUICE_CO_RETURN_IF_ERROR(co_await End());
  co_return co_await writer_.WriteLostRows();
}

}  // namespace sluice::bilevel
