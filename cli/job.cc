#include "cli/job.h"

#include <unistd.h>

#include "cli/system/worker.h"

namespace sluice::cli {
namespace {

std::error_code Confine(const Arguments& arguments, Permissions permissions) {
  if (!arguments.sandbox) return {};
  permissions.write.push_back(STDERR_FILENO);
  return EnterSandbox(permissions);
}

}  // namespace

ExitCode ComplainOfHost(const report::Failure& failure) {
  return Complain("sluice", failure);
}

ExitCode RunConfined(const Arguments& arguments, const Permissions& permissions,
                     Work work, OnFailure on_failure) {
  const std::error_code error = Confine(arguments, permissions);
  return error ? on_failure(SandboxFailure(error)) : work();
}

std::error_code StartConfinedWorker(const Arguments& arguments,
                                    const Permissions& permissions, Work work,
                                    pid_t& worker) {
  return StartWorker(
      [&] {
        const std::error_code error = Confine(arguments, permissions);
        return error ? SandboxExitStatus(error) : static_cast<int>(work());
      },
      worker);
}

ExitCode RunInWorker(const Arguments& arguments, const Permissions& permissions,
                     Work work, OnFailure on_failure) {
  pid_t worker = -1;
  if (auto error = StartConfinedWorker(arguments, permissions, work, worker)) {
    return on_failure(IoFailure("start a worker", error));
  }
  const WorkerEnd end = AwaitWorker(worker);
  const std::optional<ExitCode> code = ExitCodeOf(end);
  return code ? *code : on_failure(WorkerFailure(end));
}

std::optional<report::Failure> OpenPictureOutput(const std::string& path,
                                                 const Input& input,
                                                 OutputFile& output) {
  if (auto error = output.Open(path)) return WriteFailure(path, error);
  if (output.Overwrites(input.identity()))
    return OverwriteFailure(path, "the input");
  if (isatty(output.descriptor()) == 0) return std::nullopt;
  return report::Failure{.code = "io-error",
                         .message = "will not write a picture to a terminal"};
}

ExitCode RunFileJob(const Arguments& arguments,
                    absl::FunctionRef<ExitCode(Input&, OutputStream&)> work) {
  const std::string& path = arguments.inputs.front();
  const auto complain = [&](const report::Failure& failure) {
    return Complain(path, failure);
  };
  Input input;
  if (auto error = input.Open(path)) return complain(IoFailure("open", error));
  OutputFile output;
  if (auto failure = OpenPictureOutput(arguments.output, input, output))
    return complain(*failure);
  Permissions permissions;
  input.Grant(permissions);
  output.Grant(permissions);
  const auto run = [&] {
    OutputStream stream = output.stream();
    return work(input, stream);
  };
  // With nothing to commit, no process needs to stay outside the sandbox.
  if (!output.staged()) return RunConfined(arguments, permissions, run);
  const ExitCode code = RunInWorker(arguments, permissions, run, complain);
  if (!HasOutput(code)) return code;
  const std::error_code error = output.Commit();
  return error ? complain(WriteFailure(arguments.output, error)) : code;
}

void Inspect(Input& input, uint64_t chunk, report::Inspection& inspection) {
  const auto push = [&](auto bytes) { return inspection.Push(bytes); };
  do {
    if (auto error = input.Feed(chunk, push, /*before_waiting=*/[] {}))
      inspection.Fail(IoFailure("read", error));
  } while (inspection.NextPass(input.position()));
}

}  // namespace sluice::cli
