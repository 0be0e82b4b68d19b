// Makes a new colour profile from the colour-defining tags of an old one.

#ifndef REWRITE_METADATA_ICC_REBUILDER_H_
#define REWRITE_METADATA_ICC_REBUILDER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// What a JPEG file can carry: 255 chunks.
inline constexpr size_t kMaxIccChunkSize = 65519;
inline constexpr size_t kMaxIccProfileSize = 255 * kMaxIccChunkSize;

// 1, 3 or 4 for a grey, RGB or CMYK profile; otherwise 0.
uint8_t IccChannels(Bytes profile);

// Writes the new profile, or nothing if `profile` does not define the colours
// of a grey, RGB or CMYK picture. Rebuilding the result gives the same bytes.
Status RebuildIccProfile(Budget& budget, Bytes profile, ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_ICC_REBUILDER_H_
