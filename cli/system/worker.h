// Child processes, which do the parsing while the parent keeps its rights.

#ifndef CLI_SYSTEM_WORKER_H_
#define CLI_SYSTEM_WORKER_H_

#include <sys/types.h>

#include <string>
#include <system_error>

#include "absl/functional/function_ref.h"

namespace sluice::cli {

// Forks a process that exits with the result of `work`, or when this one ends.
std::error_code StartWorker(absl::FunctionRef<int()> work, pid_t& worker);

struct WorkerEnd {
  pid_t worker = -1;
  // Negative if it did not exit; `cause` then says why.
  int exit_code = -1;
  std::string cause;
};

// Waits for `worker`, or for any child if it is -1.
WorkerEnd AwaitWorker(pid_t worker);

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_WORKER_H_
