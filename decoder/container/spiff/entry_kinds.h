// T.84 F.2.3.2: the tags that the standard defines, and the rules they share.
// The entry with tag N has clause F.2.3.2.N.

#ifndef DECODER_CONTAINER_SPIFF_ENTRY_KINDS_H_
#define DECODER_CONTAINER_SPIFF_ENTRY_KINDS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "decoder/syntax/spiff_codes.h"

namespace sluice::spiff {

// The marker, the length and the tag.
inline constexpr uint64_t kEntryHeaderSize = 8;

// Entries and strings are padded with zeros to a multiple of this.
inline constexpr uint64_t kAlignment = 4;

struct EntryKind {
  std::string_view name;
  // The group that its fields are reported in.
  std::string_view group;
  // The data before any part of variable size.
  size_t fixed_size;
  bool once = false;
  bool jpeg_only = false;
};

// The tag is the index. The first stands for every tag that is not defined.
inline constexpr std::array<EntryKind, 17> kEntryKinds = {{
    {"unknown entry", "spiff_unknown", 0},
    {"end of directory", "", 0},
    {"transfer characteristics", "spiff", 1, /*once=*/true, /*jpeg_only=*/true},
    {"component registration", "spiff_registration", 1, /*once=*/true},
    {"orientation", "spiff", 2, /*once=*/true},
    {"thumbnail", "spiff_thumbnail", 12},
    {"title", "spiff_title", 5},
    {"description", "spiff_description", 5},
    {"time stamp", "spiff", 23, /*once=*/true},
    {"version", "spiff_version", 5},
    {"creator", "spiff_creator", 5},
    {"protection", "spiff", 2, /*once=*/true},
    {"copyright", "spiff_copyright", 5},
    {"contact", "spiff_contact", 13},
    {"tile index", "spiff_tile", 8, /*once=*/true, /*jpeg_only=*/true},
    {"scan index", "spiff_scan", 8, /*once=*/true, /*jpeg_only=*/true},
    {"set reference", "spiff_set_reference", 12},
}};

constexpr size_t KindIndex(Tag tag) {
  return tag <= Tag::kSetReference ? static_cast<size_t>(tag) : 0;
}

constexpr const EntryKind& KindOf(Tag tag) {
  return kEntryKinds[KindIndex(tag)];
}

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_ENTRY_KINDS_H_
