#include "decoder/output/row_delivery.h"

#include <algorithm>
#include <utility>

namespace sluice {
namespace {

constexpr uint64_t kBatchRows = 16;
// A turned batch is a strip of columns, which should span whole cache lines.
constexpr uint64_t kTurnedBatchRows = 64;
// Very wide pictures get fewer rows.
constexpr uint64_t kLargestBatchBytes = uint64_t{4} << 20;

}  // namespace

Status RowDelivery::Init(const ImageInfo& info, const Request& request) {
  const PixelLayout layout = LayoutOf(info, request.format);
  const Region region = ClippedRegion({info.width, info.height}, request);
  size_ = {region.width, info.height != 0 ? region.height : 0};
  const uint64_t row_bytes = layout.RowBytes(size_.width);
  turned_ = request.orient && SwapsAxes(info.orientation);
  batch_rows_ = static_cast<uint32_t>(
      std::clamp<uint64_t>(kLargestBatchBytes / row_bytes, 1,
                           turned_ ? kTurnedBatchRows : kBatchRows));
  if (size_.height != 0) batch_rows_ = std::min(batch_rows_, size_.height);
  row_by_row_ = request.row_by_row;
  if (row_by_row_) batch_rows_ = 1;
  row_bytes_ = static_cast<size_t>(row_bytes);

  if (!request.buffer.empty()) {
    const uint64_t line_bytes = OutputRowBytes(info, request);
    rows_ = request.buffer;
    stride_ =
        request.stride != 0 ? request.stride : static_cast<size_t>(line_bytes);
    SLUICE_RETURN_IF_ERROR(
        CheckBuffer(rows_, stride_, line_bytes,
                    std::max(OutputSize(info, request).height, 1U)));
    in_place_ = !request.orient || info.orientation == Orientation::kUpright;
    if (in_place_) return Ok();
    canvas_.emplace(info.orientation, layout, size_, rows_, stride_);
  }
  SLUICE_RETURN_IF_ERROR(batch_.AllocateUninitialized(
      context_.budget(), CheckedSize(row_bytes) * batch_rows_));
  rows_ = batch_.span();
  stride_ = row_bytes_;
  return Ok();
}

Status RowDelivery::CheckBuffer(std::span<uint8_t> buffer, size_t stride,
                                uint64_t row_bytes, uint64_t rows) const {
  const uint64_t offset = context_.budget().position();
  if (stride < row_bytes) {
    return Misuse(
        Code::kBadRequest, offset,
        {"a stride of {} is less than a row of {} bytes", stride, row_bytes});
  }
  const CheckedSize needed = CheckedSize(rows - 1) * stride + row_bytes;
  if (needed.FitsIn(buffer.size())) return Ok();
  return Misuse(Code::kBufferTooSmall, offset,
                {"the output buffer has {} bytes, and the picture needs {}",
                 buffer.size(), needed.value()});
}

Status RowDelivery::MakeRoom() {
  if (pending_ == batch_rows_) SLUICE_RETURN_IF_ERROR(Deliver());
  if (row_by_row_) {
    const std::span<uint8_t> place = context_.AskForRow(delivered_);
    rows_ = place.empty() ? batch_.span() : place;
    return CheckBuffer(rows_, stride_, row_bytes_, 1);
  }
  if (!in_place_) return Ok();
  return CheckBuffer(rows_, stride_, row_bytes_,
                     uint64_t{delivered_} + pending_ + 1);
}

Status RowDelivery::Deliver() {
  if (pending_ == 0) return Ok();
  Rows rows = {.first = delivered_,
               .count = std::exchange(pending_, 0),
               .width = size_.width,
               .row_bytes = row_bytes_,
               .stride = stride_,
               .preview = preview_};
  delivered_ += rows.count;
  const Bytes data = rows_.subspan(in_place_ ? rows.first * stride_ : 0,
                                   (rows.count - 1) * stride_ + row_bytes_);
  if (canvas_) {
    canvas_->Place(rows.first, data);
  } else {
    rows.data = data;
  }
  return context_.Emit(FinishedRows{.rows = rows, .in_place = in_place_});
}

Status RowDelivery::SetHeight(uint32_t height) {
  size_.height = height;
  if (in_place_) return CheckBuffer(rows_, stride_, row_bytes_, height);
  if (!canvas_) return Ok();
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(
      CheckedSize(size_.width) * (uint64_t{delivered_} + 1) * 2));
  canvas_->Shrink(height, delivered_);
  return Ok();
}

Status RowDelivery::EndPreview() {
  const Status status = Deliver();
  preview_ = false;
  delivered_ = 0;
  return status;
}

}  // namespace sluice
