#include "decoder/container/tiff/page/strile_schedule.h"

#include <algorithm>

namespace sluice::tiff {
namespace {

// Input pays for being decoded once. Bytes that segments share do not.
constexpr uint64_t kWorkPerSharedByte = 24;

}  // namespace

Status StrileSchedule::ClaimEarlyBytes() {
  uint64_t turn = held_.position();
  for (uint64_t i = 0; i < decoder_.strile_count(); ++i) {
    const Extent extent = decoder_.SourceOf(i).extent;
    if (extent.size > 0 && extent.offset < turn) {
      SLUICE_RETURN_IF_ERROR(held_.Claim(
          {extent.offset, std::min(extent.end(), turn) - extent.offset}));
    }
    turn = std::max(turn, extent.end());
  }
  held_.SealClaims();
  return Ok();
}

Result<bool> StrileSchedule::Advance() {
  for (; next_ < decoder_.strile_count(); ++next_) {
    const Extent extent = decoder_.SourceOf(next_).extent;
    if (!open_) {
      if (held_.Await(extent.offset)) return false;
      open_ = true;
      SLUICE_RETURN_IF_ERROR(decoder_.BeginStrile(next_));
      SLUICE_RETURN_IF_ERROR(Replay(held_.Passed(extent)));
    }
    if (held_.Await(extent.end())) return false;
    open_ = false;
    SLUICE_RETURN_IF_ERROR(decoder_.EndStrile(next_, held_.Passed(extent)));
    if (holding_ && decoder_.skips_page()) {
      holding_ = false;
      held_.ReleaseAllClaims();
    }
  }
  held_.ReleaseAllClaims();
  SLUICE_RETURN_IF_ERROR(decoder_.Finish());
  return true;
}

Status StrileSchedule::Pass(ByteReader piece) {
  return open_ ? decoder_.Push(piece) : Ok();
}

Status StrileSchedule::Replay(Extent passed) {
  if (!holding_ || passed.size == 0) return Ok();
  // The work allowance grows with the input, and all of this has been read.
  budget_.MarkPosition(held_.position());
  budget_.MarkPosition(passed.offset);
  for (Extent rest = passed; rest.size > 0 && !decoder_.skips_strile();) {
    SLUICE_ASSIGN_OR_RETURN(const Bytes run, held_.FirstRun(rest));
    const uint64_t paid = std::max(replayed_, held_.position());
    replayed_ += run.size();
    if (replayed_ > paid) {
      SLUICE_RETURN_IF_ERROR(
          budget_.ChargeWork((replayed_ - paid) * kWorkPerSharedByte));
    }
    SLUICE_RETURN_IF_ERROR(decoder_.Push({run, rest.offset}));
    rest = {rest.offset + run.size(), rest.size - run.size()};
  }
  return held_.ReleaseClaim(passed);
}

}  // namespace sluice::tiff
