// Turns rows of pixels into rows of quantized DCT blocks.
//
// Each row is split into components, and gathered until an iMCU row is full.
// Subsampled components are then averaged down, and all go through the forward
// DCT. Blocks that the picture fills only in part repeat its edge.
//
// That padding normally lies at the right and the bottom. A picture that will
// be turned gets it on the sides that turning brings there, so that its blocks
// can be turned instead of its pixels, and no more than an iMCU row is ever
// held.

#ifndef REWRITE_PIXEL_COMPRESSOR_H_
#define REWRITE_PIXEL_COMPRESSOR_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/jpeg/frame.h"
#include "rewrite/jpeg/quantizers.h"
#include "rewrite/pixel/kernels.h"
#include "rewrite/pixel/row_sink.h"
#include "sluice/events.h"
#include "sluice/request.h"

namespace sluice::rewrite {

class BlockSink {
 public:
  virtual ~BlockSink() = default;
  virtual Status AddBlocks(const CoefficientRow& run) = 0;
};

struct Compression {
  // Its sampling ratios are whole numbers.
  Frame frame;
  // Where the frame is larger than this, it is padded at the left or the top.
  Size picture;
  FrameQuantizers quantizers = {};
  // Whether pixels are RGB that becomes YCbCr. Otherwise they are the frame's
  // own components.
  bool from_rgb = false;
};

class Compressor final : public RowSink {
 public:
  Compressor(const PixelKernels& kernels, const Compression& compression,
             BlockSink& next)
      : kernels_(&kernels), setup_(compression), next_(&next) {}

  Status Open(Budget& budget);
  // Samples have 8 bits.
  Status AddRow(Bytes row) override;
  // Pads the last iMCU row, and passes it on.
  Status Finish();

 private:
  struct Component {
    // This is an iMCU row, before downsampling.
    Buffer<uint8_t> samples;
    Reciprocals reciprocals = {};
  };

  uint32_t imcu_height() const { return 8U * setup_.frame.max_vertical; }
  std::span<uint8_t> Line(size_t component, uint32_t y) {
    return components_[component].samples.span().subspan(y * stride_, stride_);
  }

  void Split(Bytes row);
  void CopyLine(uint32_t from, uint32_t to);
  Status CompressImcuRow();
  Bytes Downsample(size_t component, uint32_t block_row);

  const PixelKernels* kernels_;
  Compression setup_;
  BlockSink* next_;
  size_t stride_ = 0;
  std::array<Component, kMaxFrameComponents> components_;
  // Each of these serves one row of blocks at a time.
  Buffer<uint8_t> downsampled_;
  Buffer<int16_t> blocks_;
  uint32_t imcu_row_ = 0;
  uint32_t next_line_ = 0;
  uint32_t top_padding_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_PIXEL_COMPRESSOR_H_
