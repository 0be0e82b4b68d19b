#include "decoder/container/tiff/assembly/reshaper.h"

#include <algorithm>
#include <span>
#include <type_traits>

#include "decoder/container/tiff/page/picture.h"

namespace sluice::tiff {
namespace {

constexpr uint64_t kWorkPerReshapedSample = 2;

uint64_t SamplesPerRow(const ImageInfo& frame) {
  return uint64_t{frame.width} * frame.component_count;
}

template <typename Sample>
class Reshaper final : public RasterSink {
 public:
  Reshaper(Budget& budget, const ImageInfo& coded, const ImageInfo& shaped,
           Want want, RasterSink& next)
      : budget_(budget),
        next_(next),
        wants_planes_(want == Want::kPlanes),
        coded_row_(SamplesPerRow(coded)),
        shaped_row_(SamplesPerRow(shaped)),
        width_(shaped.width),
        components_(shaped.component_count) {}

  Status WriteRow(PlanarRow<uint8_t> row) override { return TakeRow(row); }
  Status WriteRow(PlanarRow<uint16_t> row) override { return TakeRow(row); }
  Status Flush() override { return next_.Flush(); }

  Status MarkDamaged(uint32_t first, uint32_t count) override {
    const auto end = static_cast<uint32_t>(
        CeilDiv((uint64_t{first} + count) * coded_row_, shaped_row_));
    return next_.MarkDamaged(WholeRowsIn(first), end - WholeRowsIn(first));
  }
  Status SetHeight(uint32_t height) override {
    return next_.SetHeight(WholeRowsIn(height));
  }

 private:
  uint32_t WholeRowsIn(uint32_t coded_rows) const {
    return static_cast<uint32_t>(coded_rows * coded_row_ / shaped_row_);
  }

  Status Allocate() {
    SLUICE_RETURN_IF_ERROR(
        samples_.AllocateUninitialized(budget_, shaped_row_));
    SLUICE_RETURN_IF_ERROR(planes_.Allocate(budget_, components_));
    for (size_t i = 0; i < components_; ++i) {
      planes_[i] = samples_.span().subspan(i * width_, width_);
    }
    return Ok();
  }

  template <typename Stored>
  Status TakeRow(PlanarRow<Stored> row) {
    if constexpr (std::is_same_v<Stored, Sample>) {
      if (samples_.empty()) SLUICE_RETURN_IF_ERROR(Allocate());
      SLUICE_RETURN_IF_ERROR(
          budget_.ChargeWork(coded_row_ * kWorkPerReshapedSample));
      for (size_t x = 0; x < row[0].size(); ++x) {
        for (const std::span<const Sample> component : row) {
          if (Append(component[x])) SLUICE_RETURN_IF_ERROR(EmitRow());
        }
      }
      return Ok();
    } else {
      return Unavailable();
    }
  }

  // Returns whether the sample completes a row.
  bool Append(Sample sample) {
    samples_[component_ * width_ + column_] = sample;
    if (++component_ < components_) return false;
    component_ = 0;
    if (++column_ < width_) return false;
    column_ = 0;
    return true;
  }

  Status EmitRow() {
    if (!wants_planes_)
      return next_.WriteRow(PlanarRow<Sample>(planes_.span()));
    for (uint8_t i = 0; i < components_; ++i) {
      SLUICE_RETURN_IF_ERROR(
          next_.WritePlaneRow(i, width_, AsBytes(planes_[i])));
    }
    return Ok();
  }

  Budget& budget_;
  RasterSink& next_;
  const bool wants_planes_;
  // The samples in one row of each shape.
  const uint64_t coded_row_;
  const uint64_t shaped_row_;
  const uint32_t width_;
  const uint8_t components_;
  // The row that is being filled, one component after the other.
  Buffer<Sample> samples_;
  Buffer<std::span<const Sample>> planes_;
  size_t column_ = 0;
  size_t component_ = 0;
};

}  // namespace

std::optional<ImageInfo> ReshapeFrame(const PageFormat& page, const Cell& cell,
                                      const ImageInfo& frame) {
  const uint32_t width = page.grid.strile_width;
  const uint8_t components = page.planar() ? 1 : page.samples;
  const bool other_width = frame.width != width;
  const bool other_components = frame.component_count != components;
  // Outside DNG, the count may agree by chance in a page whose tags are wrong.
  const bool plausible =
      page.dng ? other_width || other_components
               : other_width &&
                     (other_components || frame.coding == Coding::kLossless);
  if (!plausible || frame.hierarchical || page.subsampling != Sampling{} ||
      LargestSampling(frame) != Sampling{}) {
    return std::nullopt;
  }
  const uint64_t samples = SamplesPerRow(frame) * frame.height;
  const uint64_t row = uint64_t{width} * components;
  const uint64_t height = samples / row;
  // The last strip may be padded.
  if (samples % row != 0 || (height != page.FrameSizeOf(cell).height &&
                             height != page.grid.strile_height)) {
    return std::nullopt;
  }
  ImageInfo shaped = frame;
  shaped.width = width;
  shaped.height = static_cast<uint32_t>(height);
  shaped.component_count = components;
  shaped.has_coefficients = false;
  shaped.components = {};
  for (size_t i = 0; i < components; ++i) {
    shaped.components[i] = {static_cast<uint8_t>(i + 1), 1, 1};
  }
  return shaped;
}

Result<Owned<RasterSink>> MakeReshaper(Budget& budget, const ImageInfo& coded,
                                       const ImageInfo& shaped, Want want,
                                       RasterSink& next) {
  if (coded.precision > 8) {
    return MakeOwned<Reshaper<uint16_t>, RasterSink>(budget, budget, coded,
                                                     shaped, want, next);
  }
  return MakeOwned<Reshaper<uint8_t>, RasterSink>(budget, budget, coded, shaped,
                                                  want, next);
}

}  // namespace sluice::tiff
