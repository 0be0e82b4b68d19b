#include "cli/sanitize_task.h"

#include "cli/job.h"
#include "cli/stream_file_sink.h"
#include "cli/terminal_text.h"
#include "report/json_writer.h"
#include "report/sanitizing.h"
#include "sluice/sanitizer.h"

namespace sluice::cli {
namespace {

// Well above what the bounded lists of a report add up to.
constexpr size_t kMaxReportSize = size_t{4} << 20;

bool IsOneObject(std::string_view text) {
  return text.starts_with("{\"") && text.ends_with('}') &&
         text.find('\n') == std::string_view::npos;
}

std::string ReadReport(const File& file) {
  struct stat status = {};
  std::string text;
  if (fstat(file.descriptor(), &status) != 0 ||
      static_cast<uint64_t>(status.st_size) > kMaxReportSize ||
      ReadAt(file.descriptor(), 0, static_cast<size_t>(status.st_size), text)) {
    return "";
  }
  return text;
}

}  // namespace

bool SanitizeTask::Start(const Arguments& arguments,
                         std::string_view message_prefix) {
  std::error_code error = OpenScratch(report_file_);
  Permissions permissions;
  permissions.write.push_back(report_file_.descriptor());
  input_.Grant(permissions);
  output_.Grant(permissions);
  const auto work = [&] { return Sanitize(arguments, message_prefix); };
  if (!error)
    error = StartConfinedWorker(arguments, permissions, work, worker_);
  if (error) Fail(IoFailure("start a worker", error));
  return !error;
}

ExitCode SanitizeTask::Sanitize(const Arguments& arguments,
                                std::string_view message_prefix) {
  OutputStream stream = output_.stream();
  StreamFileSink sink(stream, destination_);
  SanitizeOptions options = arguments.sanitize;
  options.decode = arguments.decoder;
  Sanitizer sanitizer(options, sink);
  const report::Findings& findings =
      sink.Rewrite(input_, arguments.chunk, sanitizer);

  const std::string messages = FindingsText(DisplayName(path_), findings);
  if (!messages.empty())
    WriteToStandardError(std::string(message_prefix) + messages);
  const std::error_code error =
      WriteAll(report_file_.descriptor(),
               report::SanitizeJson(sanitizer.report(), findings));
  return error ? Complain(path_, IoFailure("keep the report", error))
               : ExitCodeOf(findings.verdict());
}

void SanitizeTask::End(const WorkerEnd& end) {
  const std::optional<ExitCode> code = ExitCodeOf(end);
  report_ = ReadReport(report_file_);
  if (code && IsOneObject(report_)) {
    code_ = *code;
  } else {
    Fail(WorkerFailure(end));
  }
}

void SanitizeTask::Fail(const report::Failure& failure) {
  report::Findings findings;
  findings.Fail(failure);
  code_ = Complain(path_, failure);
  report_ = report::SanitizeJson({}, findings);
}

std::string SanitizeTask::JsonLine(std::string_view output_path) const {
  report::JsonWriter json;
  json.Object([&] {
    json.Member("file", path_);
    if (HasOutput(code_)) json.Member("output", output_path);
    json.MembersOf(report_);
  });
  return json.Take() + "\n";
}

}  // namespace sluice::cli
