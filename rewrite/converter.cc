#include "sluice/converter.h"

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "rewrite/convert/conversion.h"
#include "rewrite/job/job.h"

namespace sluice {

using rewrite::Job;

class Converter::State final : public Job {
 public:
  State(const ConvertOptions& options, FileSink& file_sink)
      : Job(options.decode, file_sink, sizeof(State)), options_(options) {}

  Status Push(Bytes chunk) {
    SLUICE_RETURN_IF_ERROR(Start());
    return conversion_->Push(chunk);
  }

  Status Finish() {
    SLUICE_RETURN_IF_ERROR(Start());
    return conversion_->Finish();
  }

 private:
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
  return latch_.Run([&] {
    SLUICE_RETURN_IF_ERROR(Job::MakeOnce(state_, options_, *sink_));
    return state_->Push(chunk);
  });
}

Status Converter::Finish() {
  return latch_.RunLast([&] {
    SLUICE_RETURN_IF_ERROR(Job::MakeOnce(state_, options_, *sink_));
    return state_->Finish();
  });
}

bool Converter::damaged() const {
  return state_ != nullptr && state_->damaged();
}

}  // namespace sluice
