// Makes a new color profile from the color-defining tags of an old one.

#ifndef REWRITE_METADATA_ICC_REBUILDER_H_
#define REWRITE_METADATA_ICC_REBUILDER_H_

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// What a JPEG file can carry: 255 chunks.
inline constexpr size_t kMaxIccChunkSize = 65519;
inline constexpr size_t kMaxIccProfileSize = 255 * kMaxIccChunkSize;

// 1, 3 or 4 for a gray, RGB or CMYK profile; otherwise 0.
uint8_t IccChannels(Bytes profile);

// Returns the first tag of that name, or nothing. It runs to the profile's end,
// because a tag's content tells its size more reliably than the table.
Bytes FindIccTag(Bytes profile, std::string_view name);

enum class IccTarget : uint8_t {
  kSameSpace,
  // For a gray picture: an RGB profile becomes a gray one, if grays look the
  // same.
  kGray,
};

enum class IccVerdict : uint8_t {
  kUnusable,  // It does not define the colors of a gray, RGB or CMYK picture.
  kSound,
  kAltered,  // The old profile cannot stand in for the new one.
};

// Writes the new profile, unless the old one is unusable. This is the one judge
// of that. The result has at most five stages of bounded size, so a color
// engine can apply it in bounded time. Rebuilding it gives the same bytes.
Result<IccVerdict> RebuildIccProfile(Budget& budget, Bytes profile,
                                     ByteWriter& out,
                                     IccTarget target = IccTarget::kSameSpace);

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_ICC_REBUILDER_H_
