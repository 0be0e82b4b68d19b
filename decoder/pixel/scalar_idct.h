// The inverse DCT at every size and precision, in plain C++.

#ifndef DECODER_PIXEL_SCALAR_IDCT_H_
#define DECODER_PIXEL_SCALAR_IDCT_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/pixel/block_layout.h"

namespace sluice {

struct IdctForm {
  // Each block becomes `side` x `side` samples: 1 to 8, 10, 12 or 14.
  size_t side = kBlockSide;
  // The precision is 8 or 12 bits.
  int precision = 8;
  // A differential frame has no level shift and no clamp, and its results are
  // modulo 2^16 (T.81 J.2.3.1).
  bool differential = false;
};

// Transforms whole groups in LayoutFor(side) into `side` rows, `stride` apart.
//
// Valid 8-bit data keeps D and W (idct_basis.h) within 16 bits. For other data
// D wraps and W saturates there, as vector lanes do; samples always saturate.
void ScalarIdct(std::span<const int16_t> groups, const Quantizers& quantizers,
                IdctForm form, std::span<uint8_t> out, size_t stride);

// This one serves 12 bits and differences. Nothing wraps or saturates but the
// samples.
void ScalarIdct(std::span<const int16_t> groups, const Quantizers& quantizers,
                IdctForm form, std::span<uint16_t> out, size_t stride);

}  // namespace sluice

#endif  // DECODER_PIXEL_SCALAR_IDCT_H_
