#include <unistd.h>

#include "cli/commands.h"
#include "cli/job.h"
#include "cli/terminal_text.h"
#include "report/file_info.h"

namespace sluice::cli {
namespace {

ExitCode PrintDescription(const Arguments& arguments,
                          const report::Description& description) {
  const std::string& path = arguments.inputs.front();
  const ExitCode code =
      Print(arguments.json ? report::InfoJson(path, description) + "\n"
                           : InfoText(DisplayName(path), description),
            ExitCodeOf(description.findings.verdict()));
  const std::optional<report::Failure>& failure =
      description.findings.failure();
  return failure ? Worse(code, Complain(path, *failure)) : code;
}

}  // namespace

ExitCode RunInfo(const Arguments& arguments) {
  const auto fail = [&](const report::Failure& failure) {
    report::Description description;
    description.findings.Fail(failure);
    return PrintDescription(arguments, description);
  };
  Input input;
  if (auto error = input.Open(arguments.inputs.front()))
    return fail(IoFailure("open", error));
  input.KeepForReplay();
  Permissions permissions;
  permissions.write.push_back(STDOUT_FILENO);
  input.Grant(permissions);
  return RunConfined(
      arguments, permissions,
      [&] {
        report::FileInfo info({.decode = arguments.decoder,
                               .max_pixels_given = arguments.max_pixels_given,
                               .list_segments = arguments.segments});
        Inspect(input, arguments.chunk, info);
        return PrintDescription(arguments, info.description());
      },
      fail);
}

}  // namespace sluice::cli
