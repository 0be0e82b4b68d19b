// ICC.1 clauses 7 and 8: the parts of a colour profile.

#ifndef DECODER_SYNTAX_ICC_LAYOUT_H_
#define DECODER_SYNTAX_ICC_LAYOUT_H_

#include <cstdint>

namespace sluice::icc {

inline constexpr uint64_t kIntentOffset = 64;
inline constexpr uint32_t kLastIntent = 3;
inline constexpr uint64_t kHeaderSize = 128;
// The number of tags stands between the header and the table.
inline constexpr uint64_t kTagTableOffset = kHeaderSize + 4;
// A signature, an offset and a size.
inline constexpr uint64_t kTagEntrySize = 12;

// Whether the tags for which `has` holds lead from the device to the connection
// space: by a table, a grey curve, or a matrix with three curves.
template <typename Has>
bool DefinesColors(Has has) {
  return has("A2B0") || has("kTRC") ||
         (has("rXYZ") && has("gXYZ") && has("bXYZ") && has("rTRC") &&
          has("gTRC") && has("bTRC"));
}

}  // namespace sluice::icc

#endif  // DECODER_SYNTAX_ICC_LAYOUT_H_
