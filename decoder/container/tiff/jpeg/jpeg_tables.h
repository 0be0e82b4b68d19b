// TIFF Technical Note 2: what the JPEGTables field must be like.

#ifndef DECODER_CONTAINER_TIFF_JPEG_JPEG_TABLES_H_
#define DECODER_CONTAINER_TIFF_JPEG_JPEG_TABLES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/page_tags.h"

namespace sluice::tiff {

// What the rules for strips and tiles need to know of the field.
struct JpegTables {
  // Whether a DQT or DHT segment is not merely a copy of one in the field,
  // although the field has some of its kind.
  bool DiffersFrom(const Segment& piece) const;

  // A DQT or DHT segment, whose bytes PageTags owns.
  struct Definition {
    uint8_t marker = 0;
    Bytes payload;
  };

  // There are no more tables than this. Further definitions are not kept.
  std::array<Definition, 12> definitions = {};
  size_t definition_count = 0;
  // Where a DAC segment lies.
  std::optional<uint64_t> conditioning;
};

// Raises a deviation for each rule that the field breaks. Call this only if its
// tables could be loaded.
Result<JpegTables> CheckJpegTables(Context& context, const PageTags& tags);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_JPEG_JPEG_TABLES_H_
