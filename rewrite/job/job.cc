#include "rewrite/job/job.h"

#include "rewrite/io/sink_answer.h"

namespace sluice::rewrite {

Status Job::Warn(const Warning& warning) {
  if (refuses_damage_ && warning.severity() == Severity::kDamage)
    return Invalid(warning.code(), warning.offset());
  damaged_ = damaged_ || warning.severity() == Severity::kDamage;
  return Obey(sink_->OnWarning(warning), budget_.position());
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
