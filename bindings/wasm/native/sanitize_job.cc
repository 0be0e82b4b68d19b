#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/sanitizing.h"
#include "sluice/sanitizer.h"

namespace sluice::wasm {
namespace {

class SanitizeJob final : public Job, private report::ReportingFileSink {
 public:
  size_t Push(std::span<const uint8_t> chunk) override {
    Keep(sanitizer_.Push(chunk));
    return sanitizer_.taken();
  }
  void Finish() override { Keep(sanitizer_.Finish()); }
  void Resume() override { Keep(sanitizer_.Resume()); }

  bool paused() const override { return sanitizer_.paused(); }
  bool wants_input() const override { return !failed_; }

  std::string Report() override {
    return report::SanitizeJson(sanitizer_.report(), findings());
  }

 private:
  void Keep(const Status& status) {
    findings().Fail(status);
    failed_ = !status.ok();
  }

  Flow OnBytes(std::span<const uint8_t> bytes) override {
    host::Bytes(bytes.data(), bytes.size());
    return Flow::kContinue;
  }

  bool failed_ = false;
  Sanitizer sanitizer_{ReadSanitizeOptions(), *this};
};

}  // namespace

std::unique_ptr<Job> MakeSanitizeJob() {
  return std::make_unique<SanitizeJob>();
}

}  // namespace sluice::wasm
