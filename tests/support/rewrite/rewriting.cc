#include "tests/support/rewrite/rewriting.h"

#include <algorithm>

#include "tests/support/require.h"

namespace sluice::test {
namespace {

class KeepingSink final : public FileSink {
 public:
  explicit KeepingSink(Rewritten& result) : result_(&result) {}

  Flow OnBegin(std::string_view media_type) override {
    Require(result_->media_type.empty(), "OnBegin comes twice");
    result_->media_type = media_type;
    return Flow::kContinue;
  }

  Flow OnBytes(std::span<const uint8_t> bytes) override {
    Require(!result_->media_type.empty(), "bytes come before OnBegin");
    RequireInitialized(bytes);
    result_->bytes.insert(result_->bytes.end(), bytes.begin(), bytes.end());
    return Flow::kContinue;
  }

  Flow OnWarning(const Warning& warning) override {
    result_->warnings.push_back(warning);
    return Flow::kContinue;
  }

 private:
  Rewritten* result_;
};

template <typename Rewriter>
void FeedAndFinish(Rewriter& rewriter, std::span<const uint8_t> file,
                   const Chunking& chunking, Rewritten& result) {
  chunking.Feed(file, [&](std::span<const uint8_t> chunk, size_t /*offset*/) {
    result.status = rewriter.Push(chunk);
    return result.status.ok();
  });
  result.written_early = result.bytes.size();
  const Status last = rewriter.Finish();
  Require(result.status.ok() || last == result.status,
          "an error does not latch");
  result.status = last;
}

template <typename Run>
Rewritten SameForEveryChunking(Run run) {
  Rewritten whole = run(Chunking::Whole());
  for (const Chunking& chunking : {Chunking::Bytewise(), Chunking::Seeded(1)}) {
    Require(run(chunking) == whole, chunking.name() + " give another result");
  }
  return whole;
}

}  // namespace

bool Rewritten::Warned(Code code) const {
  return std::ranges::count(warnings, code, &Warning::code) != 0;
}

bool Rewritten::Holds(std::string_view text) const {
  const std::string_view all(reinterpret_cast<const char*>(bytes.data()),
                             bytes.size());
  return all.find(text) != std::string_view::npos;
}

Rewritten Sanitize(std::span<const uint8_t> file,
                   const SanitizeOptions& options, const Chunking& chunking) {
  Rewritten result;
  KeepingSink sink(result);
  Sanitizer sanitizer(options, sink);
  FeedAndFinish(sanitizer, file, chunking, result);
  const SanitizeReport report = sanitizer.report();
  if (result.status.ok()) {
    Require(report.input_size == file.size() &&
                report.output_size == result.bytes.size() &&
                report.media_type == result.media_type,
            "the report disagrees with the files");
  }
  result.damaged = report.damaged;
  result.lossless = report.lossless;
  result.streamed = report.streamed;
  result.peak_memory = report.peak_memory;
  result.removed.assign(report.removed.begin(), report.removed.end());
  result.removed_count = report.removed_count;
  result.active_content.assign(report.active_content.begin(),
                               report.active_content.end());
  return result;
}

Rewritten Convert(std::span<const uint8_t> file, const ConvertOptions& options,
                  const Chunking& chunking) {
  Rewritten result;
  KeepingSink sink(result);
  Converter converter(options, sink);
  FeedAndFinish(converter, file, chunking, result);
  result.damaged = converter.damaged();
  return result;
}

Rewritten SanitizeEveryWay(std::span<const uint8_t> file,
                           const SanitizeOptions& options) {
  return SameForEveryChunking([&](const Chunking& chunking) {
    return Sanitize(file, options, chunking);
  });
}

Rewritten ConvertEveryWay(std::span<const uint8_t> file, Container target) {
  return SameForEveryChunking([&](const Chunking& chunking) {
    return Convert(file, {.target = target}, chunking);
  });
}

}  // namespace sluice::test
