// The reader pauses the decoder at the header, and whenever the caller has the
// rows that it asked for. Rows are written straight into its memory.

#include "sluice/reader.h"

#include <limits>
#include <utility>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"
#include "decoder/base/unchecked.h"

namespace sluice {
namespace {

Options ForOnePicture(Options options) {
  options.all_pages = false;
  return options;
}

}  // namespace

Reader::Reader(const Options& options, Source& source)
    : source_(source), decoder_(ForOnePicture(options), *this) {}

Status Reader::ReadHeader() {
  while (stage_ == Stage::kBeforeHeader && status_.ok() && !decoder_.done())
    Advance();
  return status_;
}

Status Reader::Start(const Request& request) {
  SLUICE_RETURN_IF_ERROR(ReadHeader());
  if (request.want != Want::kPixels) {
    return Misuse(Code::kBadRequest, 0,
                  {"Request::want must be kPixels for a reader"});
  }
  if (!request.buffer.empty()) {
    return Misuse(Code::kBadRequest, 0,
                  {"Request::buffer must be empty for a reader"});
  }
  if (stage_ != Stage::kAtHeader) {
    return Misuse(Code::kCallOutOfOrder, 0,
                  {"Start comes once, before any rows"});
  }
  stage_ = Stage::kInRows;
  request_ = request;
  request_.row_by_row = true;
  return decoder_.SetRequest(request_);
}

size_t Reader::row_bytes() const {
  return static_cast<size_t>(OutputRowBytes(info_, request_));
}

Status Reader::ReadRows(std::span<uint8_t> out, uint32_t& count,
                        size_t stride) {
  count = 0;
  if (stage_ < Stage::kInRows) SLUICE_RETURN_IF_ERROR(Start({}));
  // A region that misses the picture has no width, and is refused on resuming.
  const size_t row_size = std::max<size_t>(row_bytes(), 1);
  out_stride_ = stride != 0 ? stride : row_size;
  if (out_stride_ < row_size) {
    return Misuse(
        Code::kBadRequest, 0,
        {"a stride of {} is less than a row of {} bytes", stride, row_size});
  }
  if (out.size() < row_size) {
    return Misuse(
        Code::kBufferTooSmall, 0,
        {"the buffer has {} bytes, and a row needs {}", out.size(), row_size});
  }
  out_ = out;
  const auto room = static_cast<uint32_t>(
      std::min<size_t>((out.size() - row_size) / out_stride_ + 1,
                       std::numeric_limits<uint32_t>::max()));
  rows_wanted_ = room;

  while (rows_wanted_ != 0 && status_.ok() && !decoder_.done()) Advance();
  count = room - std::exchange(rows_wanted_, 0);
  return status_;
}

Status Reader::Finish() {
  SLUICE_RETURN_IF_ERROR(ReadHeader());
  if (stage_ == Stage::kAtHeader)
    SLUICE_RETURN_IF_ERROR(decoder_.SetRequest({.want = Want::kValidation}));
  stage_ = Stage::kFinishing;
  while (status_.ok() && !decoder_.done()) Advance();
  return status_;
}

Flow Reader::OnHeader(const ImageInfo& info, Request& /*request*/) {
  info_ = info;
  stage_ = Stage::kAtHeader;
  return Flow::kPause;
}

Flow Reader::OnHeight(uint32_t height) {
  info_.height = height;
  return Flow::kContinue;
}

std::span<uint8_t> Reader::PlaceRow(uint32_t /*index*/) {
  return rows_wanted_ != 0 ? out_ : std::span<uint8_t>();
}

Flow Reader::OnRows(const Rows& rows) {
  if (stage_ == Stage::kFinishing) return Flow::kContinue;
  if (rows.data.data() != out_.data()) CopyTo(rows.data, out_);
  out_ = out_.subspan(std::min(out_stride_, out_.size()));
  return --rows_wanted_ == 0 ? Flow::kPause : Flow::kContinue;
}

// Makes one call into the decoder.
void Reader::Advance() {
  Status status;
  if (decoder_.paused()) {
    status = decoder_.Resume();
  } else if (!unpushed_.empty() || Refill()) {
    status = decoder_.Push(unpushed_);
    unpushed_ = unpushed_.subspan(decoder_.taken());
  } else if (status_.ok()) {
    status = decoder_.Finish();
  }
  if (status_.ok()) status_ = status;
}

// Returns whether the source had more.
bool Reader::Refill() {
  const std::optional<size_t> size = source_.Read(chunk_);
  if (!size || *size > chunk_.size()) {
    status_ = {StatusKind::kCancelled,
               Code::kCancelled,
               bytes_read_,
               {"the source could not be read"}};
    return false;
  }
  bytes_read_ += *size;
  unpushed_ = std::span(chunk_).first(*size);
  return *size != 0;
}

}  // namespace sluice
