#include "cli/commands.h"
#include "cli/job.h"
#include "cli/stream_file_sink.h"
#include "sluice/converter.h"

namespace sluice::cli {

ExitCode RunConvert(const Arguments& arguments) {
  return RunFileJob(arguments, [&](Input& input, OutputStream& output) {
    report::Findings findings;
    StreamFileSink sink(output, findings);
    Converter converter(
        {.decode = arguments.decoder, .target = arguments.target}, sink);
    const Status status = PushAll(input, arguments.chunk, converter, findings);
    if (status.ok()) output.Flush();
    if (output.error())
      findings.Fail(WriteFailure(arguments.output, output.error()));
    findings.Fail(status);
    return Complain(arguments.inputs.front(), findings);
  });
}

}  // namespace sluice::cli
