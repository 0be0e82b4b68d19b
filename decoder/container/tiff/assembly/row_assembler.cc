// Assembles rows of pixels or of planes.
//
// A strip spans the picture, so its rows are relayed to the output as they
// come. Tiles, and separate planes that are wanted as pixels, each give only
// part of a row. They are copied into one buffer per plane, as high as a grid
// row, which is written out when the last cell of that grid row ends. Separate
// planes are upsampled here, because the codec sees only one at a time.

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

#include "decoder/container/tiff/assembly/assembler.h"
#include "decoder/output/row_upsampler.h"

namespace sluice::tiff {
namespace {

constexpr uint64_t kWorkPerFilledRow = 16;
constexpr uint32_t kFilledSamplesPerStep = 4;

template <typename Sample>
class RowAssembler final : public Assembler {
 public:
  explicit RowAssembler(const Setting& setting)
      : Assembler(setting),
        wants_planes_(setting.output.demand().want == Want::kPlanes),
        planar_(setting.page.planar()),
        relays_(setting.page.grid.across() == 1 && (wants_planes_ || !planar_)),
        scale_{Eighths(setting.output.demand().scale), 8} {}

  Status Init() {
    const size_t count = setting().picture.component_count;
    const size_t used =
        wants_planes_ ? count
                      : std::min<size_t>(count, output().demand().components);
    SLUICE_RETURN_IF_ERROR(row_.Allocate(budget(), count));
    SLUICE_RETURN_IF_ERROR(planes_.Allocate(budget(), used));
    CheckedSize samples = 0;
    for (size_t i = 0; i < used; ++i) samples += Measure(i);
    SLUICE_RETURN_IF_ERROR(budget().AdmitMemory(samples * sizeof(Sample)));
    for (size_t i = 0; i < used; ++i) SLUICE_RETURN_IF_ERROR(Prepare(i));
    return Ok();
  }

  Status WriteRow(PlanarRow<uint8_t> row) override { return TakeRow(row); }
  Status WriteRow(PlanarRow<uint16_t> row) override { return TakeRow(row); }

  Status WritePlaneRow(uint8_t component, uint32_t width,
                       Bytes samples) override {
    if constexpr (std::is_same_v<Sample, uint8_t>) {
      return PutPlaneRow(component, samples.first(width));
    } else {
      SLUICE_ASSIGN_OR_RETURN(const std::span<Sample> aligned, Scratch(width));
      CopyTo(samples.first(aligned.size_bytes()), AsWritableBytes(aligned));
      return PutPlaneRow(component, aligned);
    }
  }

  Status Flush() override { return relays_ ? output().Flush() : Ok(); }

 private:
  using Row = std::span<const Sample>;

  struct Plane {
    std::span<Sample> row(uint32_t index) {
      return buffer.span().subspan(size_t{index} * width, width);
    }

    Ratio across;
    Ratio down;
    uint32_t width = 0;
    uint32_t buffer_height = 0;
    Buffer<Sample> buffer;
    RowUpsampler<Sample> upsampler;
    // The current cell.
    uint32_t left = 0;
    uint32_t columns = 0;
    uint32_t rows = 0;
    uint32_t written = 0;
    Sample filler = 0;
  };

  // The codec upsamples all but separate planes.
  bool upsamples() const { return planar_ && !wants_planes_; }

  // Returns the samples in the plane's buffer.
  CheckedSize Measure(size_t index) {
    const Grid& grid = setting().page.grid;
    Plane& plane = planes_[index];
    const bool subsampled = planar_ || wants_planes_;
    const auto scaled = [&](Ratio ratio) {
      return subsampled ? Ratio{ratio.part * scale_.part, ratio.whole} : scale_;
    };
    plane.across = scaled(RatioAcross(index, scale_.whole));
    plane.down = scaled(RatioDown(index, scale_.whole));
    plane.width = plane.across.Of(grid.width);
    plane.buffer_height =
        relays_ ? 1 : plane.down.Of(std::min(grid.strile_height, grid.height));
    return CheckedSize(plane.width) * plane.buffer_height;
  }

