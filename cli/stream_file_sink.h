#ifndef CLI_STREAM_FILE_SINK_H_
#define CLI_STREAM_FILE_SINK_H_

#include <cstdint>
#include <span>

#include "cli/system/output_stream.h"
#include "report/findings.h"
#include "report/text.h"
#include "sluice/file_sink.h"

namespace sluice::cli {

// Passes a rewritten file to a stream, and cancels when the stream fails.
class StreamFileSink final : public FileSink {
 public:
  StreamFileSink(OutputStream& stream, report::Findings& findings)
      : stream_(stream), findings_(findings) {}

  Flow OnBytes(std::span<const uint8_t> bytes) override {
    stream_.Write(report::AsText(bytes));
    return stream_.error() ? Flow::kCancel : Flow::kContinue;
  }

  Flow OnWarning(const Warning& warning) override {
    findings_.Add(warning);
    return Flow::kContinue;
  }

 private:
  OutputStream& stream_;
  report::Findings& findings_;
};

}  // namespace sluice::cli

#endif  // CLI_STREAM_FILE_SINK_H_
