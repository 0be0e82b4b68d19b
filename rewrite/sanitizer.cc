#include "sluice/sanitizer.h"

#include <algorithm>

#include "decoder/base/byte_reader.h"
#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "rewrite/job/job.h"
#include "rewrite/sanitize/held_input.h"
#include "rewrite/sanitize/sanitize_pass.h"

namespace sluice {

using rewrite::Job;
using rewrite::SanitizePass;

// Makes one pass, and a second if JPEG turns out not to hold the picture.
class Sanitizer::State final : public Job {
 public:
  State(const SanitizeOptions& options, FileSink& file_sink)
      : Job(options.decode, file_sink, sizeof(State)),
        options_(options),
        input_(budget(), options.format == SanitizeFormat::kAuto) {}

  SanitizeReport Report() const {
    SanitizeReport report = {.input_size = input_size_,
                             .damaged = damaged(),
                             .peak_memory = budget().peak_memory()};
    if (pass_ != nullptr) pass_->Report(report);
    return report;
  }

  Status Push(Bytes chunk) {
    if (pass_ == nullptr) SLUICE_RETURN_IF_ERROR(StartPass(0));
    for (ByteReader rest(chunk, 0); !rest.empty();) {
      const Bytes piece = rest.TakeUpTo(input_.room());
      input_size_ += piece.size();
      if (const Status status = PushPiece(piece); !status.ok()) {
        // How far past the fault the chunk went must not show.
        input_size_ = status.offset();
        return status;
      }
    }
    return Ok();
  }

  Status Finish() {
    if (pass_ == nullptr) SLUICE_RETURN_IF_ERROR(StartPass(0));
    input_.Release();
    const Status status = pass_->Finish(input_size_);
    if (!NeedsPng(status)) return status;
    SLUICE_RETURN_IF_ERROR(StartOverAsPng(status));
    input_.Release();
    return pass_->Finish(input_size_);
  }

 private:
  Status PushPiece(Bytes piece) {
    SLUICE_RETURN_IF_ERROR(input_.Append(piece));
    const Status status = pass_->Push(piece);
    return NeedsPng(status) ? StartOverAsPng(status) : status;
  }

  Status StartPass(uint64_t old_warnings) {
    pass_.reset();
    SLUICE_ASSIGN_OR_RETURN(
        pass_, MakeOwned<SanitizePass>(budget(), *this, options_, input_,
                                       old_warnings));
    return Ok();
  }

  bool NeedsPng(const Status& status) const {
    return status.code() == Code::kOutputUnavailable && pass_->writes_jpeg();
  }

  Status StartOverAsPng(const Status& cause) {
    if (options_.format == SanitizeFormat::kJpeg) {
      return Unsupported(Code::kNeedsPng, cause.offset(), {pass_->obstacle()});
    }
    if (!input_.held()) {
      return Unsupported(Code::kNeedsPng, cause.offset(),
                         {"the picture needs PNG, but its start is no longer "
                          "held within the memory limit; ask for PNG"});
    }
    const rewrite::Spool& held = input_.Take();
    options_.format = SanitizeFormat::kPng;
    SLUICE_RETURN_IF_ERROR(StartPass(pass_->warning_count()));
    for (size_t i = 0; i < held.page_count(); ++i) {
      SLUICE_RETURN_IF_ERROR(pass_->Push(held.page(i)));
    }
    return Ok();
  }

  SanitizeOptions options_;
  rewrite::HeldInput input_;
  uint64_t input_size_ = 0;
  Owned<SanitizePass> pass_;
};

Sanitizer::Sanitizer(const SanitizeOptions& options, FileSink& sink)
    : options_(options), sink_(&sink) {}

Sanitizer::~Sanitizer() { Job::Destroy(state_, options_.decode.allocator); }

Status Sanitizer::Push(std::span<const uint8_t> chunk) {
  return latch_.Run([&] {
    SLUICE_RETURN_IF_ERROR(Job::MakeOnce(state_, options_, *sink_));
    return state_->Push(chunk);
  });
}

Status Sanitizer::Finish() {
  return latch_.RunLast([&] {
    SLUICE_RETURN_IF_ERROR(Job::MakeOnce(state_, options_, *sink_));
    return state_->Finish();
  });
}

SanitizeReport Sanitizer::report() const {
  return state_ != nullptr ? state_->Report() : SanitizeReport();
}

}  // namespace sluice
