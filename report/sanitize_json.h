#ifndef REPORT_SANITIZE_JSON_H_
#define REPORT_SANITIZE_JSON_H_

#include <string>

#include "report/findings.h"
#include "sluice/sanitizer.h"

namespace sluice::report {

// The report of `sluice sanitize`, without the files' names.
std::string SanitizeJson(const SanitizeReport& report,
                         const Findings& findings);

}  // namespace sluice::report

#endif  // REPORT_SANITIZE_JSON_H_
