// Components arrive an iMCU row at a time, each at its own resolution: for
// 4:2:0, 16 rows of luma and 8 of each chroma. Every component has a ring of a
// few iMCU rows, which the producer fills through NextImcuRow. EndImcuRow then
// upsamples each output row whose source rows have all come, and writes it to
// the RasterSink. A row whose filter looks into the next iMCU row waits for it,
// which is why the ring can hold more than one.
//
// With a region, only the rows and columns within a filter's radius of it are
// needed, and the producer may leave out the rest. Planes are written as they
// are, without upsampling.

#include "decoder/codec/jpeg/imcu_row_assembler.h"

#include <algorithm>
#include <limits>

#include "decoder/output/pixel_layout.h"

namespace sluice::jpeg {
namespace {

constexpr uint32_t kEndless = std::numeric_limits<uint32_t>::max();

// No filter or siting reaches further than this many pixels.
constexpr uint32_t kMaxFilterRadius = 16;

bool IsSited(const FramePlan& plan) {
  return std::ranges::any_of(
      plan.siting, [](const auto& siting) { return siting.has_value(); });
}

IndexRange RangeOf(uint32_t first, uint32_t count) {
  return {first, first + std::min(count, kEndless - first)};
}

IndexRange Widened(IndexRange range) {
  return {range.first - std::min(range.first, kMaxFilterRadius),
          range.end + std::min(kMaxFilterRadius, kEndless - range.end)};
}

}  // namespace

uint32_t OutputUnitSide(const FrameHeader& frame, size_t component,
                        const Demand& demand) {
  if (!frame.is_dct()) return 1;
  if (demand.want == Want::kCoefficients) return 8;
  const FrameComponent& factors = frame.component_table[component];
  const uint32_t base = Eighths(demand.scale);
  if (demand.want != Want::kPixels) return base;
  // When scaling down, give subsampled components a larger IDCT, so that they
  // need no upsampling: 4:2:0 at 1/2 uses 4x4 for luma and 8x8 for chroma,
  // and at 7/8 it uses 7x7 and 14x14. libjpeg-turbo does this, and our pixels
  // must equal its own.
  const auto divides_evenly = [&](uint32_t side) {
    return frame.max_horizontal * base % (factors.horizontal * side) == 0 &&
           frame.max_vertical * base % (factors.vertical * side) == 0;
  };
  uint32_t side = base;
  while (side < 8 && divides_evenly(2 * side)) side *= 2;
  return side;
}

uint32_t UpsamplingRadius(const FrameHeader& frame, const FramePlan& plan) {
  if (plan.demand.want != Want::kPixels) return 0;
  if (IsSited(plan)) return kMaxFilterRadius;
  uint32_t radius = 0;
  for (const FrameComponent& component : frame.components()) {
    const bool plain = frame.max_vertical % component.vertical == 0 &&
                       frame.max_horizontal % component.horizontal == 0;
    if (component.vertical < frame.max_vertical) {
      radius = std::max(radius, plain ? 1U : 2U);
    }
  }
  return radius * CeilDiv(8U, Eighths(plan.demand.scale));
}

template <typename Sample>
Status ImcuRowAssembler<Sample>::Init() {
  const Demand& demand = plan_.demand;
  width_ = Scaled(frame_.width, demand.scale);
  rows_per_imcu_ = Scaled(frame_.imcu_height(), demand.scale);
  needed_columns_ = {0, width_};
  needed_rows_ = {0, kEndless};
  size_t count = frame_.component_count;
  if (demand.want == Want::kPixels) {
    count = std::min<size_t>(count, demand.components);
    SLUICE_RETURN_IF_ERROR(
        row_.Allocate(context_.budget(), frame_.component_count));
    if (demand.region) {
      needed_columns_ = RangeOf(demand.region->x, demand.region->width);
      needed_rows_ = RangeOf(demand.region->y, demand.region->height);
    }
  }
  SLUICE_RETURN_IF_ERROR(planes_.Allocate(context_.budget(), count));
  const uint32_t ring_imcu_rows = RingImcuRows();
  for (size_t c = 0; c < count; ++c) {
    SLUICE_RETURN_IF_ERROR(InitPlane(c, ring_imcu_rows));
  }
  return Ok();
}

// A row that waits for the next iMCU row keeps its own iMCU row, and those that
// its filter looks back into.
template <typename Sample>
uint32_t ImcuRowAssembler<Sample>::RingImcuRows() const {
  if (plan_.demand.want == Want::kPlanes) return 1;
  const bool sited = IsSited(plan_);
  // A larger inverse DCT can bring a subsampled component to the full height.
  bool subsampled = false;
  for (size_t c = 0; c < frame_.component_count; ++c) {
    subsampled |= frame_.component_table[c].vertical *
                      OutputUnitSide(frame_, c, plan_.demand) !=
                  rows_per_imcu_;
  }
  if (!sited && !subsampled) return 1;
  return !sited && rows_per_imcu_ >= kMaxFilterRadius
             ? 2
             : 2 + CeilDiv(kMaxFilterRadius, rows_per_imcu_);
}

template <typename Sample>
Status ImcuRowAssembler<Sample>::InitPlane(size_t component,
                                           uint32_t ring_imcu_rows) {
  const Demand& demand = plan_.demand;
  const FrameComponent& factors = frame_.component_table[component];
  const uint32_t base = Scaled(frame_.unit_side(), demand.scale);
  const uint32_t side = OutputUnitSide(frame_, component, demand);
  const SamplingRatio across = {factors.horizontal * side,
                                frame_.max_horizontal * base};
  const SamplingRatio down = {factors.vertical * side,
                              frame_.max_vertical * base};

  Plane& plane = planes_[component];
  plane.width = CeilDiv(frame_.width * across.samples,
                        frame_.unit_side() * frame_.max_horizontal);
  plane.rows_per_imcu = down.samples;
  plane.ring_rows = ring_imcu_rows * plane.rows_per_imcu;
  constexpr size_t kStrideUnit = 2 * kGroupWidth;
  const size_t groups = CeilDiv(
      size_t{frame_.mcus_per_imcu_row()} * factors.horizontal, kGroupBlocks);
  plane.stride =
      CeilDiv(groups * kGroupBlocks * side, kStrideUnit) * kStrideUnit;
  const IndexRange columns = Widened(needed_columns_);
  plane.needed = {
      std::min(columns.first, width_) * across.samples / across.pixels,
      std::min(plane.width,
               CeilDiv(std::min(columns.end, width_) * across.samples,
                       across.pixels))};

  Budget& budget = context_.budget();
  const CheckedSize size = CheckedSize(plane.stride) * plane.ring_rows;
  // Outside a region, samples are passed on that nothing has written.
  SLUICE_RETURN_IF_ERROR(demand.region
                             ? plane.ring.Allocate(budget, size)
                             : plane.ring.AllocateUninitialized(budget, size));
  if (demand.want == Want::kPlanes) return Ok();

  UpsamplingPlan upsampling = {.plane_width = plane.width,
                               .output_width = width_,
                               .across = across,
                               .down = down,
                               .interpolate = demand.interpolates()};
  if (component < plan_.siting.size() && demand.scale == Scale::kFull) {
    upsampling.siting = plan_.siting[component];
  }
  SLUICE_RETURN_IF_ERROR(plane.upsampler.Init(context_, upsampling));
  plane.upsampler.LimitColumns(needed_columns_.first, needed_columns_.end);
  if (demand.region && demand.isolate_region) plane.upsampler.IsolateColumns();
  work_per_row_ += 4 + plane.upsampler.WorkPerRow();
  return Ok();
}

template <typename Sample>
bool ImcuRowAssembler<Sample>::Needs(size_t component) const {
  const IndexRange rows = Widened(needed_rows_);
  const uint32_t top = imcu_rows_done_ * rows_per_imcu_;
  return component < planes_.size() && top < rows.end &&
         top + rows_per_imcu_ > rows.first;
}

template <typename Sample>
std::span<Sample> ImcuRowAssembler<Sample>::NextImcuRow(size_t component) {
  Plane& plane = planes_[component];
  const size_t first = imcu_rows_done_ * plane.rows_per_imcu % plane.ring_rows;
  return plane.ring.span().subspan(first * plane.stride,
                                   plane.rows_per_imcu * plane.stride);
}

template <typename Sample>
Task<Status> ImcuRowAssembler<Sample>::EndImcuRow(Rendering rendering) {
  if (plan_.demand.want == Want::kPlanes)
    SLUICE_CO_RETURN_IF_ERROR(co_await WritePlanes());
  ++imcu_rows_done_;
  co_return co_await WriteRows(rendering);
}

// Returns the height of a plane that has `rows_per_imcu` rows in each iMCU row.
template <typename Sample>
uint32_t ImcuRowAssembler<Sample>::RowsOf(uint32_t rows_per_imcu) const {
  if (frame_.height == 0) return kEndless;
  return CeilDiv(frame_.height * rows_per_imcu, frame_.imcu_height());
}

template <typename Sample>
std::span<const Sample> ImcuRowAssembler<Sample>::Row(Plane& plane,
                                                      uint32_t y) {
  if (y - plane.lap_start >= plane.ring_rows)
    plane.lap_start = y - y % plane.ring_rows;
  return plane.ring.span().subspan((y - plane.lap_start) * plane.stride,
                                   plane.width);
}

template <typename Sample>
Task<Status> ImcuRowAssembler<Sample>::WritePlanes() {
  for (size_t c = 0; c < planes_.size(); ++c) {
    Plane& plane = planes_[c];
    const uint32_t first = imcu_rows_done_ * plane.rows_per_imcu;
    const uint32_t end =
        std::min(first + plane.rows_per_imcu, RowsOf(plane.rows_per_imcu));
    for (uint32_t y = first; y < end; ++y) {
      co_await pacer().Checkpoint();
      SLUICE_CO_RETURN_IF_ERROR(plan_.sink->WritePlaneRow(
          static_cast<uint8_t>(c), plane.width, AsBytes(Row(plane, y))));
    }
  }
  co_return Ok();
}

// Puts the next row together, unless it has to wait for the next iMCU row.
template <typename Sample>
bool ImcuRowAssembler<Sample>::AssembleRow() {
  const uint32_t y = next_row_;
  for (Plane& plane : planes_) {
    plane.sources = plane.upsampler.SourcesOf(y, plane.height);
    if (std::max(plane.sources.near, plane.sources.far) >=
        imcu_rows_done_ * plane.rows_per_imcu)
      return false;
  }
  const bool needed = y >= needed_rows_.first && y < needed_rows_.end;
  for (size_t c = 0; c < planes_.size() && (needed || y == 0); ++c) {
    Plane& plane = planes_[c];
    row_[c] = plane.upsampler.Upsample(y, Row(plane, plane.sources.near),
                                       Row(plane, plane.sources.far));
  }
  return true;
}

// This is no coroutine, so that its locals can stay in registers.
template <typename Sample>
Result<Progress> ImcuRowAssembler<Sample>::WriteRowsUntilPause(uint32_t end) {
  do {
    if (!AssembleRow()) return Progress::kNeedInput;
    SLUICE_RETURN_IF_ERROR(
        plan_.sink->WriteRow(PlanarRow<Sample>(row_.span())));
  } while (++next_row_ < end && pacer().Checkpoint().await_ready());
  return Progress::kDone;
}

template <typename Sample>
Task<Status> ImcuRowAssembler<Sample>::WriteRows(Rendering rendering) {
  if (plan_.demand.want == Want::kPlanes) co_return plan_.sink->Flush();
  const uint32_t end =
      std::min(imcu_rows_done_ * rows_per_imcu_, RowsOf(rows_per_imcu_));
  if (rendering == Rendering::kFinal && next_row_ < end) {
    SLUICE_CO_RETURN_IF_ERROR(
        context_.budget().ChargeWork(work_per_row_ * (end - next_row_)));
  }
  for (Plane& plane : planes_) plane.height = RowsOf(plane.rows_per_imcu);
  while (next_row_ < end) {
    co_await pacer().Checkpoint();
    SLUICE_CO_ASSIGN_OR_RETURN(const Progress progress,
                               WriteRowsUntilPause(end));
    if (progress == Progress::kNeedInput) break;
  }
  co_return plan_.sink->Flush();
}

template class ImcuRowAssembler<uint8_t>;
template class ImcuRowAssembler<uint16_t>;

}  // namespace sluice::jpeg
