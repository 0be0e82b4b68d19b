#include "report/inspection.h"

namespace sluice::report {
namespace {

// Push has no way to tell of a pause.
Options WithoutPauses(Options options) {
  options.work_per_call = 0;
  return options;
}

}  // namespace

Inspection::Inspection(const Options& first_pass)
    : decoder_(WithoutPauses(first_pass), *this) {}

bool Inspection::Push(std::span<const uint8_t> chunk) {
  pass_findings_.Fail(decoder_.Push(chunk));
  return !decoder_.done();
}

bool Inspection::NextPass(uint64_t bytes_read) {
  if (!pass_findings_.failure()) pass_findings_.Fail(decoder_.Finish());
  pass_findings_.CountRepeats(decoder_);
  const std::optional<Options> next =
      EndPass(TakeFindings(), decoder_, bytes_read);
  if (next) decoder_ = Decoder(WithoutPauses(*next), *this);
  return next.has_value();
}

Flow Inspection::OnWarning(const Warning& warning) {
  // `info` lists every page and `check` reads each, so none is left out.
  if (warning.code() != Code::kOtherPages) pass_findings_.Add(warning);
  return Flow::kContinue;
}

}  // namespace sluice::report
