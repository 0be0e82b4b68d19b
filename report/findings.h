// The warnings and the error of one file.

#ifndef REPORT_FINDINGS_H_
#define REPORT_FINDINGS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "report/json_writer.h"
#include "sluice/status.h"

namespace sluice::report {

enum class Verdict : uint8_t {
  kOk,
  kDamaged,
  kInvalid,
  kUnsupported,
  kLimit,
  kError,  // The file is not to blame: it could not be read, for example.
};

std::string_view Name(Verdict verdict);

// The page or thumbnail that a finding is about, if not the main picture.
struct Part {
  std::string_view kind = {};
  uint32_t index = 0;
};

// What ended the work on a file.
struct Failure {
  static Failure From(const Status& status);

  Verdict verdict = Verdict::kError;
  std::string_view code = {};
  std::string message = {};
  std::optional<uint64_t> offset = std::nullopt;
  std::string_view clause = {};
  Part part = {};
};

// Every warning with one code, in one part.
struct Finding {
  Warning first;
  // Only the first few warnings leave their offsets.
  std::vector<uint64_t> offsets;
  uint64_t count = 1;
  Part part = {};
};

class Findings {
 public:
  void Add(const Warning& warning);

  // Takes the full counts from `source`, such as a Decoder, which passes on
  // only the first few warnings of each code.
  template <typename Source>
  void CountRepeats(const Source& source) {
    for (Finding& finding : warnings_) {
      SetCount(finding, source.warning_count(finding.first.code()));
    }
  }

  // The first failure stands. Does nothing if `status` is ok.
  void Fail(const Status& status);
  void Fail(Failure failure);

  // Adds what another pass over the same file found, unless it is known.
  void Merge(const Findings& other, Part part);

  const std::vector<Finding>& warnings() const { return warnings_; }
  const std::optional<Failure>& failure() const { return failure_; }

  // Deviations are tolerated.
  Verdict verdict() const;
  // Any deviation or damage makes the file invalid.
  Verdict strict_verdict() const;

  // The members "warnings" and "error".
  void WriteJson(JsonWriter& json) const;

 private:
  void SetCount(Finding& finding, uint64_t count);
  bool Has(Severity severity) const;

  std::vector<Finding> warnings_;
  std::optional<Failure> failure_;
};

// The object that `sluice check --json` prints.
std::string CheckJson(std::string_view file_name, const Findings& findings);

}  // namespace sluice::report

#endif  // REPORT_FINDINGS_H_
