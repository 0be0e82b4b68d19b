// What a converted file is made of, whatever its container.

#ifndef REWRITE_CONTAINER_CONTENTS_H_
#define REWRITE_CONTAINER_CONTENTS_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/io/spool.h"
#include "rewrite/jpeg/syntax.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// For each component, its shift down (high nibble) and right (low nibble) in
// half samples of the full grid (T.84 F.2.3.2.3).
using Registration = std::array<uint8_t, kMaxComponents>;

// What stands in a SPIFF thumbnail entry between its location and its data.
using SpiffThumbnailFields = std::array<uint8_t, 8>;

struct CodedImage {
  explicit CodedImage(Budget& budget) : data(budget) {}

  bool is_jpeg() const { return info.coding != Coding::kUncompressed; }

  // Returns the size of the data as a container stores it.
  uint64_t stored_size() const { return data.size() + (is_jpeg() ? 4 : 0); }
  void Write(ByteWriter& out) const {
    if (is_jpeg()) WriteMarker(jpeg::kSoi, out);
    data.CopyAll(out);
    if (is_jpeg()) WriteMarker(jpeg::kEoi, out);
  }

  ImageInfo info;
  // The data is what stands between SOI and EOI, or rows of 8-bit RGB.
  Spool data;
  // This is unset if the source states none, and its chroma is decoded as
  // centered.
  std::optional<Registration> registration;
  // If set, `data` is a SPIFF thumbnail as it was stored, in any coding.
  std::optional<SpiffThumbnailFields> spiff_fields;

  // T.81 allows these habits of a copied stream, and TIFF does not.
  bool has_scans_out_of_order = false;
  bool has_marker_forbidden_in_tiff = false;
};

// Only SPIFF has a place for the last two.
enum class TextRole : uint8_t {
  kComment,
  kTitle,
  kCreator,
  kCopyright,
  kVersion,
  kContact,
};

struct Text {
  TextRole role = TextRole::kComment;
  // Notes name this offset in the source.
  uint64_t offset = 0;
  // It has no control characters other than white space.
  Buffer<uint8_t> utf8 = {};
  // These are a contact's country, authority and identifier.
  std::array<uint8_t, 8> contact = {};
};

// A SPIFF entry that holds no offset, and so can move as it is.
struct SpiffEntry {
  uint32_t tag = 0;
  Buffer<uint8_t> data = {};
};

struct Contents {
  const CodedImage* picture = nullptr;
  // The container has room for each.
  std::span<const Owned<CodedImage>> thumbnails = {};
  Bytes profile = {};
  std::span<const Text> texts = {};
  // These are whole G3FAX segments. There are none for TIFF.
  Bytes fax_segments = {};
  // There are none but for SPIFF.
  std::span<const SpiffEntry> spiff_entries = {};
  // Whether the source claims SPIFF's color fax profile.
  bool color_fax = false;
  // Whether gray is the lightness of CIELab, as in a fax of one component.
  bool gray_is_lightness = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_CONTENTS_H_
