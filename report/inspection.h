// What `info` and `check` share: each may need several passes over a file, with
// a new decoder for each. The binding owns the input, so it drives the passes:
//
//   do {
//     for (each chunk, from the start of the file) {
//       if (!inspection.Push(chunk)) break;
//     }
//   } while (inspection.NextPass(bytes_read));
//
// A binding that sets Options::work_per_call pushes again what was not taken,
// and calls Finish before NextPass. It calls Resume while paused().

#ifndef REPORT_INSPECTION_H_
#define REPORT_INSPECTION_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "report/findings.h"
#include "sluice/decoder.h"

namespace sluice::report {

class Inspection : protected Sink {
 public:
  Inspection(const Inspection&) = delete;
  Inspection& operator=(const Inspection&) = delete;
  ~Inspection() override = default;

  // Returns whether this pass wants more input.
  bool Push(std::span<const uint8_t> chunk);

  // These are the Decoder's, for this pass.
  void Finish();
  void Resume() { pass_findings_.Fail(decoder_.Resume()); }
  bool paused() const { return decoder_.paused(); }
  size_t taken() const { return decoder_.taken(); }
  bool done() const { return decoder_.done(); }

  // Says that the input of this pass could not be read.
  void Fail(Failure failure) { pass_findings_.Fail(std::move(failure)); }

  // Ends a pass that read `bytes_read`. Returns whether another is needed.
  bool NextPass(uint64_t bytes_read);

  // Returns the object that docs/json.md describes, after the last pass.
  virtual std::string Json(std::string_view file_name) const = 0;

 protected:
  explicit Inspection(const Options& first_pass);

  // Returns what this pass has found since the last call.
  Findings TakeFindings() { return std::exchange(pass_findings_, {}); }
  uint64_t work_of_pass() const { return decoder_.summary().work; }

  Flow OnWarning(const Warning& warning) override;

 private:
  // Takes what a pass found. Returns the options of the next, if there is one.
  virtual std::optional<Options> EndPass(Findings found, Decoder& decoder,
                                         uint64_t bytes_read) = 0;

  Decoder decoder_;
  Findings pass_findings_;
};

}  // namespace sluice::report

#endif  // REPORT_INSPECTION_H_
