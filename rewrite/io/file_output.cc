#include "rewrite/io/file_output.h"

#include "decoder/base/byte_reader.h"
#include "rewrite/io/sink_answer.h"

namespace sluice::rewrite {

Status FileOutput::Close() {
  SLUICE_RETURN_IF_ERROR(status());
  return Deliver(filled_);
}

Status FileOutput::RefuseFindingsOf(const FileOutput& trial) {
  scanner_ = trial.scanner_;
  return RefuseFindings();
}

Status FileOutput::RefuseFindings() const {
  if (scanner_.count() == 0) return Ok();
  return Invalid(Code::kActiveContent, budget_->position(),
                 {"the output would hold the signature of active content at "
                  "its byte {}",
                  scanner_.found().front().offset});
}

Status FileOutput::Take(Bytes bytes) {
  ByteReader rest(bytes, 0);
  while (!rest.empty()) {
    const Bytes piece = rest.TakeUpTo(buffer_.size() - filled_);
    CopyTo(piece, std::span(buffer_).subspan(filled_));
    filled_ += piece.size();
    if (filled_ == buffer_.size()) {
      SLUICE_RETURN_IF_ERROR(
          Deliver(filled_ - ActiveContentScanner::kLookahead));
    }
  }
  return Ok();
}

Status FileOutput::Deliver(size_t count) {
  const Bytes window = std::span(buffer_).first(filled_);
  scanner_.Scan(window, count, delivered_);
  if (refuse_active_content_) SLUICE_RETURN_IF_ERROR(RefuseFindings());
  if (sink_ != nullptr) {
    const uint64_t position = budget_->position();
    if (delivered_ == 0)
      SLUICE_RETURN_IF_ERROR(Obey(sink_->OnBegin(media_type_), position));
    SLUICE_RETURN_IF_ERROR(Obey(sink_->OnBytes(window.first(count)), position));
  }
  CopyTo(window.subspan(count), std::span(buffer_));
  delivered_ += count;
  filled_ -= count;
  return Ok();
}

}  // namespace sluice::rewrite
