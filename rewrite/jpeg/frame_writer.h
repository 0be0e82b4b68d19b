// Writes stored coefficients as the tables, frame and scans of a JPEG stream.
// The caller writes SOI, its own segments and EOI.
//
// Each scan is encoded twice by the same code: into a SymbolCounter, whose
// counts give the optimal Huffman tables, and then into a SymbolWriter. With
// the standard tables the first pass is not needed, so rows can leave as they
// come.

#ifndef REWRITE_JPEG_FRAME_WRITER_H_
#define REWRITE_JPEG_FRAME_WRITER_H_

#include "decoder/base/result.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/mcu_encoder.h"
#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {

enum class FrameCoding : uint8_t {
  kSequential,
  kSequentialStandardTables,  // The tables cover only 8 bits.
  kProgressive,
};

// The bytes depend on nothing but the frame, quantizers and coefficients.
void WriteFrame(const BlockStore& store, FrameCoding coding, ByteWriter& out);

// Writes the same bytes as FrameCoding::kSequentialStandardTables while the
// rows come, and frees them. The frame must have a height, and interleave.
class FrameStreamer {
 public:
  // Whether the first iMCU row is in, and with it all quantizers.
  static bool CanBegin(const BlockStore& store);

  // Writes the headers.
  FrameStreamer(BlockStore& store, ByteWriter& out);

  void WriteCompleteRows();

  // Writes the remaining rows, concealed where they have not come.
  void Finish();

 private:
  BlockStore* store_;
  McuEncoder encoder_;
  SymbolWriter symbols_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_FRAME_WRITER_H_
