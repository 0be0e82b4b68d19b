#include "decoder/output/pixel_output.h"

#include <algorithm>
#include <array>

#include "decoder/output/packed_bits.h"

namespace sluice {

PixelOutput::PixelOutput(Context& context, const ImageInfo& info,
                         const Request& request, const Demand& demand)
    : OutputBase(context, info, demand),
      scale_(request.scale),
      layout_(LayoutOf(info, request.format)),
      incoming_{Scaled(info.width, demand.scale),
                Scaled(info.height, demand.scale)},
      converter_(info, request, incoming_.width,
                 KernelsFor(context.options().max_cpu_level)),
      delivery_(context) {
  set_components(converter_.components());
}

Status PixelOutput::Init(const ImageInfo& info, const Request& request) {
  Budget& budget = context().budget();
  SLUICE_RETURN_IF_ERROR(delivery_.Init(info, request));
  uint64_t cost = converter_.cost_per_pixel();
  if (request.orient && info.orientation != Orientation::kUpright) cost += 1;
  if (scale_ != demand().scale) {
    cost += layout_.channels;
    SLUICE_RETURN_IF_ERROR(
        averager_.Init(budget, layout_, incoming_.width, scale_));
    SLUICE_RETURN_IF_ERROR(unscaled_row_.AllocateUninitialized(
        budget, layout_.RowBytes(incoming_.width)));
  }
  // A run costs the same however few of its pixels are used, and each row has
  // a cost of its own, which is what counts in a very narrow picture.
  constexpr uint64_t kWorkForAnyRow = 8;
  work_per_row_ =
      kWorkForAnyRow +
      cost * CeilDiv<uint64_t>(incoming_.width, kRunLength) * kRunLength;
  if (!IsBilevel(info) || layout_.packed_bits()) return Ok();
  return unpacked_bits_.AllocateUninitialized(budget, incoming_.width);
}

uint32_t PixelOutput::StoredRowsWritten() const {
  if (rows_written_ == 0) return 0;
  return (rows_written_ - 1) * static_cast<uint32_t>(demand().scale) + 1;
}

Status PixelOutput::ChargeRow() {
  if (preview_) return Ok();
  if (height() == 0) SLUICE_RETURN_IF_ERROR(AdmitRows(StoredRowsWritten()));
  return context().budget().ChargeWork(work_per_row_);
}

template <typename Fill>
Status PixelOutput::Write(const Fill& fill) {
  if (incoming_.height != 0 && rows_written_ >= incoming_.height) return Ok();
  ++rows_written_;
  SLUICE_RETURN_IF_ERROR(ChargeRow());
  if (unscaled_row_.empty()) {
    SLUICE_RETURN_IF_ERROR(delivery_.Reserve());
    fill(delivery_.row());
    return delivery_.Commit();
  }
  fill(unscaled_row_.span());
  averager_.Add(unscaled_row_.span());
  const bool last = rows_written_ == incoming_.height;
  return averager_.full() || last ? DeliverAverage() : Ok();
}

Status PixelOutput::DeliverAverage() {
  if (averager_.empty()) return Ok();
  SLUICE_RETURN_IF_ERROR(delivery_.Reserve());
  averager_.Take(delivery_.row());
  return delivery_.Commit();
}

Status PixelOutput::WriteRow(PlanarRow<uint8_t> row) {
  return Write([&](std::span<uint8_t> out) { converter_.Convert(row, out); });
}

Status PixelOutput::WriteRow(PlanarRow<uint16_t> row) {
  return Write([&](std::span<uint8_t> out) { converter_.Convert(row, out); });
}

Status PixelOutput::WriteBits(Bytes row) {
  if (layout_.packed_bits()) {
    return Write(
        [&](std::span<uint8_t> out) { converter_.ConvertBits(row, out); });
  }
  UnpackBits(row, unpacked_bits_.span());
  const std::array<Bytes, 1> planes = {unpacked_bits_.span()};
  return WriteRow(planes);
}

Status PixelOutput::MarkDamaged(uint32_t first, uint32_t count) {
  return preview_ ? Ok() : OutputBase::MarkDamaged(first, count);
}

Status PixelOutput::SetHeight(uint32_t height) {
  const uint32_t before = this->height();
  SLUICE_RETURN_IF_ERROR(
      OutputBase::SetHeight(std::max(height, StoredRowsWritten())));
  if (this->height() == before) return Ok();
  incoming_.height = Scaled(this->height(), demand().scale);
  return delivery_.SetHeight(Scaled(this->height(), scale_));
}

Status PixelOutput::BeginPreview() {
  if (rows_written_ != 0) {
    return Misuse(Code::kCallOutOfOrder, context().budget().position());
  }
  preview_ = true;
  delivery_.BeginPreview();
  return Ok();
}

Status PixelOutput::EndPreview() {
  SLUICE_RETURN_IF_ERROR(DeliverAverage());
  preview_ = false;
  rows_written_ = 0;
  return delivery_.EndPreview();
}

Status PixelOutput::MakeUpMissingRows() {
  if (rows_written_ >= incoming_.height) return Ok();
  const uint32_t first = rows_written_ * static_cast<uint32_t>(demand().scale);
  SLUICE_RETURN_IF_ERROR(MarkDamaged(first, height() - first));
  while (rows_written_ < incoming_.height) {
    SLUICE_RETURN_IF_ERROR(
        Write([&](std::span<uint8_t> out) { converter_.MakeUp(out); }));
  }
  return Ok();
}

Status PixelOutput::End() {
  if (height() == 0) {
    const auto scale = static_cast<uint32_t>(demand().scale);
    SLUICE_RETURN_IF_ERROR(SetHeight(std::max(rows_written_ * scale, 1U)));
  }
  SLUICE_RETURN_IF_ERROR(MakeUpMissingRows());
  SLUICE_RETURN_IF_ERROR(DeliverAverage());
  SLUICE_RETURN_IF_ERROR(delivery_.Flush());
  return OutputBase::End();
}

}  // namespace sluice
