#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/job.h"
#include "cli/report_files.h"
#include "cli/terminal_text.h"
#include "report/file_check.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

report::Findings CheckInput(const Arguments& arguments, Input& input) {
  using Scope = report::FileCheck::Scope;
  const bool one_part = arguments.page_given || arguments.decoder.thumbnail;
  report::FileCheck check(arguments.decoder,
                          one_part ? Scope::kOnePart : Scope::kWholeFile);
  Inspect(input, arguments.chunk, check);
  return check.findings();
}

std::string VerdictLine(const std::string& path, report::Verdict verdict) {
  return absl::StrFormat(
      "%s: %s\n", report::EscapeForTerminal(DisplayName(path)), Name(verdict));
}

ExitCode PrintFindings(const Arguments& arguments, const std::string& path,
                       const report::Findings& findings) {
  const report::Verdict verdict = findings.strict_verdict();
  const std::string text = arguments.json
                               ? report::CheckJson(path, findings) + "\n"
                               : FindingsText(DisplayName(path), findings) +
                                     VerdictLine(path, verdict);
  return Print(text, ExitCodeOf(verdict));
}

ExitCode PrintFailure(const Arguments& arguments, const std::string& path,
                      const report::Failure& failure) {
  if (IsSandboxFailure(failure) && !arguments.json)
    return Print(VerdictLine(path, failure.verdict), ComplainOfHost(failure));
  report::Findings findings;
  findings.Fail(failure);
  return PrintFindings(arguments, path, findings);
}

}  // namespace

ExitCode RunCheck(const Arguments& arguments) {
  return ReportFiles(
      arguments, PlanBatch(arguments.inputs, /*out_dir=*/"").items,
      [&](const std::string& path, Input& input) {
        return PrintFindings(arguments, path, CheckInput(arguments, input));
      },
      [&](const std::string& path, const report::Failure& failure) {
        return PrintFailure(arguments, path, failure);
      });
}

}  // namespace sluice::cli
