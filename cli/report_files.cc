#include "cli/report_files.h"

#include <poll.h>
#include <unistd.h>

#include "cli/job.h"

namespace sluice::cli {

ExitCode ReportFiles(
    const Arguments& arguments, const std::vector<BatchItem>& items,
    absl::FunctionRef<ExitCode(const std::string& path, Input&)> report,
    absl::FunctionRef<ExitCode(const std::string& path, const report::Failure&)>
        fail) {
  // One `info` needs no process to stay outside the sandbox.
  const auto run = arguments.command == Command::kInfo && items.size() == 1
                       ? RunConfined
                       : RunInWorker;
  const auto report_file = [&](const BatchItem& item) {
    if (item.failure) return fail(item.path, *item.failure);
    Input input;
    if (auto error = input.Open(item.path))
      return fail(item.path, IoFailure("open", error));
    input.KeepForReplay();
    Permissions permissions;
    permissions.write.push_back(STDOUT_FILENO);
    input.Grant(permissions);
    return run(
        arguments, permissions, [&] { return report(item.path, input); },
        [&](const report::Failure& why) { return fail(item.path, why); });
  };
  ExitCode code = ExitCode::kSuccess;
  for (const BatchItem& item : items) {
    code = Worse(code, report_file(item));
    // A pipe whose reader has gone is in an error state.
    if (code == ExitCode::kUsageOrIo && WaitFor(STDOUT_FILENO, POLLERR, 0))
      break;
  }
  return code;
}

}  // namespace sluice::cli
