#include <unistd.h>

#include <limits>

#include "cli/commands.h"
#include "cli/job.h"
#include "cli/report/description.h"
#include "sluice/decoder.h"

namespace sluice::cli {
namespace {

ExitCode PrintDescription(const Arguments& arguments,
                          const report::Description& description) {
  const std::string& path = arguments.inputs.front();
  const ExitCode code =
      Print(arguments.json ? report::InfoJson(path, description) + "\n"
                           : report::InfoText(DisplayName(path), description),
            ExitCodeOf(description.findings.verdict()));
  const std::optional<report::Failure>& failure =
      description.findings.failure();
  return failure ? Worse(code, Complain(path, *failure)) : code;
}

void Describe(const Arguments& arguments, Input& input,
              report::Description& description) {
  Options options = arguments.decoder;
  if (!arguments.max_pixels_given) {
    options.limits.max_pixels = std::numeric_limits<uint64_t>::max();
  }
  report::DescriptionSink sink(description, arguments.segments);
  Decoder decoder(options, sink);
  report::Findings& findings = description.findings;
  findings.Fail(PushAll(input, arguments.chunk, decoder, findings));
  findings.CountRepeats(decoder);
}

}  // namespace

ExitCode RunInfo(const Arguments& arguments) {
  report::Description description;
  Input input;
  if (auto error = input.Open(arguments.inputs.front())) {
    description.findings.Fail(IoFailure("open", error));
    return PrintDescription(arguments, description);
  }
  Permissions permissions;
  permissions.write.push_back(STDOUT_FILENO);
  input.Grant(permissions);
  return RunConfined(arguments, permissions, [&] {
    Describe(arguments, input, description);
    return PrintDescription(arguments, description);
  });
}

}  // namespace sluice::cli
