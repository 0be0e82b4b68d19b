// What every command does with a file: open, confine, push, commit.

#ifndef CLI_JOB_H_
#define CLI_JOB_H_

#include <optional>
#include <span>

#include "absl/functional/function_ref.h"
#include "cli/arguments.h"
#include "cli/outcome.h"
#include "cli/system/input.h"
#include "cli/system/output_file.h"
#include "cli/system/sandbox.h"
#include "report/findings.h"
#include "report/inspection.h"

namespace sluice::cli {

using Work = absl::FunctionRef<ExitCode()>;
using OnFailure = absl::FunctionRef<ExitCode(const report::Failure&)>;

// Prints the failure to standard error.
ExitCode ComplainOfHost(const report::Failure& failure);

// Runs `work` in the sandbox, with standard error besides `permissions`. The
// process can do nothing afterwards but exit.
ExitCode RunConfined(const Arguments& arguments, const Permissions& permissions,
                     Work work, OnFailure on_failure = ComplainOfHost);

// Starts the same in a child process. If it ends with no ExitCode,
// WorkerFailure says why.
std::error_code StartConfinedWorker(const Arguments& arguments,
                                    const Permissions& permissions, Work work,
                                    pid_t& worker);

// Starts that child and waits for it.
ExitCode RunInWorker(const Arguments& arguments, const Permissions& permissions,
                     Work work, OnFailure on_failure);

// Refuses the input itself, and a terminal.
std::optional<report::Failure> OpenPictureOutput(const std::string& path,
                                                 const Input& input,
                                                 OutputFile& output);

// Opens the input and the output of a command that makes one file of another,
// runs `work` in the sandbox, and commits the output if it is to be kept.
ExitCode RunFileJob(const Arguments& arguments,
                    absl::FunctionRef<ExitCode(Input&, OutputStream&)> work);

// Makes every pass that `inspection` needs over an input that can be replayed.
void Inspect(Input& input, uint64_t chunk, report::Inspection& inspection);

// Pushes the input into a Decoder or the like, and finishes it. Returns its
// status; errors of reading, and of writing `output`, go to `findings`.
template <typename Receiver>
Status PushAll(Input& input, uint64_t chunk, Receiver& receiver,
               report::Findings& findings, OutputStream* output = nullptr) {
  Status status;
  const std::error_code error = input.Feed(
      chunk,
      [&](std::span<const uint8_t> bytes) {
        status = receiver.Push(bytes);
        if constexpr (requires { receiver.done(); }) return !receiver.done();
        return status.ok();
      },
      [&] {
        if (output != nullptr) output->Flush();
      });
  if (error) findings.Fail(IoFailure("read", error));
  return error || !status.ok() ? status : receiver.Finish();
}

}  // namespace sluice::cli

#endif  // CLI_JOB_H_
