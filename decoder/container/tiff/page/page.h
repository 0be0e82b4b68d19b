// What the tags say about a page's layout and samples, checked and completed.

#ifndef DECODER_CONTAINER_TIFF_PAGE_PAGE_H_
#define DECODER_CONTAINER_TIFF_PAGE_PAGE_H_

#include <array>
#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/directory/refusal.h"
#include "decoder/container/tiff/page/grid.h"

namespace sluice::tiff {

enum class Photometric : uint16_t {
  kWhiteIsZero = 0,
  kBlackIsZero = 1,
  kRgb = 2,
  kPalette = 3,
  kMask = 4,
  kSeparated = 5,
  kYCbCr = 6,
  kCieLab = 8,
  kItuLab = 10,
  kColorFilterArray = 32803,
  kLinearRaw = 34892,
};

inline bool IsSensorData(uint64_t photometric) {
  return photometric == static_cast<uint64_t>(Photometric::kColorFilterArray) ||
         photometric == static_cast<uint64_t>(Photometric::kLinearRaw);
}

struct PageFormat {
  bool planar() const { return grid.planes > 1; }

  // The size that the frame of the cell's strip or tile should have.
  Size FrameSizeOf(const Cell& cell) const {
    const Sampling factors = SubsamplingOf(cell.plane);
    return {CeilDiv(grid.strile_width, factors.horizontal),
            CeilDiv(grid.tiled ? grid.strile_height : cell.height,
                    factors.vertical)};
  }

  // How many pixels a sample of a plane stands for.
  Sampling SubsamplingOf(uint8_t plane) const {
    return planar() && (plane == 1 || plane == 2) ? subsampling : Sampling{};
  }

  Grid grid;
  // Whether the page has Compression 6.
  bool old_style = false;
  // Whether DNG's rules apply.
  bool dng = false;
  uint8_t samples = 1;
  // A depth is zero where BitsPerSample gives none that JPEG has.
  std::array<uint8_t, kMaxComponents> bits = {};
  Photometric photometric = Photometric::kBlackIsZero;
  // The factors are 1, 1 unless the page is YCbCr.
  Sampling subsampling;
  bool cosited = false;
};

// What a Compression 6 page has in place of tags that it lacks.
struct OldStyleDefaults {
  // Each is zero if unknown.
  uint32_t width = 0;
  uint32_t height = 0;
  uint8_t samples = 0;
  // Whether the page's JPEG header is of a kind that holds YCbCr.
  bool suggests_ycbcr = false;
};

// Returns nothing if the page's samples are of a kind that Sluice reads.
std::optional<Refusal> RefuseSamples(const PageTags& tags);

// RefuseSamples must have admitted the page. `old_style` is set for
// Compression 6.
Result<PageFormat> ReadPage(Context& context, const PageTags& tags,
                            const std::optional<OldStyleDefaults>& old_style);

DensityUnit ResolutionUnit(const PageTags& tags);

// The lists of a page's strips or tiles. Early writers of tiles used the tags
// for strips.
inline Tag OffsetsTag(const PageTags& tags) {
  return tags.Has(Tag::kTileOffsets) ? Tag::kTileOffsets : Tag::kStripOffsets;
}
inline Tag ByteCountsTag(const PageTags& tags) {
  return tags.Has(Tag::kTileByteCounts) ? Tag::kTileByteCounts
                                        : Tag::kStripByteCounts;
}

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_PAGE_H_
