#include "decoder/output/plane_output.h"

#include <algorithm>

#include "decoder/output/packed_bits.h"

namespace sluice {

Status PlaneOutput::Init(const ImageInfo& info, const Request& request) {
  layout_.sample_bytes = info.precision > 8 ? 2 : 1;
  if (request.scale != demand().scale) scale_ = request.scale;
  SLUICE_RETURN_IF_ERROR(
      planes_.Allocate(context().budget(), info.component_count));
  for (size_t c = 0; c < std::min(planes_.size(), request.planes.size()); ++c) {
    if (request.planes[c].buffer.empty()) continue;
    PlaneBuffer& target = planes_[c].target;
    target = request.planes[c];
    const uint64_t row_bytes = PlaneRowBytes(info, request, c);
    if (target.stride == 0) target.stride = static_cast<size_t>(row_bytes);
    SLUICE_RETURN_IF_ERROR(
        CheckTarget(static_cast<uint8_t>(c), row_bytes,
                    std::max(PlaneSize(info, request, c).height, 1U)));
  }
  if (!IsBilevel(info)) return Ok();
  return unpacked_bits_.AllocateUninitialized(context().budget(), info.width);
}

Status PlaneOutput::CheckTarget(uint8_t component, uint64_t row_bytes,
                                uint64_t rows) {
  const PlaneBuffer& target = planes_[component].target;
  const uint64_t offset = context().budget().position();
  if (target.stride < row_bytes) {
    return Misuse(Code::kBadRequest, offset,
                  {"the stride of planes[{}] is less than a row of {} bytes",
                   component, row_bytes});
  }
  const CheckedSize needed = CheckedSize(rows - 1) * target.stride + row_bytes;
  if (needed.FitsIn(target.buffer.size())) return Ok();
  return Misuse(Code::kBufferTooSmall, offset,
                {"the buffer of planes[{}] needs at least {} bytes", component,
                 needed.value()});
}

Status PlaneOutput::WriteBits(Bytes row) {
  UnpackBits(row, unpacked_bits_.span());
  return WritePlaneRow(0, static_cast<uint32_t>(unpacked_bits_.size()),
                       unpacked_bits_.span());
}

Status PlaneOutput::WritePlaneRow(uint8_t component, uint32_t width,
                                  Bytes samples) {
  Plane& plane = planes_[component];
  if (height() == 0) {
    const Scale scale = scale_ == Scale::kFull ? demand().scale : scale_;
    SLUICE_RETURN_IF_ERROR(
        AdmitRows(uint64_t{Unscaled(plane.rows, scale)} + 1));
  }
  samples = samples.first(width * layout_.sample_bytes);
  plane.width = Scaled(width, scale_);
  return scale_ == Scale::kFull ? Deliver(component, samples)
                                : Average(component, width, samples);
}

Status PlaneOutput::Average(uint8_t component, uint32_t width, Bytes samples) {
  Plane& plane = planes_[component];
  Budget& budget = context().budget();
  if (plane.average.empty()) {
    SLUICE_RETURN_IF_ERROR(plane.averager.Init(
        budget, layout_, width, scale_, {0, 0, plane.width, UINT32_MAX}));
    SLUICE_RETURN_IF_ERROR(plane.average.AllocateUninitialized(
        budget, layout_.RowBytes(plane.width)));
  }
  SLUICE_RETURN_IF_ERROR(budget.ChargeWork(width));
  plane.averager.Add(samples);
  return plane.averager.full() ? DeliverAverage(component) : Ok();
}

Status PlaneOutput::DeliverAverage(uint8_t component) {
  Plane& plane = planes_[component];
  if (plane.averager.empty()) return Ok();
  plane.averager.Take(plane.average.span());
  return Deliver(component, plane.average.span());
}

Status PlaneOutput::Deliver(uint8_t component, Bytes samples) {
  Plane& plane = planes_[component];
  Rows rows = {.first = plane.rows++,
               .count = 1,
               .width = plane.width,
               .row_bytes = samples.size(),
               .stride = samples.size(),
               .data = samples};
  const bool in_place = !plane.target.buffer.empty();
  if (in_place) {
    // Init could not check a height that was unknown.
    SLUICE_RETURN_IF_ERROR(CheckTarget(component, samples.size(), plane.rows));
    rows.stride = plane.target.stride;
    const std::span<uint8_t> row =
        plane.target.buffer.subspan(rows.first * rows.stride, samples.size());
    CopyTo(samples, row);
    rows.data = row;
  }
  return context().Emit(
      FinishedRows{.rows = rows, .plane = component, .in_place = in_place});
}

Task<Status> PlaneOutput::End() {
  for (size_t c = 0; c < planes_.size(); ++c) {
    SLUICE_RETURN_IF_ERROR(DeliverAverage(static_cast<uint8_t>(c)));
  }
  return OutputBase::End();
}

}  // namespace sluice
