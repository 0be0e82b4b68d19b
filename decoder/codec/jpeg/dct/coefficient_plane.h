// The quantized coefficients of one component.

#ifndef DECODER_CODEC_JPEG_DCT_COEFFICIENT_PLANE_H_
#define DECODER_CODEC_JPEG_DCT_COEFFICIENT_PLANE_H_

#include <cstdint>
#include <span>

#include "decoder/codec/jpeg/lazy_rows.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::jpeg {

struct CoefficientPlane {
  // A single-scan frame holds one iMCU row, which every iMCU row passes
  // through.
  std::span<int16_t> Row(uint32_t block_row) {
    return blocks.Row(single_imcu_row ? block_row % rows_per_imcu : block_row);
  }

  const BlockLayout* layout = nullptr;
  // Each block becomes `side` x `side` samples.
  uint32_t side = kBlockSide;
  // This leaves out the blocks that only pad an MCU.
  uint32_t block_columns = 0;
  uint32_t rows_per_imcu = 1;
  bool single_imcu_row = false;

  // These were in force at the component's first scan. Until then all
  // coefficients are zero, and any quantizers would do.
  Quantizers quantizers = {};
  bool has_quantizers = false;

  LazyRows<int16_t> blocks;
  // See BlockSlot::nonzero.
  LazyRows<uint64_t> nonzero;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_COEFFICIENT_PLANE_H_
