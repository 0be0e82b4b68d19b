// What `info` and `check` share: each input is read by a worker of its own,
// which prints its report.

#ifndef CLI_REPORT_FILES_H_
#define CLI_REPORT_FILES_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "cli/arguments.h"
#include "cli/batch_plan.h"
#include "cli/outcome.h"
#include "cli/system/input.h"

namespace sluice::cli {

// `report` runs in the sandbox, on an input that can be replayed. `fail` prints
// why it could not run. Returns the worst of the exit codes.
ExitCode ReportFiles(
    const Arguments& arguments, const std::vector<BatchItem>& items,
    absl::FunctionRef<ExitCode(const std::string& path, Input&)> report,
    absl::FunctionRef<ExitCode(const std::string& path, const report::Failure&)>
        fail);

}  // namespace sluice::cli

#endif  // CLI_REPORT_FILES_H_
