// What the report calls the parts of a file.

#ifndef REWRITE_SANITIZE_SEGMENT_NAMES_H_
#define REWRITE_SANITIZE_SEGMENT_NAMES_H_

#include <string_view>

#include "sluice/events.h"

namespace sluice::rewrite {

// Names a marker that is no part of the coded picture.
std::string_view NameMarker(const Segment& segment);

// The name is empty for an entry that only describes how the picture is stored.
std::string_view NameTiffEntry(uint32_t tag);
std::string_view NameSpiffEntry(uint32_t tag);

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_SEGMENT_NAMES_H_
