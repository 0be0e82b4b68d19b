#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/findings.h"
#include "report/sanitize_json.h"
#include "sluice/sanitizer.h"

namespace sluice::wasm {
namespace {

class SanitizeJob final : public Job, private FileSink {
 public:
  bool Push(std::span<const uint8_t> chunk) override {
    findings_.Fail(sanitizer_.Push(chunk));
    return !findings_.failure();
  }

  std::string Finish() override {
    findings_.Fail(sanitizer_.Finish());
    return report::SanitizeJson(sanitizer_.report(), findings_);
  }

 private:
  Flow OnBytes(std::span<const uint8_t> bytes) override {
    host::Bytes(bytes.data(), bytes.size());
    return Flow::kContinue;
  }

  Flow OnWarning(const Warning& warning) override {
    findings_.Add(warning);
    return Flow::kContinue;
  }

  report::Findings findings_;
  Sanitizer sanitizer_{ReadSanitizeOptions(), *this};
};

}  // namespace

std::unique_ptr<Job> MakeSanitizeJob() {
  return std::make_unique<SanitizeJob>();
}

}  // namespace sluice::wasm
