#include "decoder/container/tiff/assembly/assembler.h"

#include <algorithm>
#include <span>
#include <utility>

#include "decoder/container/tiff/page/picture.h"

namespace sluice::tiff {
namespace {

// The two frames must have equally many components.
bool SampledAlike(const ImageInfo& a, const ImageInfo& b) {
  return a.component_count == 1 ||
         std::ranges::equal(std::span(a.components).first(a.component_count),
                            std::span(b.components).first(a.component_count),
                            [](ComponentInfo x, ComponentInfo y) {
                              return x.horizontal == y.horizontal &&
                                     x.vertical == y.vertical;
                            });
}

}  // namespace

Result<Owned<Assembler>> Assembler::Make(const Setting& setting) {
  switch (setting.output.demand().want) {
    case Want::kPixels:
    case Want::kPlanes:
      return MakeRowAssembler(setting);
    case Want::kCoefficients:
      return MakeBlockAssembler(setting);
    default:
      return MakeOwned<Assembler>(setting.context.budget(), setting);
  }
}

Assembler::Assembler(const Setting& setting)
    : setting_(setting), largest_(LargestSampling(setting.picture)) {}

void Assembler::BeginCell(uint64_t index) {
  index_ = index;
  cell_ = setting_.page.grid.CellOf(index);
  frame_size_ = {};
  OnBeginCell();
}

bool Assembler::IsCellWanted() const {
  const Demand& demand = output().demand();
  if (demand.want == Want::kMetadata) return false;
  // Separate planes are upsampled across the seams of their tiles.
  constexpr uint32_t kUpsamplingMargin = 8;
  return !demand.region ||
         Overlap(*demand.region,
                 setting_.page.planar() ? kUpsamplingMargin : 0);
}

std::optional<Region> Assembler::Overlap(const Region& region,
                                         uint32_t margin) const {
  const Ratio scale = {Eighths(output().demand().scale), 8};
  const auto clip = [&](int64_t first, int64_t count, uint32_t start,
                        uint32_t length) {
    first -= scale.Of(start);
    const int64_t size = scale.Of(start, length);
    return std::pair(
        static_cast<uint32_t>(std::clamp<int64_t>(first - margin, 0, size)),
        static_cast<uint32_t>(
            std::clamp<int64_t>(first + count + margin, 0, size)));
  };
  const auto [left, right] = clip(region.x, region.width, cell_.x, cell_.width);
  const auto [top, bottom] =
      clip(region.y, region.height, cell_.y, cell_.height);
  if (left == right || top == bottom) return std::nullopt;
  return Region{left, top, right - left, bottom - top};
}

Result<Demand> Assembler::AcceptFrame(const ImageInfo& frame, uint64_t offset) {
  SLUICE_RETURN_IF_ERROR(CheckFit(frame, offset));
  frame_size_ = {frame.width, frame.height};
  frame_precision_ = frame.precision;
  Demand demand = output().demand();
  if (!setting_.page.planar()) {
    if (demand.region) demand.region = Overlap(*demand.region, 0);
    return demand;
  }
  // The pixels of a one-component frame are its plane.
  if (demand.want == Want::kPlanes) {
    demand.want = Want::kPixels;
  } else if (demand.want == Want::kPixels && cell_.plane >= demand.components) {
    demand.want = Want::kValidation;
  }
  return Demand{.want = demand.want,
                .scale = demand.scale,
                .components = 1,
                .block_smoothing = demand.block_smoothing};
}

Status Assembler::CheckFit(const ImageInfo& frame, uint64_t offset) const {
  const PageFormat& page = setting_.page;
  const ImageInfo& picture = setting_.picture;
  if (frame.component_count != ComponentsOf(cell_).count) {
    return Invalid(Code::kTiffComponentCount, offset);
  }
  const bool shallow_plane = page.planar() &&
                             frame.precision < picture.precision &&
                             frame.precision == page.bits[cell_.plane];
  if (frame.precision != picture.precision && !shallow_plane) {
    return Invalid(Code::kTiffPrecision, offset);
  }
  const Demand& demand = output().demand();
  const bool needs_blocks =
      demand.want == Want::kCoefficients || demand.scale != Scale::kFull;
  const bool needs_sampling =
      demand.want == Want::kCoefficients || demand.want == Want::kPlanes;
  if ((needs_blocks && !frame.has_coefficients) ||
      (needs_sampling && !page.planar() && !SampledAlike(frame, picture))) {
    return Unsupported(Code::kOutputUnavailable, offset,
                       {"the strips or tiles differ in a way that allows only "
                        "pixels at full scale"});
  }
  return Ok();
}

bool Assembler::covered() const {
  const Sampling factors = setting_.page.SubsamplingOf(cell_.plane);
  return frame_size_.width >= CeilDiv(cell_.width, factors.horizontal) &&
         frame_size_.height >= CeilDiv(cell_.height, factors.vertical);
}

Status Assembler::MarkDamaged(uint32_t first, uint32_t count) {
  const uint64_t factor = setting_.page.SubsamplingOf(cell_.plane).vertical;
  // Upsampling spreads a row of chroma into the rows next to its own.
  const uint64_t spread = factor - 1;
  return MarkRows(std::max(first * factor, spread) - spread,
                  (uint64_t{first} + count) * factor + spread);
}

Status Assembler::SetHeight(uint32_t height) {
  frame_size_.height = height;
  return Ok();
}

Status Assembler::MarkRows(uint64_t first, uint64_t end) {
  end = std::min<uint64_t>(end, cell_.height) + cell_.y;
  first += cell_.y;
  if (first >= end) return Ok();
  return output().MarkDamaged(static_cast<uint32_t>(first),
                              static_cast<uint32_t>(end - first));
}

Ratio Assembler::RatioAcross(size_t component, uint32_t divisor) const {
  return {setting_.picture.components[component].horizontal,
          largest_.horizontal * divisor};
}

Ratio Assembler::RatioDown(size_t component, uint32_t divisor) const {
  return {setting_.picture.components[component].vertical,
          largest_.vertical * divisor};
}

Assembler::Components Assembler::ComponentsOf(const Cell& cell) const {
  if (setting_.page.planar()) return {cell.plane, 1};
  return {0, setting_.picture.component_count};
}

uint32_t Assembler::FillerSample(size_t component, Filler filler) const {
  const uint32_t middle = 1U << (setting_.picture.precision - 1);
  if (component == 1 || component == 2) {
    const ColorSpace space = setting_.picture.color_space;
    if (space == ColorSpace::kCieLabSigned) return 0;
    // T.42 puts the zero of b* at three eighths of the range.
    if (space == ColorSpace::kCieLab)
      return component == 1 ? middle : middle * 3 / 4;
  }
  return filler == Filler::kGray || IsChroma(component) ? middle : 0;
}

bool Assembler::IsChroma(size_t component) const {
  return setting_.picture.color_space == ColorSpace::kYCbCr &&
         (component == 1 || component == 2);
}

}  // namespace sluice::tiff
