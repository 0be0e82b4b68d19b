#include "decoder/container/tiff/page/strile_schedule.h"

#include <algorithm>

namespace sluice::tiff {
namespace {

// Input pays for being decoded once. Bytes that striles share do not.
constexpr uint64_t kWorkPerSharedByte = 24;

}  // namespace

Status StrileSchedule::ClaimEarlyBytes() {
  uint64_t turn = held_.position();
  for (uint64_t i = 0; i < decoder_.strile_count(); ++i) {
    const FileRange range = decoder_.SourceOf(i).range;
    if (range.size > 0 && range.offset < turn) {
      SLUICE_RETURN_IF_ERROR(held_.Claim(
          {range.offset, std::min(range.end(), turn) - range.offset}));
    }
    turn = std::max(turn, range.end());
  }
  held_.SealClaims();
  return Ok();
}

Task<Result<Progress>> StrileSchedule::Advance() {
  for (; next_ < decoder_.strile_count(); ++next_) {
    co_await pacer().Checkpoint();
    const FileRange range = decoder_.SourceOf(next_).range;
    if (phase_ == Phase::kBeforeStrile) {
      if (held_.Await(range.offset)) co_return Progress::kNeedInput;
      phase_ = Phase::kInStrile;
      SLUICE_CO_RETURN_IF_ERROR(decoder_.BeginStrile(next_));
      SLUICE_CO_RETURN_IF_ERROR(co_await Replay(held_.Passed(range)));
    }
    if (held_.Await(range.end())) co_return Progress::kNeedInput;
    phase_ = Phase::kBeforeStrile;
    SLUICE_CO_RETURN_IF_ERROR(
        co_await decoder_.EndStrile(next_, held_.Passed(range)));
    if (holds_claims_ && decoder_.skips_page()) {
      holds_claims_ = false;
      held_.ReleaseAllClaims();
    }
  }
  held_.ReleaseAllClaims();
  SLUICE_CO_RETURN_IF_ERROR(co_await decoder_.Finish());
  co_return Progress::kDone;
}

Task<Status> StrileSchedule::Pass(ByteReader piece) {
  if (phase_ != Phase::kInStrile) return Ok();
  return decoder_.Push(piece);
}

Task<Status> StrileSchedule::Replay(FileRange passed) {
  if (!holds_claims_ || passed.size == 0) co_return Ok();
  // The work allowance grows with the input, and all of this has been read.
  budget_.MarkPosition(held_.position());
  budget_.MarkPosition(passed.offset);
  for (FileRange rest = passed; rest.size > 0 && !decoder_.skips_strile();) {
    SLUICE_CO_ASSIGN_OR_RETURN(const Bytes run, held_.FirstRun(rest));
    const uint64_t paid = std::max(replayed_, held_.position());
    replayed_ += run.size();
    pacer().Spend(Pacer::kStepsPerInputByte * run.size());
    if (replayed_ > paid) {
      SLUICE_CO_RETURN_IF_ERROR(
          budget_.ChargeWork((replayed_ - paid) * kWorkPerSharedByte));
    }
    SLUICE_CO_RETURN_IF_ERROR(co_await decoder_.Push({run, rest.offset}));
    rest = {rest.offset + run.size(), rest.size - run.size()};
  }
  co_return held_.ReleaseClaim(passed);
}

}  // namespace sluice::tiff
