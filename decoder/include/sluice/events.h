// What a sink is told. Spans and views are valid only during the callback.
// Later releases may add members at the end, and values to enumerations.

#ifndef SLUICE_EVENTS_H_
#define SLUICE_EVENTS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <variant>

#include "sluice/image_info.h"

namespace sluice {

// Consecutive rows, top to bottom, numbered as stored (after scaling).
struct Rows {
  uint32_t first = 0;
  uint32_t count = 0;
  uint32_t width = 0;
  size_t row_bytes = 0;
  size_t stride = 0;
  // Starts at row `first`. Empty when the rows went into a buffer through an
  // orientation other than upright, because they are scattered there.
  std::span<const uint8_t> data = {};
  // Drawn by Decoder::DrawPreview; the final rows come later.
  bool preview = false;

  // The bytes of row `first + index`.
  std::span<const uint8_t> row(uint32_t index) const {
    return data.subspan(index * stride, row_bytes);
  }
};

// A run of 8 x 8 blocks from one block row of one component. Each block of the
// component's own size comes once; blocks that only pad an MCU do not come.
struct CoefficientRow {
  uint8_t component = 0;
  uint32_t block_row = 0;
  uint32_t first_block = 0;
  // 64 quantised values per block, row by row (not in zigzag order).
  std::span<const int16_t> coefficients = {};
  // 64 quantisers in the same order.
  std::span<const uint16_t> quantizers = {};
};

struct ScanInfo {
  uint32_t index = 0;
  // The SOS marker, and the marker or end of input that ends the scan.
  uint64_t offset = 0;
  uint64_t end_offset = 0;
  // Indices into ImageInfo::components.
  std::span<const uint8_t> components = {};
  // Ss, Se, Ah and Al of T.81 B.2.3.
  uint8_t spectral_start = 0;
  uint8_t spectral_end = 0;
  uint8_t approximation_high = 0;
  uint8_t approximation_low = 0;
  uint16_t restart_interval = 0;
  // Whether Decoder::DrawPreview has something to draw now. It never draws a
  // thumbnail that a JPEG file holds in a segment.
  bool preview_ready = false;
};

enum class SegmentKind : uint8_t {
  kMarker,     // A JPEG marker with its parameters; `tag` is its second byte.
  kCodedData,  // The picture's own data: a scan, strip or tile.
  kGap,        // Bytes that belong to nothing.
  kTrailer,    // Everything after the picture.
  kHeader,     // A SPIFF or TIFF file header.
  kDirectory,  // A TIFF directory.
  kEntry,      // A SPIFF or TIFF entry, or the data it points to, with `tag`.
};

// One piece of the file's structure.
struct Segment {
  SegmentKind kind = SegmentKind::kMarker;
  uint32_t tag = 0;
  // "APP1", "SOF0", "trailer": never text from the file.
  std::string_view name = {};
  // The whole piece, with its marker and length field.
  uint64_t offset = 0;
  uint64_t size = 0;
  // The parameters of a marker or entry, where the decoder has them at hand.
  std::span<const uint8_t> payload = {};
};

enum class MetadataKind : uint8_t {
  kIccProfile,  // Whole, with its header and tag table checked.
  kExif,        // From its TIFF header on.
  kXmp,
  kComment,  // Raw bytes, in no declared character set.
  kMpf,      // From its TIFF header on.
};

struct Metadata {
  MetadataKind kind = MetadataKind::kComment;
  uint64_t offset = 0;
  std::span<const uint8_t> data = {};
};

// One parsed value of a header, entry or tag (docs/fields.md).
struct Field {
  // Such as "jfif" and "version": never text from the file.
  std::string_view group = {};
  std::string_view name = {};
  // Text is valid UTF-8, but comes from the file: escape it before showing it.
  std::variant<int64_t, double, bool, std::string_view> value = int64_t{0};
  // Tells apart the instances of a group that can repeat; -1 if it cannot.
  int32_t index = -1;
};

struct ThumbnailInfo {
  // The value for Options::thumbnail.
  uint32_t index = 0;
  // "jfif", "jfxx", "exif" or "spiff".
  std::string_view source = {};
  // "jpeg", "rgb", "palette", or a SPIFF compression.
  std::string_view coding = {};
  // Zero if not known without decoding.
  uint32_t width = 0;
  uint32_t height = 0;
  uint64_t offset = 0;
  // The thumbnail's stored bytes, where the decoder has them at hand.
  std::span<const uint8_t> data = {};
};

struct PageInfo {
  // The value for Options::page.
  uint32_t index = 0;
  uint32_t width = 0;
  uint32_t height = 0;
  // "JPEG", "LZW" and so on.
  std::string_view compression = {};
  uint64_t offset = 0;
};

struct PictureEnd {
  // The value for Options::page.
  uint32_t index = 0;
  // Where the picture starts in the input, and the first byte after it. A TIFF
  // page spans the strips or tiles that were read, and a frame that failed ends
  // where it did so.
  uint64_t offset = 0;
  uint64_t end_offset = 0;
  // Whether a warning about it was of Severity::kDamage.
  bool damaged = false;
};

}  // namespace sluice

#endif  // SLUICE_EVENTS_H_
