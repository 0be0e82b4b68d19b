#ifndef CLI_SANITIZE_TASK_H_
#define CLI_SANITIZE_TASK_H_

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "cli/arguments.h"
#include "cli/outcome.h"
#include "cli/system/file.h"
#include "cli/system/input.h"
#include "cli/system/output_file.h"
#include "cli/system/worker.h"

namespace sluice::cli {

// One file on its way through a sandboxed worker. The caller opens the input
// and the output, and commits the output.
class SanitizeTask {
 public:
  // `destination` names the output in messages.
  SanitizeTask(std::string path, std::string destination)
      : path_(std::move(path)), destination_(std::move(destination)) {}

  const std::string& path() const { return path_; }
  Input& input() { return input_; }
  OutputFile& output() { return output_; }

  // False if it failed. The worker prints `message_prefix` before any messages.
  bool Start(const Arguments& arguments, std::string_view message_prefix = "");
  pid_t worker() const { return worker_; }

  // Takes the result of the worker.
  void End(const WorkerEnd& end);

  // Prints the failure, which replaces any result.
  void Fail(const report::Failure& failure);

  ExitCode code() const { return code_; }

  // With its line end. `output_path` is left out unless there is an output.
  std::string JsonLine(std::string_view output_path) const;

 private:
  ExitCode Sanitize(const Arguments& arguments,
                    std::string_view message_prefix);

  std::string path_;
  std::string destination_;
  Input input_;
  OutputFile output_;
  // Carries the report from the worker.
  File report_file_;
  pid_t worker_ = -1;
  ExitCode code_ = ExitCode::kUsageOrIo;
  std::string report_;
};

}  // namespace sluice::cli

#endif  // CLI_SANITIZE_TASK_H_
