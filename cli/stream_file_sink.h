#ifndef CLI_STREAM_FILE_SINK_H_
#define CLI_STREAM_FILE_SINK_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "cli/job.h"
#include "cli/system/output_stream.h"
#include "report/sanitizing.h"
#include "report/text.h"

namespace sluice::cli {

// Passes a rewritten file to a stream, and cancels when the stream fails.
class StreamFileSink final : public report::ReportingFileSink {
 public:
  // `destination` names the stream in messages.
  StreamFileSink(OutputStream& stream, std::string_view destination)
      : stream_(stream), destination_(destination) {}

  // Pushes the input through a Sanitizer or Converter that writes to this sink.
  template <typename Rewriter>
  const report::Findings& Rewrite(Input& input, uint64_t chunk,
                                  Rewriter& rewriter) {
    const Status status = PushAll(input, chunk, rewriter, findings(), &stream_);
    if (status.ok()) stream_.Flush();
    // A failed write comes first, as it is why the rewriter was cancelled.
    if (stream_.error())
      findings().Fail(WriteFailure(destination_, stream_.error()));
    findings().Fail(status);
    return findings();
  }

 private:
  Flow OnBytes(std::span<const uint8_t> bytes) override {
    stream_.Write(report::AsText(bytes));
    return stream_.error() ? Flow::kCancel : Flow::kContinue;
  }

  OutputStream& stream_;
  std::string_view destination_;
};

}  // namespace sluice::cli

#endif  // CLI_STREAM_FILE_SINK_H_
