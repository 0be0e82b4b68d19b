#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/sanitizing.h"
#include "sluice/sanitizer.h"

namespace sluice::wasm {
namespace {

class SanitizeJob final : public Job, private report::ReportingFileSink {
 public:
  bool Push(std::span<const uint8_t> chunk) override {
    findings().Fail(sanitizer_.Push(chunk));
    return !findings().failure();
  }

  std::string Finish() override {
    findings().Fail(sanitizer_.Finish());
    return report::SanitizeJson(sanitizer_.report(), findings());
  }

 private:
  Flow OnBytes(std::span<const uint8_t> bytes) override {
    host::Bytes(bytes.data(), bytes.size());
    return Flow::kContinue;
  }

  Sanitizer sanitizer_{ReadSanitizeOptions(), *this};
};

}  // namespace

std::unique_ptr<Job> MakeSanitizeJob() {
  return std::make_unique<SanitizeJob>();
}

}  // namespace sluice::wasm
