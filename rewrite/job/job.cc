#include "rewrite/job/job.h"

namespace sluice::rewrite {

Status Job::Warn(const Warning& warning) {
  damaged_ = damaged_ || warning.severity() == Severity::kDamage;
  if (sink_->OnWarning(warning) == Flow::kContinue) return Ok();
  return {StatusKind::kCancelled, Code::kCancelled, budget_.position()};
}

Status Job::Note(Code code, uint64_t offset, Detail detail) {
  uint8_t& count = note_counts_[CodeIndex(code)];
  if (count == kMaxWarningsPerCode) return Ok();
  ++count;
  return Warn({Severity::kNote, Invalid(code, offset, detail)});
}

Status Job::Damage(Code code) {
  const Status fault = Invalid(code, budget_.position());
  return strict_ ? fault : Warn({Severity::kDamage, fault});
}

}  // namespace sluice::rewrite
