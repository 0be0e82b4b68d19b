#include "cli/commands.h"
#include "cli/job.h"
#include "cli/report_files.h"
#include "cli/terminal_text.h"
#include "report/file_info.h"

namespace sluice::cli {
namespace {

ExitCode PrintDescription(const Arguments& arguments, const std::string& path,
                          const report::Description& description) {
  std::string text = arguments.json ? report::InfoJson(path, description)
                                    : InfoText(DisplayName(path), description);
  // This ends a line of JSON, or leaves a blank line between two descriptions.
  if (arguments.json || (arguments.inputs.size() > 1 && !text.empty()))
    text += '\n';
  const ExitCode code = Print(text, ExitCodeOf(description.findings.verdict()));
  const std::optional<report::Failure>& failure =
      description.findings.failure();
  return failure ? Worse(code, Complain(path, *failure)) : code;
}

}  // namespace

ExitCode RunInfo(const Arguments& arguments) {
  std::vector<BatchItem> items;
  items.reserve(arguments.inputs.size());
  for (const std::string& path : arguments.inputs) items.push_back({path, ""});
  return ReportFiles(
      arguments, items,
      [&](const std::string& path, Input& input) {
        report::FileInfo info({.decode = arguments.decoder,
                               .max_pixels_given = arguments.max_pixels_given,
                               .list_segments = arguments.segments});
        Inspect(input, arguments.chunk, info);
        return PrintDescription(arguments, path, info.description());
      },
      [&](const std::string& path, const report::Failure& failure) {
        report::Description description;
        description.findings.Fail(failure);
        return PrintDescription(arguments, path, description);
      });
}

}  // namespace sluice::cli
