#include "cli/commands.h"
#include "cli/job.h"
#include "cli/stream_file_sink.h"
#include "sluice/converter.h"

namespace sluice::cli {

ExitCode RunConvert(const Arguments& arguments) {
  return RunFileJob(arguments, [&](Input& input, OutputStream& output) {
    StreamFileSink sink(output, arguments.output);
    Converter converter(
        {.decode = arguments.decoder, .target = arguments.target}, sink);
    return Complain(arguments.inputs.front(),
                    sink.Rewrite(input, arguments.chunk, converter));
  });
}

}  // namespace sluice::cli
