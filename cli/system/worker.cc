#include "cli/system/worker.h"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "cli/system/file.h"

namespace sluice::cli {

std::error_code StartWorker(absl::FunctionRef<int()> work, pid_t& worker) {
  const pid_t parent = getpid();
  worker = fork();
  if (worker < 0) return LastError();
  if (worker > 0) return {};
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The parent may have gone before the line above.
  _exit(getppid() == parent ? work() : EXIT_FAILURE);
}

WorkerEnd AwaitWorker(pid_t worker) {
  int status = 0;
  pid_t ended = -1;
  do {
    ended = waitpid(worker, &status, 0);
  } while (ended < 0 && errno == EINTR);
  if (ended < 0) return {worker, -1, LastError().message()};
  if (WIFEXITED(status)) return {ended, WEXITSTATUS(status), ""};
  return {ended, -1, strsignal(WTERMSIG(status))};
}

}  // namespace sluice::cli