  Status Prepare(size_t index) {
    Plane& plane = planes_[index];
    SLUICE_RETURN_IF_ERROR(plane.buffer.AllocateUninitialized(
        budget(), CheckedSize(plane.width) * plane.buffer_height));
    if (!upsamples()) return Ok();
    const Ratio across = RatioAcross(index, 1);
    const Ratio down = RatioDown(index, 1);
    UpsamplingPlan plan = {.plane_width = plane.width,
                           .output_width = scale_.Of(setting().picture.width),
                           .across = {across.part, across.whole},
                           .down = {down.part, down.whole},
                           .interpolate = output().demand().interpolates()};
    if (setting().page.cosited && IsChroma(index)) plan.siting = Siting{};
    SLUICE_RETURN_IF_ERROR(plane.upsampler.Init(setting().context, plan));
    upsampling_work_ += plane.upsampler.WorkPerRow();
    return Ok();
  }

  // Returns those of the cell's components that are used.
  Components Current() const {
    const Components all = ComponentsOf(cell());
    const size_t end = std::min(all.first + all.count, planes_.size());
    return all.first < end ? Components{all.first, end - all.first}
                           : Components{};
  }

  void OnBeginCell() override {
    const auto [first, count] = Current();
    for (size_t i = first; i < first + count; ++i) {
      Plane& plane = planes_[i];
      plane.left = plane.across.Of(cell().x);
      plane.columns = plane.across.Of(cell().x, cell().width);
      // For pixels, each grid row is upsampled by itself.
      plane.rows = plane.down.Of(wants_planes_ ? cell().y : 0, cell().height);
      plane.written = 0;
      plane.filler = static_cast<Sample>(FillerSample(i, Filler::kGray));
    }
  }

  Task<Status> EndCell(Filler filler) override {
    const auto [first, count] = Current();
    for (size_t i = first; i < first + count; ++i) {
      Plane& plane = planes_[i];
      plane.filler = static_cast<Sample>(FillerSample(i, filler));
      SLUICE_CO_RETURN_IF_ERROR(budget().ChargeWork(
          (CheckedSize(plane.columns / kFilledSamplesPerStep) +
           kWorkPerFilledRow) *
          (plane.rows - plane.written)));
    }
    if (planar_ || wants_planes_) {
      for (size_t i = first; i < first + count; ++i) {
        while (planes_[i].written < planes_[i].rows) {
          co_await pacer().Checkpoint();
          SLUICE_CO_RETURN_IF_ERROR(PutPlaneRow(i, {}));
        }
      }
    } else {
      while (planes_[0].written < planes_[0].rows) {
        co_await pacer().Checkpoint();
        SLUICE_CO_RETURN_IF_ERROR(PutPixelRow({}));
      }
    }
    if (!cell().ends_grid_row) co_return Ok();
    if (!relays_ && wants_planes_)
      SLUICE_CO_RETURN_IF_ERROR(co_await EmitPlanes());
    if (!relays_ && !wants_planes_)
      SLUICE_CO_RETURN_IF_ERROR(co_await EmitPixels());
    co_return output().Flush();
  }

  template <typename Stored>
  Status TakeRow(PlanarRow<Stored> row) {
    if constexpr (std::is_same_v<Stored, Sample>) {
      if (!planar_) return PutPixelRow(row);
      if (frame_precision() == setting().picture.precision) {
        return PutPlaneRow(cell().plane, row[0]);
      }
    }
    return StretchPlaneRow(row[0]);
  }

  // Scales the samples of a shallow plane to the depth of the deepest.
  template <typename Stored>
  Status StretchPlaneRow(std::span<const Stored> stored) {
    SLUICE_ASSIGN_OR_RETURN(const std::span<Sample> out,
                            Scratch(stored.size()));
    const uint32_t from = (uint32_t{1} << frame_precision()) - 1;
    const uint32_t to = (uint32_t{1} << setting().picture.precision) - 1;
    for (size_t x = 0; x < out.size(); ++x) {
      out[x] = static_cast<Sample>((stored[x] * to + from / 2) / from);
    }
    return PutPlaneRow(cell().plane, out);
  }

