// Estimates the low frequencies that an incomplete progressive frame lacks,
// from the DC terms of the 5 x 5 blocks around, exactly as libjpeg-turbo 3
// does.

#ifndef DECODER_CODEC_JPEG_DCT_BLOCK_SMOOTHER_H_
#define DECODER_CODEC_JPEG_DCT_BLOCK_SMOOTHER_H_

#include <cstdint>
#include <span>

#include "decoder/codec/jpeg/dct/coefficient_plane.h"
#include "decoder/codec/jpeg/progression.h"

namespace sluice::jpeg {

bool NeedsSmoothing(const Progression& progression,
                    std::span<const CoefficientPlane> planes);

// Writes row `block_row` of `plane`, smoothed, to `out` in the same layout. The
// component has `block_rows` rows of its own; the plane must have reached all
// iMCU rows. `low_bits` says how much of each coefficient is known.
void SmoothBlockRow(CoefficientPlane& plane, uint32_t block_row,
                    uint32_t block_rows, const Progression::LowBits& low_bits,
                    std::span<int16_t> out);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_BLOCK_SMOOTHER_H_
