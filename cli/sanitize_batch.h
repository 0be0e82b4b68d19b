#ifndef CLI_SANITIZE_BATCH_H_
#define CLI_SANITIZE_BATCH_H_

#include "cli/arguments.h"
#include "cli/outcome.h"

namespace sluice::cli {

// Sanitizes every input into Arguments::out_dir, a worker for each.
ExitCode SanitizeBatch(const Arguments& arguments);

}  // namespace sluice::cli

#endif  // CLI_SANITIZE_BATCH_H_
