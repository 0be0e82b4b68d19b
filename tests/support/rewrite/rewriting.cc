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

// Hides a Sanitizer's pauses. It goes on after them in each of the ways that
// are allowed, by turns.
class PatientSanitizer {
 public:
  explicit PatientSanitizer(Sanitizer& sanitizer) : sanitizer_(&sanitizer) {}

  Status Push(std::span<const uint8_t> chunk) {
    Status status = sanitizer_->Push(chunk);
    for (chunk = chunk.subspan(sanitizer_->taken());
         sanitizer_->paused() || !chunk.empty();) {
      const bool resumes = ++pauses_ % 2 == 0;
      status = resumes ? sanitizer_->Resume() : sanitizer_->Push(chunk);
      if (!resumes) chunk = chunk.subspan(sanitizer_->taken());
    }
    return status;
  }

  Status Finish() {
    Status status = sanitizer_->Finish();
    while (sanitizer_->paused())
      status = ++pauses_ % 2 == 0 ? sanitizer_->Resume() : sanitizer_->Finish();
    return status;
  }

 private:
  Sanitizer* sanitizer_;
  uint64_t pauses_ = 0;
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
  PatientSanitizer patient(sanitizer);
  FeedAndFinish(patient, file, chunking, result);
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
  result.size = report.output;
  result.removed_content = report.removed_content;
  result.kept_content = report.kept_content;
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
  Rewritten whole = SameForEveryChunking([&](const Chunking& chunking) {
    return Sanitize(file, options, chunking);
  });
  SanitizeOptions pausing = options;
  pausing.decode.work_per_call = 1;
  Require(Sanitize(file, pausing) == whole, "pauses give another result");
  pausing.decode.work_per_call = 20000;
  Require(Sanitize(file, pausing, Chunking::Seeded(2)) == whole,
          "pauses between chunks give another result");
  SanitizeOptions scalar = options;
  scalar.decode.max_cpu_level = CpuLevel::kScalar;
  Require(Sanitize(file, scalar) == whole, "scalar code gives another result");
  return whole;
}

Rewritten ConvertEveryWay(std::span<const uint8_t> file, Container target) {
  return SameForEveryChunking([&](const Chunking& chunking) {
    return Convert(file, {.target = target}, chunking);
  });
}

}  // namespace sluice::test
