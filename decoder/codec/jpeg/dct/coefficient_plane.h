// The quantised coefficients of one component.

#ifndef DECODER_CODEC_JPEG_DCT_COEFFICIENT_PLANE_H_
#define DECODER_CODEC_JPEG_DCT_COEFFICIENT_PLANE_H_

#include <cstdint>
#include <span>

#include "decoder/codec/jpeg/row_store.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::jpeg {

struct CoefficientPlane {
  // A single-scan frame holds one band, which every band passes through.
  std::span<int16_t> Row(uint32_t block_row) {
    return blocks.Row(one_band ? block_row % band_rows : block_row);
  }

  const BlockLayout* layout = nullptr;
  // Each block becomes `side` x `side` samples.
  uint32_t side = kBlockSide;
  // Without the blocks that only pad an MCU.
  uint32_t block_columns = 0;
  uint32_t band_rows = 1;
  bool one_band = false;

  // Those in force at the component's first scan. Until then all coefficients
  // are zero, and any quantisers would do.
  Quantizers quantizers = {};
  bool has_quantizers = false;

  RowStore<int16_t> blocks;
  // See BlockSlot::nonzero.
  RowStore<uint64_t> nonzero;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_COEFFICIENT_PLANE_H_
