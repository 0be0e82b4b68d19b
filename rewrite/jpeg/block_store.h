// Holds the coefficients of a frame sparsely, between decoder and encoder.
//
// Each row of blocks is two arrays: a SparseBlock for each block, and the
// non-zero AC values of them all. Optimal tables and progressive scans need
// several passes, so the whole frame stays, unless a FrameStreamer discards the
// rows that it has written.

#ifndef REWRITE_JPEG_BLOCK_STORE_H_
#define REWRITE_JPEG_BLOCK_STORE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "rewrite/jpeg/block_packer.h"
#include "rewrite/jpeg/frame.h"
#include "sluice/events.h"

namespace sluice::rewrite {

struct SparseRow {
  // Both are empty for a row that has not come.
  std::span<const SparseBlock> blocks = {};
  std::span<const int16_t> values = {};
};

class BlockStore {
 public:
  // `turn` applies within each block. A BlockTurner must then move the blocks.
  BlockStore(Budget& budget, const Frame& frame,
             Orientation turn = Orientation::kUpright);

  // Takes runs in any order. Fails with Code::kOutputUnavailable if a
  // component's quantizers change, as they can between the strips of a TIFF.
  Status Add(const CoefficientRow& run);

  // These fill the store from another one, in place of Add.
  void SetQuantizers(size_t component, const QuantizerTable& quantizers) {
    planes_[component].packer.SetQuantizers(quantizers);
  }
  Status SetRow(size_t component, uint32_t block_row, const SparseRow& packed);

  // From now on the quantizers may not change even where no block used them.
  void FixQuantizers();

  // Frees the rows of a component above `block_row`.
  void DiscardAbove(size_t component, uint32_t block_row);

  // Refuses a height that no frame holds.
  bool SetHeight(uint32_t height) {
    if (height <= kMaxFrameSide) frame_.height = height;
    return height <= kMaxFrameSide;
  }

  const Frame& frame() const { return frame_; }
  SparseRow row(size_t component, uint32_t block_row) const;
  bool IsComplete(size_t component, uint32_t block_row) const;
  const QuantizerTable& quantizers(size_t component) const {
    return planes_[component].packer.quantizers();
  }
  bool clamped() const;

  // Returns the bytes that all runs so far take. That depends on the
  // coefficients alone, and so is the same for a file and for its sanitized
  // copy.
  uint64_t packed_size() const { return packed_size_; }

 private:
  struct Row {
    Buffer<SparseBlock> blocks;
    Buffer<int16_t> values;
    uint32_t block_count = 0;
    uint32_t value_count = 0;
  };

  enum class QuantizerState : uint8_t {
    kUnset,
    kProvisional,  // Only blank blocks have come.
    kFixed,
  };

  struct Plane {
    BlockPacker packer;
    QuantizerState quantizer_state = QuantizerState::kUnset;
    uint32_t first_row = 0;
    Vector<Row> rows;
  };

  static Status TakeQuantizers(const CoefficientRow& run, Plane& plane,
                               uint64_t position);
  Result<Row*> MakeRow(size_t component, uint32_t block_row);
  const Row* FindRow(size_t component, uint32_t block_row) const;
  Status AppendValues(std::span<const int16_t> values, Row& row);

  Budget* budget_;
  Frame frame_;
  std::array<Plane, kMaxFrameComponents> planes_;
  Buffer<int16_t> scratch_;
  uint64_t packed_size_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BLOCK_STORE_H_
