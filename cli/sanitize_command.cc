#include "cli/commands.h"
#include "cli/job.h"
#include "cli/sanitize_batch.h"
#include "cli/sanitize_task.h"

namespace sluice::cli {
namespace {

std::optional<report::Failure> OpenTaskOutput(const Arguments& arguments,
                                              const OutputFile& report,
                                              SanitizeTask& task) {
  OutputFile& output = task.output();
  if (auto failure = OpenPictureOutput(arguments.output, task.input(), output))
    return failure;
  if (output.SameDestination(report))
    return OverwriteFailure(arguments.output, "the report");
  // A file may yet be refused after its first bytes are written.
  if (!arguments.sanitize.stream) {
    if (auto error = output.HoldBack())
      return IoFailure("make a scratch file", error);
  }
  return std::nullopt;
}

std::optional<report::Failure> OpenSingleReport(const Arguments& arguments,
                                                OutputFile& report) {
  const std::string& input = arguments.inputs.front();
  if (auto error = report.Open(arguments.report))
    return WriteFailure(arguments.report, error);
  if (report.Overwrites(FileIdentity::OfInput(input)))
    return OverwriteFailure(arguments.report, "the input");
  // The output is not opened if the input fails, and must survive that too.
  if (arguments.output != "-" && report.Targets(arguments.output)) {
    return OverwriteFailure(arguments.output, "the report");
  }
  return std::nullopt;
}

void SanitizeOne(const Arguments& arguments, const OutputFile& report,
                 SanitizeTask& task) {
  if (auto error = task.input().Open(task.path())) {
    task.Fail(IoFailure("open", error));
  } else if (auto failure = OpenTaskOutput(arguments, report, task)) {
    task.Fail(*failure);
  } else if (task.Start(arguments)) {
    task.End(AwaitWorker(task.worker()));
  }
  if (!HasOutput(task.code())) return;
  if (auto error = task.output().Commit())
    task.Fail(WriteFailure(arguments.output, error));
}

}  // namespace

ExitCode RunSanitize(const Arguments& arguments) {
  if (!arguments.out_dir.empty()) return SanitizeBatch(arguments);
  SanitizeTask task(arguments.inputs.front(), arguments.output);
  OutputFile report;
  if (!arguments.report.empty()) {
    if (auto failure = OpenSingleReport(arguments, report))
      return Complain(task.path(), *failure);
  }
  SanitizeOne(arguments, report, task);
  if (!report.is_open() || report.SameDestination(task.output()))
    return task.code();
  std::error_code error =
      WriteAll(report.descriptor(), task.JsonLine(arguments.output));
  if (!error) error = report.Commit();
  return error ? Complain(task.path(), WriteFailure(arguments.report, error))
               : task.code();
}

}  // namespace sluice::cli
