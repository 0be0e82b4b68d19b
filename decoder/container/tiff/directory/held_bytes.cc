#include "decoder/container/tiff/directory/held_bytes.h"

#include <algorithm>
#include <utility>

namespace sluice::tiff {
namespace {

constexpr uint64_t kWorkPerBlockVisit = 4;

}  // namespace

uint64_t HeldBytes::room() const {
  return std::min(kBlockBytes - position_ % kBlockBytes, awaited_ - position_);
}

Status HeldBytes::Append(Bytes piece) {
  const size_t within = position_ % kBlockBytes;
  if (within == 0) SLUICE_RETURN_IF_ERROR(BeginBlock());
  if (!blocks_.empty()) {
    Block& last = blocks_.back();
    if (last.end() > position_ && !last.bytes.empty()) {
      CopyTo(piece, last.bytes.span().subspan(within));
    }
  }
  position_ += piece.size();
  return Ok();
}

Status HeldBytes::BeginBlock() {
  Block block;
  block.offset = position_;
  block.claims = CountClaims(block);
  if (!IsNeeded(block)) return Ok();
  budget_.MarkPosition(position_);
  SLUICE_RETURN_IF_ERROR(
      block.bytes.AllocateUninitialized(budget_, kBlockBytes));
  return blocks_.PushBack(budget_, std::move(block));
}

bool HeldBytes::Await(uint64_t end) {
  if (ended_ || end <= position_) return false;
  awaited_ = std::min(awaited_, end);
  return true;
}

bool HeldBytes::ResumeIfDue() {
  if (position_ < awaited_) return false;
  awaited_ = CheckedSize::kOverflow;
  return true;
}

FileRange HeldBytes::Passed(FileRange range) const {
  const uint64_t start = std::min(range.offset, position_);
  return {start, std::min(range.end(), position_) - start};
}

Result<Bytes> HeldBytes::FirstRun(FileRange range) const {
  const size_t index = FirstBlockAfter(range.offset);
  if (index == blocks_.size() || blocks_[index].offset > range.offset ||
      blocks_[index].bytes.empty()) {
    return Unsupported(Code::kTiffBytesGone, range.offset);
  }
  const Block& block = blocks_[index];
  const uint64_t end = std::min({range.end(), block.end(), position_});
  return block.bytes.span().subspan(
      static_cast<size_t>(range.offset - block.offset),
      static_cast<size_t>(end - range.offset));
}

Status HeldBytes::Copy(uint64_t offset, std::span<uint8_t> out) const {
  if (Passed({offset, out.size()}).size < out.size()) {
    return Invalid(Code::kTruncated, position_);
  }
  while (!out.empty()) {
    SLUICE_ASSIGN_OR_RETURN(const Bytes run, FirstRun({offset, out.size()}));
    CopyTo(run, out);
    out = out.subspan(run.size());
    offset += run.size();
  }
  return Ok();
}

Status HeldBytes::KeepFrom(uint64_t offset) {
  const uint64_t before = std::exchange(keep_from_, offset);
  return offset > before ? Sweep({before, offset - before}, 0) : Ok();
}

Status HeldBytes::Claim(FileRange range) {
  SLUICE_RETURN_IF_ERROR(claim_starts_.PushBack(budget_, range.offset));
  return claim_ends_.PushBack(budget_, range.end());
}

void HeldBytes::SealClaims() {
  std::ranges::sort(claim_starts_.span());
  std::ranges::sort(claim_ends_.span());
  for (Block& block : blocks_) block.claims = CountClaims(block);
}

Status HeldBytes::ReleaseClaim(FileRange passed) {
  return passed.size == 0 ? Ok() : Sweep(passed, 1);
}

void HeldBytes::ReleaseAllClaims() {
  claim_starts_ = {};
  claim_ends_ = {};
  for (Block& block : blocks_) {
    block.claims = 0;
    if (!IsNeeded(block)) block.bytes.Release();
  }
}

size_t HeldBytes::CountClaims(const Block& block) const {
  const auto starts = claim_starts_.span();
  const auto ends = claim_ends_.span();
  const auto begun =
      std::ranges::lower_bound(starts, block.end()) - starts.begin();
  const auto over = std::ranges::upper_bound(ends, block.offset) - ends.begin();
  return static_cast<size_t>(begun - over);
}

bool HeldBytes::IsNeeded(const Block& block) const {
  return block.claims > 0 || block.end() > keep_from_;
}

size_t HeldBytes::FirstBlockAfter(uint64_t offset) const {
  const auto blocks = blocks_.span();
  return static_cast<size_t>(
      std::ranges::upper_bound(blocks, offset, {}, &Block::end) -
      blocks.begin());
}

Status HeldBytes::Sweep(FileRange range, size_t claims) {
  for (Block& block : blocks_.span().subspan(FirstBlockAfter(range.offset))) {
    if (block.offset >= range.end()) break;
    SLUICE_RETURN_IF_ERROR(budget_.ChargeWork(kWorkPerBlockVisit));
    block.claims -= std::min(claims, block.claims);
    if (!IsNeeded(block)) block.bytes.Release();
  }
  return Ok();
}

}  // namespace sluice::tiff
