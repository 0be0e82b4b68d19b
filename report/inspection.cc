#include "report/inspection.h"

namespace sluice::report {

Inspection::Inspection(const Options& first_pass)
    : decoder_(first_pass, *this) {}

bool Inspection::Push(std::span<const uint8_t> chunk) {
  pass_findings_.Fail(decoder_.Push(chunk));
  return !decoder_.done();
}

void Inspection::Finish() {
  if (!pass_findings_.failure() && !done())
    pass_findings_.Fail(decoder_.Finish());
}

bool Inspection::NextPass(uint64_t bytes_read) {
  Finish();
  pass_findings_.CountRepeats(decoder_);
  const std::optional<Options> next =
      EndPass(TakeFindings(), decoder_, bytes_read);
  if (next) decoder_ = Decoder(*next, *this);
  return next.has_value();
}

Flow Inspection::OnWarning(const Warning& warning) {
  // `info` lists every page and `check` reads each, so none is left out.
  if (warning.code() != Code::kOtherPages) pass_findings_.Add(warning);
  return Flow::kContinue;
}

}  // namespace sluice::report
