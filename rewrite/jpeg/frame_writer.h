// Writes stored coefficients as the tables, frame and scans of a JPEG stream.
// The caller writes SOI, its own segments and EOI.

#ifndef REWRITE_JPEG_FRAME_WRITER_H_
#define REWRITE_JPEG_FRAME_WRITER_H_

#include "decoder/base/result.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/mcu_coder.h"
#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {

enum class FrameCoding : uint8_t {
  kSequential,
  kSequentialStandardTables,  // For 8 bits only.
  kProgressive,
};

// The bytes depend on nothing but the frame, quantisers and coefficients.
void WriteFrame(const BlockStore& store, FrameCoding coding, ByteWriter& out);

// Writes the same bytes as FrameCoding::kSequentialStandardTables while the
// rows come, and frees them. The frame must have a height, and interleave.
class FrameStreamer {
 public:
  // Whether the first row of MCUs is in, and with it all quantisers.
  static bool CanBegin(const BlockStore& store);

  // Writes the headers.
  FrameStreamer(BlockStore& store, ByteWriter& out);

  void WriteCompleteRows();

  // Writes the remaining rows, made up where they have not come.
  void Finish();

 private:
  BlockStore* store_;
  McuCoder coder_;
  SymbolWriter symbols_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_FRAME_WRITER_H_
