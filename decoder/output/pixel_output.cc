#include "decoder/output/pixel_output.h"

#include <algorithm>
#include <array>

#include "decoder/output/packed_bits.h"

namespace sluice {

namespace {

// Every row is charged this much, so that the many rows of a very narrow
// picture are not free.
constexpr uint64_t kWorkForAnyRow = 8;

// Returns the requested region in the pixels of a codec that works at
// `codec_scale`, which is the request's or the full one.
Region WindowOf(Size stored, const Request& request, Scale codec_scale) {
  const Region region = ClippedRegion(stored, request);
  if (codec_scale == request.scale) return region;
  const Region whole = ClippedRegion(stored, {});
  const auto first = [&](uint32_t scaled, uint32_t limit) {
    return std::min(Unscaled(scaled, request.scale), limit);
  };
  const auto end = [&](uint64_t scaled, uint32_t limit) {
    return static_cast<uint32_t>(std::min<uint64_t>(
        CeilDiv<uint64_t>(scaled * 8, Eighths(request.scale)), limit));
  };
  const uint32_t x = first(region.x, whole.width);
  const uint32_t y = first(region.y, whole.height);
  return {x, y, end(uint64_t{region.x} + region.width, whole.width) - x,
          end(uint64_t{region.y} + region.height, whole.height) - y};
}

}  // namespace

PixelOutput::PixelOutput(Context& context, const ImageInfo& info,
                         const Request& request, const Demand& demand)
    : OutputBase(context, info, demand),
      request_(request),
      layout_(LayoutOf(info, UnpackedFormat(request.format))),
      incoming_height_(Scaled(info.height, demand.scale)),
      window_(WindowOf({info.width, info.height}, request, demand.scale)),
      converter_(info, request, window_,
                 KernelsFor(context.options().max_cpu_level)),
      delivery_(context) {
  mutable_demand().components = converter_.components();
  if (request.region) mutable_demand().region = window_;
}

Status PixelOutput::Init(const ImageInfo& info, const Request& request) {
  Budget& budget = context().budget();
  SLUICE_RETURN_IF_ERROR(delivery_.Init(info, request));
  uint64_t cost = converter_.cost_per_pixel();
  if (request.orient && info.orientation != Orientation::kUpright) cost += 1;
  const Region region = ClippedRegion({info.width, info.height}, request);
  if (request.format == PixelFormat::kRgb565) {
    cost += 1;
    SLUICE_RETURN_IF_ERROR(
        rgb_row_.AllocateUninitialized(budget, layout_.RowBytes(region.width)));
  }
  if (request.scale != demand().scale) {
    cost += layout_.channels;
    SLUICE_RETURN_IF_ERROR(
        averager_.Init(budget, layout_, window_.width, request.scale, region));
    SLUICE_RETURN_IF_ERROR(unscaled_row_.AllocateUninitialized(
        budget, layout_.RowBytes(window_.width)));
  }
  // A run costs the same however few of its pixels are used.
  work_per_row_ =
      kWorkForAnyRow +
      cost * CeilDiv<uint64_t>(window_.width, kRunLength) * kRunLength;
  if (!IsBilevel(info) || layout_.packed_bits()) return Ok();
  return unpacked_bits_.AllocateUninitialized(budget, info.width);
}

uint32_t PixelOutput::StoredRowsWritten() const {
  return LeastUnscaled(rows_written_, demand().scale);
}

Status PixelOutput::ChargeRow(uint64_t steps) {
  if (preview_) {
    pacer().Spend(steps);
    return Ok();
  }
  if (height() == 0) SLUICE_RETURN_IF_ERROR(AdmitRows(StoredRowsWritten()));
  return context().budget().ChargeWork(steps);
}

template <typename Fill>
Status PixelOutput::Deliver(const Fill& fill) {
  SLUICE_RETURN_IF_ERROR(delivery_.Reserve());
  fill(rgb_row_.empty() ? delivery_.row() : rgb_row_.span());
  if (!rgb_row_.empty()) PackRgb565(rgb_row_.span(), delivery_.row());
  return delivery_.Commit();
}

template <typename Fill>
Status PixelOutput::Write(const Fill& fill) {
  if (incoming_height_ != 0 && rows_written_ >= incoming_height_) return Ok();
  const uint32_t y = rows_written_++;
  if (y < window_.y || y - window_.y >= window_.height)
    return ChargeRow(kWorkForAnyRow);
  SLUICE_RETURN_IF_ERROR(ChargeRow(work_per_row_));
  if (unscaled_row_.empty()) return Deliver(fill);
  fill(unscaled_row_.span());
  averager_.Add(unscaled_row_.span());
  const bool last = rows_written_ - window_.y == window_.height;
  return averager_.full() || last ? DeliverAverage() : Ok();
}

Status PixelOutput::DeliverAverage() {
  if (averager_.empty()) return Ok();
  return Deliver([&](std::span<uint8_t> out) { averager_.Take(out); });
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
  const Size stored = {width(), this->height()};
  incoming_height_ = Scaled(stored.height, demand().scale);
  window_ = WindowOf(stored, request_, demand().scale);
  if (window_.height == 0) {
    return Unsupported(
        Code::kOutputUnavailable, context().budget().position(),
        {"the picture's {} rows end above the region", stored.height});
  }
  return delivery_.SetHeight(ClippedRegion(stored, request_).height);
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
  averager_.Rewind();
  return delivery_.EndPreview();
}

Task<Status> PixelOutput::ConcealMissingRows() {
  if (rows_written_ >= incoming_height_) co_return Ok();
  const uint32_t first = Unscaled(rows_written_, demand().scale);
  SLUICE_CO_RETURN_IF_ERROR(MarkDamaged(first, height() - first));
  // Filling costs less than converting, and must not turn damage into an error.
  work_per_row_ = std::min<uint64_t>(
      work_per_row_, kWorkForAnyRow + window_.width * uint64_t{2});
  while (rows_written_ < incoming_height_) {
    co_await pacer().Checkpoint();
    SLUICE_CO_RETURN_IF_ERROR(
        Write([&](std::span<uint8_t> out) { converter_.Conceal(out); }));
  }
  co_return Ok();
}

Task<Status> PixelOutput::End() {
  if (height() == 0) {
    SLUICE_CO_RETURN_IF_ERROR(
        SetHeight(std::max(Unscaled(rows_written_, demand().scale), 1U)));
  }
  SLUICE_CO_RETURN_IF_ERROR(co_await ConcealMissingRows());
  SLUICE_CO_RETURN_IF_ERROR(DeliverAverage());
  SLUICE_CO_RETURN_IF_ERROR(delivery_.Flush());
  co_return co_await OutputBase::End();
}

}  // namespace sluice
