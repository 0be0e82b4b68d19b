// Each may leave the process in the sandbox.

#ifndef CLI_COMMANDS_H_
#define CLI_COMMANDS_H_

#include "cli/arguments.h"
#include "cli/outcome.h"

namespace sluice::cli {

ExitCode RunDecode(const Arguments& arguments);
ExitCode RunInfo(const Arguments& arguments);
ExitCode RunCheck(const Arguments& arguments);
ExitCode RunSanitize(const Arguments& arguments);
ExitCode RunConvert(const Arguments& arguments);
// This returns only if it fails.
ExitCode RunExec(const Arguments& arguments);

}  // namespace sluice::cli

#endif  // CLI_COMMANDS_H_
