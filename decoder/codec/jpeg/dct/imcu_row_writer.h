// Where a DCT frame's finished blocks go: through the inverse DCT, or out as
// they are.

#ifndef DECODER_CODEC_JPEG_DCT_IMCU_ROW_WRITER_H_
#define DECODER_CODEC_JPEG_DCT_IMCU_ROW_WRITER_H_

#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/dct/coefficient_plane.h"
#include "decoder/codec/jpeg/frame_decoder.h"
#include "decoder/codec/jpeg/imcu_row_assembler.h"

namespace sluice::jpeg {

struct BlockRow {
  const CoefficientPlane& plane;
  uint8_t component;
  uint32_t index;
  // They are in the plane's layout, and are zeroed afterwards if the plane
  // holds one iMCU row.
  std::span<int16_t> blocks;
};

// Takes each iMCU row's rows, component by component, then EndImcuRow.
class ImcuRowWriter {
 public:
  virtual ~ImcuRowWriter() = default;

  // Whether the next iMCU row needs this component at all.
  virtual bool Needs(size_t /*component*/) const { return true; }
  virtual uint64_t WorkPerBlock() const = 0;

  virtual Task<Status> Write(const BlockRow& row) = 0;
  virtual Task<Status> EndImcuRow(Rendering /*rendering*/) { return Ok(); }
  virtual Task<Status> Finish() { return Ok(); }

  // Starts again from the first iMCU row.
  virtual void Rewind() {}
};

Result<Owned<ImcuRowWriter>> MakeImcuRowWriter(const FrameSetup& frame);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_IMCU_ROW_WRITER_H_
