// The one job that an instance of the module runs.

#ifndef BINDINGS_WASM_NATIVE_JOB_H_
#define BINDINGS_WASM_NATIVE_JOB_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace sluice::wasm {

// Each call does a short slice of work. While paused(), the host calls only
// Resume, and it can let its event loop run in between.
class Job {
 public:
  virtual ~Job() = default;

  // Returns how many bytes were taken.
  virtual size_t Push(std::span<const uint8_t> chunk) = 0;
  virtual void DrawPreview() {}
  virtual void Finish() = 0;
  virtual void Resume() = 0;

  virtual bool paused() const = 0;
  virtual bool wants_input() const = 0;

  // Returns the report as JSON, after Finish and its pauses.
  virtual std::string Report() = 0;
};

// Each takes its settings from the host.
std::unique_ptr<Job> MakeDecodeJob();
std::unique_ptr<Job> MakeInfoJob();
std::unique_ptr<Job> MakeCheckJob();
std::unique_ptr<Job> MakeSanitizeJob();

}  // namespace sluice::wasm

#endif  // BINDINGS_WASM_NATIVE_JOB_H_
