#ifndef CLI_SYSTEM_SANDBOX_H_
#define CLI_SYSTEM_SANDBOX_H_

#include <system_error>
#include <vector>

namespace sluice::cli {

// The descriptors that sandboxed code may use, and for what.
struct Permissions {
  std::vector<int> read;
  std::vector<int> write;
  // Seeking, overwriting and truncating.
  std::vector<int> revise;
};

// Closes every other descriptor and confines this process for good: it can
// compute, take memory that is not executable, use those descriptors and exit.
// Any other system call fails with EPERM.
std::error_code EnterSandbox(const Permissions& permissions);

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_SANDBOX_H_
