// Writes stored coefficients as the tables, frame and scans of a JPEG stream.
// The caller writes SOI, its own segments and EOI.
//
// Each scan is encoded twice by the same code: into a SymbolCounter, whose
// counts give the optimal Huffman tables, and then into a SymbolWriter. With
// the standard tables the first pass is not needed, so rows can leave as they
// come.

#ifndef REWRITE_JPEG_FRAME_WRITER_H_
#define REWRITE_JPEG_FRAME_WRITER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <variant>

#include "decoder/base/result.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/jpeg/band_encoder.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/mcu_encoder.h"
#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {

enum class FrameCoding : uint8_t {
  kSequential,
  kSequentialStandardTables,  // The tables cover only 8 bits.
  kProgressive,
};

// Works a row at a time, so that its caller can pause. The bytes depend on
// nothing but the frame, quantizers and coefficients.
class FrameWriter {
 public:
  // Writes the frame's headers.
  FrameWriter(const BlockStore& store, FrameCoding coding, ByteWriter& out);

  // Whether all scans are written, or `out` has failed.
  bool done() const {
    return scan_index_ == scan_count_ || !out_->status().ok();
  }

  // Counts or writes the next row of a scan. Returns about how many steps of
  // work that took.
  uint64_t EncodeRow();

 private:
  // Each component has a DC scan and at most four AC scans.
  static constexpr size_t kMaxScans = 5 * kMaxFrameComponents;

  const Scan& scan() const { return scans_[scan_index_]; }
  void ListScans();
  void BeginScan();
  void BeginWriting(const HuffmanDefinitions& tables);
  void EndPass();

  const BlockStore* store_;
  FrameCoding coding_;
  ByteWriter* out_;
  std::array<Scan, kMaxScans> scans_ = {};
  size_t scan_count_ = 0;
  size_t scan_index_ = 0;
  // These belong to the current pass over the scan.
  std::variant<SymbolCounter, SymbolWriter> symbols_;
  McuEncoder mcus_;
  EndOfBandRun run_;
  uint32_t next_row_ = 0;
};

// Runs a FrameWriter to its end.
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
