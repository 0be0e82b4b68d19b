// Exit codes, and the messages that go with them.

#ifndef CLI_OUTCOME_H_
#define CLI_OUTCOME_H_

#include <cstdint>
#include <string_view>
#include <system_error>

#include "cli/system/worker.h"
#include "report/findings.h"

namespace sluice::cli {

enum class ExitCode : uint8_t {
  kSuccess = 0,
  kInvalid = 1,
  kUsageOrIo = 2,
  kDamaged = 3,
  kOverLimit = 4,
  // Shells give these two the same meanings.
  kCannotRun = 126,
  kNoSuchProgram = 127,
};

ExitCode ExitCodeOf(report::Verdict verdict);

// Whether the output is to be kept.
constexpr bool HasOutput(ExitCode code) {
  return code == ExitCode::kSuccess || code == ExitCode::kDamaged;
}

// The code for several files.
ExitCode Worse(ExitCode a, ExitCode b);

// "cannot `action`: No such file or directory".
report::Failure IoFailure(std::string_view action, std::error_code error);
report::Failure WriteFailure(std::string_view path, std::error_code error);
report::Failure OverwriteFailure(std::string_view path, std::string_view what);

// The host does not let the process confine itself.
report::Failure SandboxFailure(std::error_code error);
bool IsSandboxFailure(const report::Failure& failure);

// What a worker exits with in that case, so that its parent can report it.
int SandboxExitStatus(std::error_code error);

// Why a worker gave no result.
report::Failure WorkerFailure(const WorkerEnd& end);

// The worker's exit code, if it ended in order.
std::optional<ExitCode> ExitCodeOf(const WorkerEnd& end);

// How messages name an input.
std::string_view DisplayName(std::string_view path);

// These print to standard error, and return the exit code. A sandbox failure is
// no fault of the file, so it is printed only once.
ExitCode Complain(std::string_view path, const report::Findings& findings);
ExitCode Complain(std::string_view path, const report::Failure& failure);

// Prints to standard output. Returns `code`, unless that fails.
ExitCode Print(std::string_view text, ExitCode code);

}  // namespace sluice::cli

#endif  // CLI_OUTCOME_H_
