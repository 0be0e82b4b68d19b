// TIFF 6.0 section 22: the JPEG header of a Compression 6 page, which may lie
// at tag 513, at the start of the first strip, in tags 519 to 521, or in parts
// of each.

#ifndef DECODER_CONTAINER_TIFF_OLD_STYLE_HEADER_H_
#define DECODER_CONTAINER_TIFF_OLD_STYLE_HEADER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/context.h"
#include "decoder/base/push_parser.h"
#include "decoder/codec/codec.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/page/page.h"

namespace sluice::tiff {

// A scan has no more, and there are as many slots for each kind of table.
inline constexpr size_t kMaxScanComponents = 4;

struct OldStyleFrame {
  struct Component {
    uint8_t id = 0;
    Sampling sampling;
    uint8_t quantization_slot = 0;
  };

  // The lossless frames are SOF3, SOF7, SOF11 and SOF15.
  bool lossless() const { return (marker & 3) == 3; }

  uint8_t marker = 0;
  uint8_t precision = 0;
  uint16_t width = 0;
  uint16_t height = 0;
  uint8_t component_count = 0;
  std::array<Component, kMaxScanComponents> components = {};
};

// The slot of each component's table.
using TableSlots = std::array<uint8_t, kMaxScanComponents>;

struct OldStyleHeader {
  OldStyleDefaults Defaults(const PageTags& tags) const;

  // Stops at the first fault.
  Status LoadTables(Budget& budget, Codec& stream) const;

  // A tables-only stream of one segment, placed so that its tables have their
  // offsets in the file.
  struct TableStream {
    Vector<uint8_t> bytes;
    uint64_t offset = 0;
  };

  Vector<TableStream> tables;
  // These are set where tables come from tags, which overrules the header's
  // selectors.
  std::optional<TableSlots> quantization_slots;
  std::optional<TableSlots> dc_slots;
  std::optional<TableSlots> ac_slots;
  uint8_t last_huffman_slot = 0;

  std::optional<OldStyleFrame> frame;
  // The parameters of these segments; empty if there was none.
  Buffer<uint8_t> scan;
  Buffer<uint8_t> conditioning;
  std::optional<uint16_t> restart_interval;

  // Where tag 513 points, or should. Zero if there is no such tag.
  uint64_t interchange_offset = 0;
  // The range from SOI to the first coded byte, if the header is in one piece.
  std::optional<FileRange> whole;
  // Where coded data starts, if a scan header was found.
  uint64_t data_offset = 0;
};

class OldStyleHeaderReader {
 public:
  OldStyleHeaderReader(Context& context, HeldBytes& held, const PageTags& tags);

  Result<Progress> Read();

  const OldStyleHeader& header() const { return header_; }

 private:
  enum class Source : uint8_t { kUnlocated, kInterchange, kFirstStrile, kTags };

  Result<Progress> ReadMarker();
  Status TakeSegment(uint8_t marker, FileRange segment);
  // `end` is where the payload ends in the file.
  Status TakeTables(uint8_t marker, Bytes payload, uint64_t end);
  void NextSource();

  bool AwaitTaggedTables();
  Result<std::optional<TableSlots>> AddTaggedTables(Tag tag);
  Result<Bytes> ReadTaggedTable(Tag tag, size_t index,
                                std::span<uint8_t> storage) const;

  Context& context_;
  HeldBytes& held_;
  const PageTags& tags_;
  OldStyleHeader header_;
  Source source_ = Source::kUnlocated;
  uint64_t cursor_ = 0;
  // The current source may have had an SOI and a frame header.
  std::optional<uint64_t> soi_offset_;
  bool source_has_frame_ = false;
  bool has_quantization_ = false;
  bool has_huffman_ = false;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_OLD_STYLE_HEADER_H_
