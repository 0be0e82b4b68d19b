#include "decoder/container/tiff/page/picture.h"

#include <algorithm>
#include <span>

#include "decoder/container/tiff/page/color.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::tiff {
namespace {

// The factor that shrinks `pixels` to `samples`, the declared one if it does.
uint8_t FindFactor(uint32_t pixels, uint32_t samples, uint8_t declared) {
  for (const int factor : {int{declared}, 1, 2, 4, 3}) {
    if (CeilDiv(pixels, factor) == samples) return static_cast<uint8_t>(factor);
  }
  return declared;
}

Status FitRowsPerStrip(Context& context, const PageTags& tags,
                       const ImageInfo& frame, GridPlace place,
                       uint64_t grid_rows, PageFormat& page) {
  Grid& grid = page.grid;
  const uint32_t rows = std::min(
      grid.height, frame.height * page.SubsamplingOf(place.plane).vertical);
  const bool is_full_strip = place.row == 0 || place.row + 1 < grid_rows;
  if (!is_full_strip || rows == 0 || CeilDiv(grid.height, rows) != grid_rows) {
    return Ok();
  }
  if (grid.down() == grid_rows && rows >= grid.strile_height) return Ok();
  grid.strile_height = rows;
  return context.Deviation(
      Code::kTiffFrameSize, tags.OffsetOf(Tag::kRowsPerStrip),
      {"the strips have {} rows, which RowsPerStrip does not say", rows});
}

Status FitSubsampling(Context& context, const PageTags& tags,
                      const ImageInfo& frame, const Cell& cell,
                      PageFormat& page) {
  const Grid& grid = page.grid;
  const Sampling found = {
      FindFactor(grid.strile_width, frame.width, page.subsampling.horizontal),
      FindFactor(grid.tiled ? grid.strile_height : cell.height, frame.height,
                 page.subsampling.vertical)};
  if (found == page.subsampling) return Ok();
  page.subsampling = found;
  return context.Deviation(Code::kTiffSampling,
                           tags.OffsetOf(Tag::kYCbCrSubSampling));
}

// Chroma has factors of 1; luma and extra samples have the subsampling's.
void SetComponentsFromTags(const PageFormat& page, ImageInfo& info) {
  info.component_count = page.samples;
  for (size_t i = 0; i < page.samples; ++i) {
    const Sampling sampling = i == 1 || i == 2 ? Sampling{} : page.subsampling;
    info.components[i] = {static_cast<uint8_t>(i + 1), sampling.horizontal,
                          sampling.vertical};
  }
}

// Planes may differ in depth; the picture has that of the deepest.
void DescribePlanes(const PageFormat& page, ImageInfo& info) {
  SetComponentsFromTags(page, info);
  const auto [shallowest, deepest] =
      std::ranges::minmax(std::span(page.bits).first(page.samples));
  if (shallowest == deepest) return;
  info.precision = std::max(info.precision, deepest);
  info.has_coefficients = false;
}

Density ReadDensity(const PageTags& tags) {
  const DensityUnit unit = ResolutionUnit(tags);
  const double x = tags.Real(Tag::kXResolution).value_or(0);
  const double y = tags.Real(Tag::kYResolution).value_or(x);
  if (x <= 0 || y <= 0 || unit == DensityUnit::kUnknown) return {};
  return {unit, x, y};
}

}  // namespace

Sampling LargestSampling(const ImageInfo& info) {
  Sampling largest;
  for (const ComponentInfo& component :
       std::span(info.components).first(info.component_count)) {
    largest.horizontal = std::max(largest.horizontal, component.horizontal);
    largest.vertical = std::max(largest.vertical, component.vertical);
  }
  return largest;
}

bool StrilesAreWholeMcus(const Grid& grid, const ImageInfo& picture) {
  // The MCU of a lone component is one block, whatever its factors.
  const Sampling blocks =
      picture.component_count == 1 ? Sampling{} : LargestSampling(picture);
  return (grid.across() == 1 ||
          grid.strile_width % (kBlockSide * blocks.horizontal) == 0) &&
         (grid.down() == 1 ||
          grid.strile_height % (kBlockSide * blocks.vertical) == 0);
}

Status FitPageToFrame(Context& context, const PageTags& tags,
                      const ImageInfo& frame, uint64_t index, uint64_t listed,
                      PageFormat& page) {
  const Grid& grid = page.grid;
  const GridPlace place = grid.PlaceOf(index);
  const uint64_t grid_rows = listed / grid.striles_per_row();
  const bool is_chroma =
      grid.chroma_first && (place.plane == 1 || place.plane == 2);
  if (is_chroma && grid.down() == grid_rows) {
    return FitSubsampling(context, tags, frame, grid.CellOf(index), page);
  }
  if (grid.tiled) return Ok();
  return FitRowsPerStrip(context, tags, frame, place, grid_rows, page);
}

ImageInfo FrameFromTags(const PageFormat& page) {
  ImageInfo frame;
  if (page.bits[0] != 0) frame.precision = page.bits[0];
  frame.has_coefficients = frame.precision == 8;
  if (frame.precision != 8) {
    frame.coding =
        frame.precision == 12 ? Coding::kExtended : Coding::kLossless;
  }
  SetComponentsFromTags(page, frame);
  return frame;
}

Result<ImageInfo> DescribePicture(Context& context, const PageTags& tags,
                                  const PageFormat& page,
                                  const ImageInfo& frame) {
  ImageInfo info = frame;
  info.container = Container::kTiff;
  info.width = page.grid.width;
  info.height = page.grid.height;
  info.multi_scan = frame.multi_scan && page.grid.size().value() == 1;
  if (page.planar()) DescribePlanes(page, info);
  // Coefficients cannot say that their chroma is co-sited.
  const bool off_center = page.cosited && LargestSampling(info) != Sampling{};
  info.has_coefficients = info.has_coefficients && info.precision == 8 &&
                          !off_center && StrilesAreWholeMcus(page.grid, info);
  SLUICE_RETURN_IF_ERROR(DescribeColor(context, tags, page, info));
  info.density = ReadDensity(tags);
  SLUICE_ASSIGN_OR_RETURN(const uint64_t orientation,
                          tags.IntegerIn(context, Tag::kOrientation, 1, 8, 1));
  info.orientation = static_cast<Orientation>(orientation);
  return info;
}

}  // namespace sluice::tiff
