#include "absl/strings/str_cat.h"
#include "cli/commands.h"
#include "cli/job.h"
#include "cli/picture/memory_meter.h"
#include "cli/picture/picture_sink.h"
#include "report/text.h"
#include "sluice/decoder.h"

namespace sluice::cli {
namespace {

// Names the real cause where the sink or the meter stopped the decode.
report::Failure Explain(const Status& status, const MemoryMeter& meter) {
  report::Failure failure = report::Failure::From(status);
  if (!meter.exceeded()) return failure;
  failure.verdict = report::Verdict::kLimit;
  failure.code = CodeName(Code::kMemoryLimit);
  failure.message = absl::StrCat(
      "the picture and its output buffers are over the memory limit of ",
      meter.limit());
  return failure;
}

ExitCode DecodeFile(const Arguments& arguments, Input& input,
                    OutputStream& output) {
  MemoryMeter meter(arguments.decoder.limits.max_memory);
  report::Findings findings;
  PictureSink sink(arguments.picture, output, meter, findings);
  Options options = arguments.decoder;
  options.allocator = &meter;
  Decoder decoder(options, sink);
  sink.Serve(decoder);
  const Status status =
      PushAll(input, arguments.chunk, decoder, findings, &output);
  if (status.ok() && !findings.failure()) sink.Finish();
  if (output.error())
    findings.Fail(WriteFailure(arguments.output, output.error()));
  if (!status.ok()) findings.Fail(Explain(status, meter));
  findings.CountRepeats(decoder);

  const std::string& path = arguments.inputs.front();
  for (const std::string& remark : sink.remarks()) {
    WriteToStandardError(
        absl::StrCat(report::EscapeForTerminal(DisplayName(path)),
                     ": warning: ", remark, "\n"));
  }
  return Complain(path, findings);
}

}  // namespace

ExitCode RunDecode(const Arguments& arguments) {
  return RunFileJob(arguments, [&](Input& input, OutputStream& output) {
    return DecodeFile(arguments, input, output);
  });
}

}  // namespace sluice::cli
