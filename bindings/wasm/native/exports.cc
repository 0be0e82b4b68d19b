// What the module exports to src/engine.js. Nothing is ever freed: the host
// drops the whole instance after one job.

#include <array>

#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"

namespace sluice::wasm {
namespace {

std::span<uint8_t> InputBuffer() {
  static std::array<uint8_t, 64 << 10> buffer;
  return buffer;
}

}  // namespace

// The host copies each chunk here, and then calls Push until all is taken.
SLUICE_EXPORT("inputAddress") uint8_t* InputAddress() {
  return InputBuffer().data();
}
SLUICE_EXPORT("inputCapacity") size_t InputCapacity() {
  return InputBuffer().size();
}

SLUICE_EXPORT("decode") Job* StartDecode() { return MakeDecodeJob().release(); }
SLUICE_EXPORT("info") Job* StartInfo() { return MakeInfoJob().release(); }
SLUICE_EXPORT("check") Job* StartCheck() { return MakeCheckJob().release(); }
SLUICE_EXPORT("sanitize") Job* StartSanitize() {
  return MakeSanitizeJob().release();
}

SLUICE_EXPORT("push") size_t Push(Job* job, size_t start, size_t end) {
  return job->Push(InputBuffer().first(end).subspan(start));
}
SLUICE_EXPORT("drawPreview") void DrawPreview(Job* job) { job->DrawPreview(); }
SLUICE_EXPORT("finish") void Finish(Job* job) { job->Finish(); }
SLUICE_EXPORT("resume") void Resume(Job* job) { job->Resume(); }

SLUICE_EXPORT("paused") bool Paused(Job* job) { return job->paused(); }
SLUICE_EXPORT("wantsInput") bool WantsInput(Job* job) {
  return job->wants_input();
}

SLUICE_EXPORT("report") void Report(Job* job) {
  const std::string report = job->Report();
  host::Report(report.data(), report.size());
}

}  // namespace sluice::wasm
