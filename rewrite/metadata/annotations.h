// What a sanitized file says besides its orientation, density and profile.

#ifndef REWRITE_METADATA_ANNOTATIONS_H_
#define REWRITE_METADATA_ANNOTATIONS_H_

#include <string_view>

#include "decoder/base/bytes.h"

namespace sluice::rewrite {

// Each is empty if there is nothing to say. All have been checked or rebuilt.
struct Annotations {
  std::string_view copyright = {};
  // These are in Exif's form, "2024:12:31 23:59:59".
  std::string_view date_taken = {};
  std::string_view date_changed = {};
  Bytes maker_note = {};
  Bytes xmp = {};
  // This is the payload of an ISO 21496-1 segment, after its identifier.
  Bytes gain_map = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_ANNOTATIONS_H_
