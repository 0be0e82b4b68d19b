// Where each strip or tile lies in the file, in the order of decoding.

#ifndef DECODER_CONTAINER_TIFF_PAGE_STRILE_TABLE_H_
#define DECODER_CONTAINER_TIFF_PAGE_STRILE_TABLE_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/page/page.h"

namespace sluice::tiff {

struct StrileSource {
  enum class State : uint8_t {
    kMissing,
    // Left out on purpose, as in GDAL's sparse files.
    kEmpty,
    kSized,
    // Has no usable byte count, so it runs up to whatever follows it.
    kUnsized,
  };

  bool has_data() const { return state >= State::kSized; }

  FileRange range;
  State state = State::kMissing;
};

using StrileTable = Buffer<StrileSource>;

// The table is a whole number of grid rows. For strips that is as many as the
// file lists, since RowsPerStrip may be what is wrong.
Result<StrileTable> ReadStrileTable(Context& context, const PageTags& tags,
                                    const PageFormat& page);

// From `offset` up to the directory, or to the end of the file.
FileRange UpToDirectory(uint64_t offset, const PageTags& tags);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_STRILE_TABLE_H_
