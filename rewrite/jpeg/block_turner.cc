#include "rewrite/jpeg/block_turner.h"

#include <span>

#include "decoder/output/orientation.h"

namespace sluice::rewrite {
namespace {

constexpr uint64_t kStepsPerTurnedBlock = 16;

// Most blocks have few values, and a copy of a fixed size is the fastest. What
// it takes beyond `count` is overwritten by the next block's, or never read.
void CopyBlockValues(std::span<const int16_t> from, size_t count,
                     std::span<int16_t> to) {
  constexpr size_t kUsual = kBlockSize / 2;
  if (count <= kUsual && from.size() >= kUsual) {
    CopyTo(from.first<kUsual>(), to);
  } else {
    CopyTo(from.first(count), to);
  }
}

}  // namespace

Status BlockTurner::BeginComponent() {
  upright_.SetQuantizers(component_,
                         Turned(stored_->quantizers(component_), turn_));
  const uint32_t down = stored_->frame().BlocksDown(component_);
  SLUICE_RETURN_IF_ERROR(stored_rows_.Allocate(*budget_, down));
  for (uint32_t y = 0; y < down; ++y) {
    stored_rows_[y] =
        stored_->row(component_, ReversesRows(turn_) ? down - 1 - y : y);
  }
  const uint32_t across = upright_.frame().BlocksAcross(component_);
  SLUICE_RETURN_IF_ERROR(blocks_.Allocate(*budget_, across));
  return values_.AllocateUninitialized(*budget_, across * kBlockSize);
}

Result<uint64_t> BlockTurner::TurnRow() {
  if (next_row_ == 0) SLUICE_RETURN_IF_ERROR(BeginComponent());
  const uint32_t y = next_row_++;
  const size_t last_column = stored_->frame().BlocksAcross(component_) - 1;
  const bool swaps = SwapsAxes(turn_);
  const bool reverses = ReversesColumns(turn_);
  size_t count = 0;
  for (size_t x = 0; x < blocks_.size(); ++x) {
    const SparseRow& row = stored_rows_[swaps ? x : y];
    const size_t along = swaps ? y : x;
    const size_t column = reverses ? last_column - along : along;
    SparseBlock block =
        column < row.blocks.size() ? row.blocks[column] : SparseBlock();
    CopyBlockValues(row.values.subspan(block.first_value), block.value_count,
                    values_.span().subspan(count));
    block.first_value = static_cast<uint32_t>(count);
    blocks_[x] = block;
    count += block.value_count;
  }
  SLUICE_RETURN_IF_ERROR(upright_.SetRow(
      component_, y, {blocks_.span(), values_.span().first(count)}));
  if (next_row_ == upright_.frame().BlocksDown(component_)) {
    ++component_;
    next_row_ = 0;
  }
  return kStepsPerTurnedBlock * blocks_.size();
}

}  // namespace sluice::rewrite
