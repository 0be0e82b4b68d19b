// How a page is cut into strips or tiles, and the order they are decoded in.

#ifndef DECODER_CONTAINER_TIFF_PAGE_GRID_H_
#define DECODER_CONTAINER_TIFF_PAGE_GRID_H_

#include <algorithm>
#include <cstdint>

#include "decoder/base/checked_size.h"

namespace sluice::tiff {

// The part of the picture that one strip or tile covers, without its padding.
struct Cell {
  uint32_t x = 0;
  uint32_t y = 0;
  uint32_t width = 0;
  uint32_t height = 0;
  uint8_t plane = 0;
  bool ends_grid_row = false;
};

struct GridPlace {
  uint64_t row = 0;
  uint8_t plane = 0;
  uint32_t column = 0;
};

// A grid row is a strip, or a row of tiles, of every plane. Grid rows are
// decoded top to bottom, so only one is ever being put together. Within one,
// the order is plane by plane, and then left to right.
struct Grid {
  uint32_t across() const { return CeilDiv(width, strile_width); }
  uint32_t down() const { return CeilDiv(height, strile_height); }
  uint64_t striles_per_row() const { return uint64_t{across()} * planes; }
  CheckedSize size() const { return CheckedSize(striles_per_row()) * down(); }

  GridPlace PlaceOf(uint64_t index) const {
    auto plane = static_cast<uint8_t>(index / across() % planes);
    if (chroma_first && plane < 2) plane = plane == 0 ? 1 : 0;
    return {index / striles_per_row(), plane,
            static_cast<uint32_t>(index % across())};
  }

  // `index` is below size().
  Cell CellOf(uint64_t index) const {
    const GridPlace place = PlaceOf(index);
    const uint32_t x = place.column * strile_width;
    const auto y = static_cast<uint32_t>(place.row * strile_height);
    return {.x = x,
            .y = y,
            .width = std::min(strile_width, width - x),
            .height = std::min(strile_height, height - y),
            .plane = place.plane,
            .ends_grid_row = (index + 1) % striles_per_row() == 0};
  }

  uint32_t width = 1;
  uint32_t height = 1;
  uint32_t strile_width = 1;
  uint32_t strile_height = 1;
  bool tiled = false;
  // There is more than one plane for PlanarConfiguration 2.
  uint8_t planes = 1;
  // Decodes Cb before Y, because only its frame shows the true subsampling.
  bool chroma_first = false;
};

// A component's samples, or blocks, per pixel along one axis.
struct Ratio {
  uint32_t Of(uint32_t pixels) const {
    return static_cast<uint32_t>(CeilDiv(uint64_t{pixels} * part, whole));
  }
  // Neighboring ranges of pixels get neighboring ranges of samples.
  uint32_t Of(uint32_t first, uint32_t count) const {
    return Of(first + count) - Of(first);
  }

  uint32_t part = 1;
  uint32_t whole = 1;
};

struct Sampling {
  uint8_t horizontal = 1;
  uint8_t vertical = 1;

  friend bool operator==(const Sampling&, const Sampling&) = default;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_GRID_H_
