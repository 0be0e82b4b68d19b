#include <poll.h>
#include <unistd.h>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/job.h"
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

ExitCode CheckFile(const Arguments& arguments, const std::string& path) {
  const auto fail = [&](const report::Failure& failure) {
    if (IsSandboxFailure(failure) && !arguments.json) {
      return Print(VerdictLine(path, failure.verdict), ComplainOfHost(failure));
    }
    report::Findings findings;
    findings.Fail(failure);
    return PrintFindings(arguments, path, findings);
  };
  Input input;
  if (auto error = input.Open(path)) return fail(IoFailure("open", error));
  input.KeepForReplay();
  Permissions permissions;
  permissions.write.push_back(STDOUT_FILENO);
  input.Grant(permissions);
  return RunInWorker(
      arguments, permissions,
      [&] {
        return PrintFindings(arguments, path, CheckInput(arguments, input));
      },
      fail);
}

}  // namespace

ExitCode RunCheck(const Arguments& arguments) {
  ExitCode code = ExitCode::kSuccess;
  for (const std::string& path : arguments.inputs) {
    code = Worse(code, CheckFile(arguments, path));
    // A pipe whose reader has gone is in an error state.
    if (code == ExitCode::kUsageOrIo && WaitFor(STDOUT_FILENO, POLLERR, 0))
      break;
  }
  return code;
}

}  // namespace sluice::cli
