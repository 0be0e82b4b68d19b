// T.81 H.1.2.1: samples from their differences, modulo 2^16.

#ifndef DECODER_CODEC_JPEG_LOSSLESS_PREDICTION_H_
#define DECODER_CODEC_JPEG_LOSSLESS_PREDICTION_H_

#include <cstdint>
#include <span>

namespace sluice::jpeg {

// The first line of a scan or restart interval: `start` predicts the first
// sample, and each sample the next.
void ReconstructFirstLine(std::span<const uint16_t> differences, uint16_t start,
                          std::span<uint16_t> line);

// `line` holds the line above, and gets the new one. `predictor` is 1 to 7.
void ReconstructLine(std::span<const uint16_t> differences, int predictor,
                     std::span<uint16_t> line);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_LOSSLESS_PREDICTION_H_
