#include "decoder/output/plane_output.h"

#include "decoder/output/packed_bits.h"

namespace sluice {

Status PlaneOutput::Init(const ImageInfo& info, const Request& request) {
  layout_.sample_bytes = info.precision > 8 ? 2 : 1;
  if (request.scale != demand().scale) scale_ = request.scale;
  SLUICE_RETURN_IF_ERROR(
      planes_.Allocate(context().budget(), info.component_count));
  if (!IsBilevel(info)) return Ok();
  return unpacked_bits_.AllocateUninitialized(context().budget(), info.width);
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
    const uint64_t factor =
        static_cast<uint64_t>(scale_) * static_cast<uint64_t>(demand().scale);
    SLUICE_RETURN_IF_ERROR(AdmitRows(plane.rows * factor + 1));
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
    SLUICE_RETURN_IF_ERROR(plane.averager.Init(budget, layout_, width, scale_));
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
  const Rows rows = {.first = plane.rows++,
                     .count = 1,
                     .width = plane.width,
                     .row_bytes = samples.size(),
                     .stride = samples.size(),
                     .data = samples};
  return context().Emit(FinishedRows{.rows = rows, .plane = component});
}

Task<Status> PlaneOutput::End() {
  for (size_t c = 0; c < planes_.size(); ++c) {
    SLUICE_RETURN_IF_ERROR(DeliverAverage(static_cast<uint8_t>(c)));
  }
  return OutputBase::End();
}

}  // namespace sluice
