// The quantization tables that a frame is written with.

#ifndef REWRITE_JPEG_QUANTIZERS_H_
#define REWRITE_JPEG_QUANTIZERS_H_

#include <array>
#include <cstdint>

#include "decoder/syntax/zigzag.h"
#include "rewrite/jpeg/frame.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// The quantizers are in natural order, not zigzag.
using QuantizerTable = std::array<uint16_t, kBlockSize>;
using FrameQuantizers = std::array<QuantizerTable, kMaxFrameComponents>;

// Returns the baseline tables that libjpeg uses for gray or YCbCr at a
// `quality` of 1 to 100.
FrameQuantizers QuantizersForQuality(uint32_t quality);

// Returns the table that goes with the blocks once they are turned, or turned
// back.
QuantizerTable Turned(const QuantizerTable& table, Orientation turn);

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_QUANTIZERS_H_
