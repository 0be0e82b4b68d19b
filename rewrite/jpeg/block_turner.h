// Moves the blocks of a frame to their places in the upright picture.
//
// BlockPacker has already turned what is inside each block. So an upright row
// is just a row or a column of stored blocks, perhaps in reverse, and is copied
// into a second store.

#ifndef REWRITE_JPEG_BLOCK_TURNER_H_
#define REWRITE_JPEG_BLOCK_TURNER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/jpeg/block_store.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// Works a row at a time, so that its caller can pause.
class BlockTurner {
 public:
  // The frame of `stored` must be `upright.BeforeTurning(turn)`.
  BlockTurner(Budget& budget, const BlockStore& stored, Orientation turn,
              const Frame& upright)
      : budget_(&budget),
        stored_(&stored),
        turn_(turn),
        upright_(budget, upright) {}

  bool done() const { return component_ == upright_.frame().component_count; }

  // Returns about how many steps of work the row took.
  Result<uint64_t> TurnRow();

  // It is complete once done().
  BlockStore& upright() { return upright_; }

 private:
  Status BeginComponent();

  Budget* budget_;
  const BlockStore* stored_;
  Orientation turn_;
  BlockStore upright_;
  size_t component_ = 0;
  uint32_t next_row_ = 0;
  // These are the component's stored rows, last first if `turn_` says so.
  Buffer<SparseRow> stored_rows_;
  // These hold the upright row that is being gathered.
  Buffer<SparseBlock> blocks_;
  Buffer<int16_t> values_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BLOCK_TURNER_H_
