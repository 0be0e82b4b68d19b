#include "absl/strings/str_format.h"
#include "cli/terminal_text.h"
#include "report/limit_names.h"
#include "report/names.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

std::string Place(std::optional<uint64_t> offset, report::Part part) {
  std::string text = offset ? absl::StrFormat("byte %d: ", *offset) : "";
  if (!part.kind.empty())
    absl::StrAppendFormat(&text, "%s %d: ", part.kind, part.index);
  return text;
}

// Only terminals get this advice. JSON is often passed on to the uploader, who
// cannot follow it.
std::string Advice(std::string_view code) {
  for (const report::LimitName& limit : report::kLimitNames) {
    if (code == CodeName(limit.code))
      return absl::StrFormat("; raise it with %s", limit.flag);
  }
  return "";
}

std::string Reference(std::string_view code, std::string_view clause) {
  return absl::StrFormat("[%s%s%s]", code, clause.empty() ? "" : ", ", clause);
}

}  // namespace

std::string FindingText(const report::Finding& finding) {
  const Warning& first = finding.first;
  const std::string_view label = first.severity() == Severity::kDeviation
                                     ? "warning"
                                     : report::Name(first.severity());
  return absl::StrFormat(
      "%s%s: %s%s %s", Place(first.offset(), finding.part), label,
      first.message(),
      finding.count > 1 ? absl::StrFormat(" (%d times)", finding.count) : "",
      Reference(CodeName(first.code()), CodeClause(first.code())));
}

std::string FindingsText(std::string_view file_name,
                         const report::Findings& findings) {
  const std::string name = report::EscapeForTerminal(file_name);
  std::string text;
  for (const report::Finding& finding : findings.warnings()) {
    if (!finding.first.ordinary())
      absl::StrAppendFormat(&text, "%s: %s\n", name, FindingText(finding));
  }
  if (const std::optional<report::Failure>& failure = findings.failure()) {
    absl::StrAppendFormat(&text, "%s: %serror: %s%s %s\n", name,
                          Place(failure->offset, failure->part),
                          report::EscapeForTerminal(failure->message),
                          Advice(failure->code),
                          Reference(failure->code, failure->clause));
  }
  return text;
}

}  // namespace sluice::cli
