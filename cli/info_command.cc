#include <unistd.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "cli/commands.h"
#include "cli/job.h"
#include "report/description.h"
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

void Describe(const Arguments& arguments, Input& input, Want want,
              report::Description& description) {
  Options options = arguments.decoder;
  if (!arguments.max_pixels_given) {
    options.limits.max_pixels = std::numeric_limits<uint64_t>::max();
  }
  report::DescriptionSink sink(description, arguments.segments, want);
  Decoder decoder(options, sink);
  report::Findings& findings = description.findings;
  findings.Fail(PushAll(input, arguments.chunk, decoder, findings));
  findings.CountRepeats(decoder);
}

// A file that ends inside a scan is cut short, or lacks only EOI. Decoding the
// scan tells which, if the input can be read again within the limits.
void SettleCut(Arguments arguments, Input& input,
               report::Description& description) {
  const auto& warnings = description.findings.warnings();
  const bool in_doubt =
      std::ranges::any_of(warnings, [](const report::Finding& each) {
        return each.first.code() == Code::kTruncated;
      });
  if (!in_doubt || description.findings.failure()) return;
  arguments.max_pixels_given = true;
  report::Description decoded;
  Describe(arguments, input, Want::kValidation, decoded);
  if (!decoded.findings.failure()) description = std::move(decoded);
}

}  // namespace

ExitCode RunInfo(const Arguments& arguments) {
  report::Description description;
  const auto fail = [&](const report::Failure& failure) {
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
        Describe(arguments, input, Want::kMetadata, description);
        SettleCut(arguments, input, description);
        return PrintDescription(arguments, description);
      },
      fail);
}

}  // namespace sluice::cli
