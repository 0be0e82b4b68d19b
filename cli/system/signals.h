#ifndef CLI_SYSTEM_SIGNALS_H_
#define CLI_SYSTEM_SIGNALS_H_

#include <csignal>

namespace sluice::cli {

// Holds signals back while a temporary file has a name.
class DeferSignals {
 public:
  DeferSignals() {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &previous_);
  }
  ~DeferSignals() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

  DeferSignals(const DeferSignals&) = delete;
  DeferSignals& operator=(const DeferSignals&) = delete;

 private:
  sigset_t previous_ = {};
};

// Makes a closed pipe and a file size limit ordinary write errors, and lets
// workers be waited for even if the caller ignores SIGCHLD.
inline void SetUpSignals() {
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  static_cast<void>(std::signal(SIGCHLD, SIG_DFL));
}

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_SIGNALS_H_
