#include "sluice/converter.h"

#include "decoder/base/memory.h"
#include "rewrite/convert/conversion.h"
#include "rewrite/job/job.h"

namespace sluice {

using rewrite::Job;

class Converter::State final : public Job {
 public:
  State(const ConvertOptions& options, FileSink& file_sink)
      : Job(options.decode, file_sink, sizeof(State)), options_(options) {}

 private:
  Status Push(Bytes chunk) override {
    SLUICE_RETURN_IF_ERROR(Start());
    return conversion_->Push(chunk);
  }

  Status Finish() override {
    SLUICE_RETURN_IF_ERROR(Start());
    return conversion_->Finish();
  }

  // A conversion is too large to make before the memory limit is checked.
  Status Start() {
    if (conversion_ != nullptr) return Ok();
    SLUICE_ASSIGN_OR_RETURN(
        conversion_, MakeOwned<rewrite::Conversion>(budget(), *this, options_));
    return Ok();
  }

  ConvertOptions options_;
  Owned<rewrite::Conversion> conversion_;
};

Converter::Converter(const ConvertOptions& options, FileSink& sink)
    : options_(options), sink_(&sink) {}

Converter::~Converter() { Job::Destroy(state_, options_.decode.allocator); }

Status Converter::Push(std::span<const uint8_t> chunk) {
  return Job::Run(state_, options_, *sink_, &chunk, status_);
}

Status Converter::Finish() {
  return Job::Run(state_, options_, *sink_, nullptr, status_);
}

bool Converter::damaged() const {
  return state_ != nullptr && state_->damaged();
}

}  // namespace sluice
