#include "cli/outcome.h"

#include <unistd.h>

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "cli/system/file.h"
#include "cli/terminal_text.h"

namespace sluice::cli {
namespace {

constexpr std::string_view kSandboxFailed = "sandbox-failed";

// An exit status above this one carries an errno, of which Linux has 133.
constexpr int kSandboxStatusBase = 120;

}  // namespace

ExitCode ExitCodeOf(report::Verdict verdict) {
  switch (verdict) {
    case report::Verdict::kOk:
      return ExitCode::kSuccess;
    case report::Verdict::kDamaged:
      return ExitCode::kDamaged;
    case report::Verdict::kInvalid:
    case report::Verdict::kUnsupported:
      return ExitCode::kInvalid;
    case report::Verdict::kLimit:
      return ExitCode::kOverLimit;
    case report::Verdict::kError:
      break;
  }
  return ExitCode::kUsageOrIo;
}

std::optional<ExitCode> ExitCodeOf(const WorkerEnd& end) {
  if (end.exit_code < 0 ||
      end.exit_code > static_cast<int>(ExitCode::kOverLimit)) {
    return std::nullopt;
  }
  return static_cast<ExitCode>(end.exit_code);
}

ExitCode Worse(ExitCode a, ExitCode b) {
  for (const ExitCode code : {ExitCode::kUsageOrIo, ExitCode::kInvalid,
                              ExitCode::kOverLimit, ExitCode::kDamaged}) {
    if (a == code || b == code) return code;
  }
  return ExitCode::kSuccess;
}

report::Failure IoFailure(std::string_view action, std::error_code error) {
  return {.code = "io-error",
          .message = absl::StrFormat("cannot %s: %s", action, error.message())};
}

report::Failure WriteFailure(std::string_view path, std::error_code error) {
  return IoFailure(
      absl::StrFormat("write %s", path == "-" ? "standard output" : path),
      error);
}

report::Failure OverwriteFailure(std::string_view path, std::string_view what) {
  return {
      .code = "would-overwrite",
      .message = absl::StrFormat("writing %s would overwrite %s", path, what)};
}

report::Failure SandboxFailure(std::error_code error) {
  return {.code = kSandboxFailed,
          .message = absl::StrCat("cannot enter the sandbox: ", error.message(),
                                  "; --no-sandbox does without it")};
}

bool IsSandboxFailure(const report::Failure& failure) {
  return failure.code == kSandboxFailed;
}

int SandboxExitStatus(std::error_code error) {
  return kSandboxStatusBase + error.value();
}

report::Failure WorkerFailure(const WorkerEnd& end) {
  if (end.exit_code > kSandboxStatusBase) {
    return SandboxFailure(
        {end.exit_code - kSandboxStatusBase, std::generic_category()});
  }
  return {.code = "worker-failed",
          .message = absl::StrCat("the worker process ended abnormally",
                                  end.cause.empty() ? "" : ": ", end.cause)};
}

std::string_view DisplayName(std::string_view path) {
  return path == "-" ? "standard input" : path;
}

ExitCode Complain(std::string_view path, const report::Findings& findings) {
  WriteToStandardError(FindingsText(DisplayName(path), findings));
  return ExitCodeOf(findings.verdict());
}

ExitCode Complain(std::string_view path, const report::Failure& failure) {
  report::Findings findings;
  findings.Fail(failure);
  if (!IsSandboxFailure(failure)) return Complain(path, findings);
  static bool said = false;
  return std::exchange(said, true) ? ExitCodeOf(failure.verdict)
                                   : Complain("sluice", findings);
}

ExitCode Print(std::string_view text, ExitCode code) {
  const std::error_code error = WriteAll(STDOUT_FILENO, text);
  return error ? Complain("sluice", WriteFailure("-", error)) : code;
}

}  // namespace sluice::cli
