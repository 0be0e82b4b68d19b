// Rebuilds the data of one ICC tag (ICC.1 section 10) from its checked values.

#ifndef REWRITE_METADATA_ICC_TAGS_H_
#define REWRITE_METADATA_ICC_TAGS_H_

#include <cstdint>

#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

enum class IccTagRole : uint8_t {
  kColor,         // XYZType.
  kAdaptation,    // s15Fixed16ArrayType, 3 x 3.
  kCurve,         // curveType or parametricCurveType.
  kCodePoints,    // cicpType.
  kToConnection,  // lut8Type, lut16Type or lutAToBType.
  kToDevice,      // lut8Type, lut16Type or lutBToAType.
};

// Writes the tag into the empty `out`, without slack and with zero in reserved
// fields. Returns false if `data` is not a well-formed tag for that role in a
// profile whose color space has `channels`.
bool RebuildIccTag(Bytes data, IccTagRole role, uint8_t channels,
                   MemoryWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_ICC_TAGS_H_