  Result<std::span<Sample>> Scratch(size_t size) {
    if (scratch_.size() < size) {
      SLUICE_RETURN_IF_ERROR(scratch_.AllocateUninitialized(budget(), size));
    }
    return scratch_.span().first(size);
  }

  // Crops or pads the plane's next row to the cell, and stores it unless it can
  // be passed on as it is.
  Row Place(Plane& plane, Row samples) {
    const uint32_t index = plane.written++;
    samples = samples.first(std::min<size_t>(samples.size(), plane.columns));
    if (relays_ && samples.size() == plane.columns) return samples;
    const std::span<Sample> out =
        plane.row(relays_ ? 0 : index).subspan(plane.left, plane.columns);
    CopyTo(samples, out);
    std::ranges::fill(out.subspan(samples.size()), plane.filler);
    return out;
  }

  // An empty `row` gives a row of filler.
  Status PutPixelRow(PlanarRow<Sample> row) {
    if (planes_[0].written == planes_[0].rows) return Ok();
    for (size_t i = 0; i < planes_.size(); ++i) {
      row_[i] = Place(planes_[i], row.empty() ? Row() : row[i]);
    }
    return relays_ ? output().WriteRow(PlanarRow<Sample>(row_.span())) : Ok();
  }

  Status PutPlaneRow(size_t index, Row samples) {
    Plane& plane = planes_[index];
    if (plane.written == plane.rows) return Ok();
    const Row placed = Place(plane, samples);
    return relays_ ? EmitPlaneRow(index, placed) : Ok();
  }

  Status EmitPlaneRow(size_t index, Row samples) {
    return output().WritePlaneRow(static_cast<uint8_t>(index),
                                  planes_[index].width, AsBytes(samples));
  }

  Task<Status> EmitPlanes() {
    for (size_t i = 0; i < planes_.size(); ++i) {
      for (uint32_t y = 0; y < planes_[i].rows; ++y) {
        co_await pacer().Checkpoint();
        SLUICE_CO_RETURN_IF_ERROR(EmitPlaneRow(i, planes_[i].row(y)));
      }
    }
    co_return Ok();
  }

  Row PixelRow(Plane& plane, uint32_t y) {
    if (!upsamples()) return plane.row(y);
    const SourceRows sources = plane.upsampler.SourcesOf(y, plane.rows);
    return plane.upsampler.Upsample(y, plane.row(sources.near),
                                    plane.row(sources.far));
  }

  Task<Status> EmitPixels() {
    const uint32_t rows = scale_.Of(cell().height);
    SLUICE_CO_RETURN_IF_ERROR(budget().ChargeWork(upsampling_work_ * rows));
    for (uint32_t y = 0; y < rows; ++y) {
      co_await pacer().Checkpoint();
      for (size_t i = 0; i < planes_.size(); ++i) {
        row_[i] = PixelRow(planes_[i], y);
      }
      SLUICE_CO_RETURN_IF_ERROR(
          output().WriteRow(PlanarRow<Sample>(row_.span())));
    }
    co_return Ok();
  }

  const bool wants_planes_;
  const bool planar_;
  // Whether rows go on as they come, without waiting for the grid row.
  const bool relays_;
  const Ratio scale_;
  CheckedSize upsampling_work_;
  Buffer<Plane> planes_;
  Buffer<Row> row_;
  Buffer<Sample> scratch_;
};

template <typename Sample>
Result<Owned<Assembler>> MakeForSample(const Assembler::Setting& setting) {
  SLUICE_ASSIGN_OR_RETURN(
      Owned<RowAssembler<Sample>> assembler,
      MakeOwned<RowAssembler<Sample>>(setting.context.budget(), setting));
  SLUICE_RETURN_IF_ERROR(assembler->Init());
  return Owned<Assembler>(std::move(assembler));
}

}  // namespace

Result<Owned<Assembler>> MakeRowAssembler(const Assembler::Setting& setting) {
  return setting.picture.precision > 8 ? MakeForSample<uint16_t>(setting)
                                       : MakeForSample<uint8_t>(setting);
}

}  // namespace sluice::tiff
