// What a sanitizer or a converter found in a file.

#ifndef REPORT_SANITIZING_H_
#define REPORT_SANITIZING_H_

#include <string>

#include "report/findings.h"
#include "sluice/file_sink.h"
#include "sluice/sanitizer.h"

namespace sluice::report {

// Collects the warnings. A binding derives from it to take the bytes, and adds
// the status of each call to the findings.
class ReportingFileSink : public FileSink {
 public:
  Flow OnWarning(const Warning& warning) final {
    findings_.Add(warning);
    return Flow::kContinue;
  }

  Findings& findings() { return findings_; }

 private:
  Findings findings_;
};

// The report of `sluice sanitize`, without the files' names.
std::string SanitizeJson(const SanitizeReport& report,
                         const Findings& findings);

}  // namespace sluice::report

#endif  // REPORT_SANITIZING_H_
