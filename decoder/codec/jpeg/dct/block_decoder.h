// The entropy decoder of one DCT scan.

#ifndef DECODER_CODEC_JPEG_DCT_BLOCK_DECODER_H_
#define DECODER_CODEC_JPEG_DCT_BLOCK_DECODER_H_

#include <cstdint>
#include <span>

#include "decoder/codec/jpeg/frame_decoder.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::jpeg {

// One position of the MCU, along one MCU row: in MCU `m` it is block
// m * step + first of `row`.
struct BlockSlot {
  std::span<int16_t> row;
  // Only progressive frames have this. For each block of the row, bit 63 - k is
  // set if its AC coefficient k is not zero.
  std::span<uint64_t> nonzero;
  const BlockLayout* layout = nullptr;
  uint32_t step = 1;
  uint32_t first = 0;
  // The component's position in the scan.
  uint32_t member = 0;
};

constexpr uint64_t NonzeroBit(uint32_t k) {
  return uint64_t{1} << 63 >> (k < 63 ? k : 63);
}

// Returns the bits of the spectral band `first` to `last`. For 1 to 5 they are
// bits 62 to 58, so the top byte is 01111100.
constexpr uint64_t NonzeroBand(uint32_t first, uint32_t last) {
  return ~uint64_t{0} >> first & ~uint64_t{0} << (63 - last);
}

class BlockDecoder {
 public:
  virtual ~BlockDecoder() = default;

  virtual void BeginInterval() = 0;

  // Works as FrameDecoder::Decode does. Every slot's row must hold the run's
  // blocks.
  virtual void Decode(std::span<const BlockSlot> slots, CodedWindow& window,
                      McuRun& run) = 0;

  // Returns the work since the last call that the input's size does not bound.
  virtual uint64_t TakeWork() { return 0; }
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_BLOCK_DECODER_H_
