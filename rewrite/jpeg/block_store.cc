#include "rewrite/jpeg/block_store.h"

#include <algorithm>
#include <utility>

#include "decoder/syntax/zigzag.h"

namespace sluice::rewrite {

BlockStore::BlockStore(Budget& budget, const Frame& frame, Orientation turn)
    : budget_(&budget), frame_(frame) {
  for (Plane& plane : planes_)
    plane.packer = BlockPacker(frame.precision, turn);
}

Status BlockStore::Add(const CoefficientRow& run) {
  Plane& plane = planes_[run.component];
  const uint32_t across = frame_.BlocksAcross(run.component);
  if (run.block_row < plane.first_row || run.first_block >= across) return Ok();
  SLUICE_RETURN_IF_ERROR(TakeQuantizers(run, plane, budget_->position()));
  SLUICE_ASSIGN_OR_RETURN(Row* const row,
                          MakeRow(run.component, run.block_row));

  const size_t count = std::min<size_t>(run.coefficients.size() / kBlockSize,
                                        across - run.first_block);
  if (scratch_.size() < count * kBlockSize) {
    SLUICE_RETURN_IF_ERROR(
        scratch_.AllocateUninitialized(*budget_, count * kBlockSize));
  }
  const size_t value_count = plane.packer.Pack(
      run.coefficients, row->blocks.span().subspan(run.first_block, count),
      scratch_.span(), row->value_count);
  row->block_count += static_cast<uint32_t>(count);
  packed_size_ += count * sizeof(SparseBlock) + value_count * sizeof(int16_t);
  return AppendValues(scratch_.span().first(value_count), *row);
}

Status BlockStore::SetRow(size_t component, uint32_t block_row,
                          const SparseRow& packed) {
  SLUICE_ASSIGN_OR_RETURN(Row* const row, MakeRow(component, block_row));
  CopyTo(packed.blocks, row->blocks.span());
  row->block_count = static_cast<uint32_t>(packed.blocks.size());
  packed_size_ += packed.blocks.size_bytes() + packed.values.size_bytes();
  return AppendValues(packed.values, *row);
}

void BlockStore::FixQuantizers() {
  for (Plane& plane : planes_) plane.quantizer_state = QuantizerState::kFixed;
}

void BlockStore::DiscardAbove(size_t component, uint32_t block_row) {
  Plane& plane = planes_[component];
  const std::span<Row> rows = plane.rows.span();
  const size_t count =
      std::min<size_t>(block_row - plane.first_row, rows.size());
  if (count > 0) std::ranges::move(rows.subspan(count), rows.begin());
  plane.rows.Truncate(rows.size() - count);
  plane.first_row = block_row;
}

SparseRow BlockStore::row(size_t component, uint32_t block_row) const {
  const Row* found = FindRow(component, block_row);
  if (found == nullptr || block_row >= frame_.BlocksDown(component)) return {};
  return {found->blocks.span(), found->values.span().first(found->value_count)};
}

bool BlockStore::IsComplete(size_t component, uint32_t block_row) const {
  const Row* found = FindRow(component, block_row);
  return found != nullptr &&
         found->block_count >= frame_.BlocksAcross(component);
}

bool BlockStore::clamped() const {
  return std::ranges::any_of(
      planes_, [](const Plane& plane) { return plane.packer.clamped(); });
}

// Blank blocks, such as those of a missing tile, go with any quantizers.
Status BlockStore::TakeQuantizers(const CoefficientRow& run, Plane& plane,
                                  uint64_t position) {
  const bool same = plane.packer.HasQuantizers(run.quantizers);
  const bool fixed = plane.quantizer_state == QuantizerState::kFixed;
  if (same && fixed) return Ok();
  const bool blank = std::ranges::all_of(
      run.coefficients, [](int16_t value) { return value == 0; });
  if (fixed) {
    if (blank) return Ok();
    return Unsupported(Code::kOutputUnavailable, position,
                       {"the parts of the picture differ in their quantisers"});
  }
  if (!blank || plane.quantizer_state == QuantizerState::kUnset)
    plane.packer.SetQuantizers(run.quantizers);
  plane.quantizer_state =
      blank ? QuantizerState::kProvisional : QuantizerState::kFixed;
  return Ok();
}

Result<BlockStore::Row*> BlockStore::MakeRow(size_t component,
                                             uint32_t block_row) {
  Plane& plane = planes_[component];
  const size_t index = block_row - plane.first_row;
  while (plane.rows.size() <= index) {
    SLUICE_RETURN_IF_ERROR(plane.rows.PushBack(*budget_, Row()));
  }
  Row& row = plane.rows[index];
  if (row.blocks.empty()) {
    SLUICE_RETURN_IF_ERROR(
        row.blocks.Allocate(*budget_, frame_.BlocksAcross(component)));
  }
  return &row;
}

const BlockStore::Row* BlockStore::FindRow(size_t component,
                                           uint32_t block_row) const {
  const Plane& plane = planes_[component];
  const size_t index = block_row - plane.first_row;
  return index < plane.rows.size() ? &plane.rows[index] : nullptr;
}

// A row that comes in several runs doubles, and is trimmed once complete.
Status BlockStore::AppendValues(std::span<const int16_t> values, Row& row) {
  const size_t needed = row.value_count + values.size();
  const bool complete = row.block_count >= row.blocks.size();
  if (complete ? needed != row.values.size() : needed > row.values.size()) {
    Buffer<int16_t> resized;
    SLUICE_RETURN_IF_ERROR(resized.AllocateUninitialized(
        *budget_, complete ? needed : 2 * needed));
    CopyTo(row.values.span().first(row.value_count), resized.span());
    row.values = std::move(resized);
  }
  CopyTo(values, row.values.span().subspan(row.value_count));
  row.value_count = static_cast<uint32_t>(needed);
  return Ok();
}

}  // namespace sluice::rewrite
