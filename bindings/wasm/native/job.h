// The one job that an instance of the module runs.

#ifndef BINDINGS_WASM_NATIVE_JOB_H_
#define BINDINGS_WASM_NATIVE_JOB_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace sluice::wasm {

class Job {
 public:
  virtual ~Job() = default;

  // Returns whether more input is wanted.
  virtual bool Push(std::span<const uint8_t> chunk) = 0;
  virtual void DrawPreview() {}
  // Returns the report, as JSON.
  virtual std::string Finish() = 0;
};

// Each takes its settings from the host.
std::unique_ptr<Job> MakeDecodeJob();
std::unique_ptr<Job> MakeInfoJob();
std::unique_ptr<Job> MakeCheckJob();
std::unique_ptr<Job> MakeSanitizeJob();

}  // namespace sluice::wasm

#endif  // BINDINGS_WASM_NATIVE_JOB_H_
