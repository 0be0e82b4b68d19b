// Everything that is decided before a page's first strip or tile is decoded.

#ifndef DECODER_CONTAINER_TIFF_PAGE_PAGE_PLAN_H_
#define DECODER_CONTAINER_TIFF_PAGE_PAGE_PLAN_H_

#include <cstdint>

#include "decoder/container/tiff/page/page.h"
#include "decoder/container/tiff/page/strile_table.h"

namespace sluice::tiff {

struct OldStyleHeader;

enum class Wrapping : uint8_t {
  // Each strile is a JPEG stream, as always with Compression 7.
  kStreams,
  // Each strile is coded data that needs a header.
  kBare,
  // The strips are coded data of one frame, and the grid has one cell.
  kJoined,
};

struct PagePlan {
  // Whether the striles need OldStyleSplicer to become a stream.
  bool spliced() const { return wrapping != Wrapping::kStreams; }

  PageFormat page;
  StrileTable table;
  Wrapping wrapping = Wrapping::kStreams;
  // Only Compression 6 has these.
  const OldStyleHeader* old_style_header = nullptr;
  uint16_t restart_interval = 0;
  // Only Wrapping::kJoined uses this. It is zero if not known.
  uint64_t intervals_per_strip = 0;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_PAGE_PLAN_H_
