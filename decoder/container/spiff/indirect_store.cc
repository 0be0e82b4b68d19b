// Before the image data, each entry leaves a wish: a location, and what ends
// the piece there (a size, a zero, or a pair of zeros). As the bytes pass, a
// piece begins at each location, and a byte is kept while any piece is
// unfinished. Pieces may overlap, so the kept bytes are stored once, as runs of
// neighbors in the file.

#include "decoder/container/spiff/indirect_store.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "decoder/container/spiff/entry_kinds.h"

namespace sluice::spiff {
namespace {

// A codec may read a little past its data before it knows the end. A piece that
// is further than this into data that goes on is a part of the image.
constexpr uint64_t kCodecLookahead = 64;

}  // namespace

Status IndirectStore::Keep(uint64_t location, Ending ending, uint64_t size) {
  return wishes_.PushBack(budget_, {location, size, ending});
}

void IndirectStore::Start(uint64_t offset) {
  std::ranges::sort(wishes_, {}, &Wish::location);
  while (NextLocation() < offset) ++next_wish_;
}

uint64_t IndirectStore::NextLocation() const {
  return next_wish_ < wishes_.size() ? wishes_[next_wish_].location : kNever;
}

bool IndirectStore::WasGivenUp(uint64_t location) const {
  return std::ranges::binary_search(given_up_.span(), location);
}

bool IndirectStore::IsKept(uint64_t offset) const {
  return offset >= keep_all_from_ || offset < unfinished_.sized_end ||
         unfinished_.awaits_zero || unfinished_.awaits_zero_pair[0] ||
         unfinished_.awaits_zero_pair[1];
}

uint64_t IndirectStore::TurnSize(uint64_t offset) const {
  return IsKept(offset) || NextLocation() == offset ? 1
                                                    : NextLocation() - offset;
}

void IndirectStore::BeginPiecesAt(uint64_t offset) {
  if (!IsKept(offset)) first_open_ = next_wish_;
  for (; NextLocation() == offset; ++next_wish_) {
    Wish& wish = wishes_[next_wish_];
    wish.zeros_from = zeros_from_;
    unfinished_.latest_location = offset;
    unfinished_.sized_end = std::max(unfinished_.sized_end, offset + wish.size);
    if (wish.ending == Ending::kZero) unfinished_.awaits_zero = true;
    if (wish.ending == Ending::kZeroPair)
      unfinished_.awaits_zero_pair[offset % 2] = true;
  }
}

Status IndirectStore::Push(ByteReader input, bool image_ended) {
  while (!input.empty()) {
    const uint64_t offset = input.offset();
    if (!image_ended &&
        offset - unfinished_.latest_location > kCodecLookahead) {
      const bool cuts = offset < keep_all_from_ && IsKept(offset);
      for (; cuts && first_open_ < next_wish_; ++first_open_) {
        SLUICE_RETURN_IF_ERROR(
            given_up_.PushBack(budget_, wishes_[first_open_].location));
      }
      unfinished_ = {};
    }
    BeginPiecesAt(offset);
    if (IsKept(offset)) {
      SLUICE_RETURN_IF_ERROR(Append(offset, input.U8()));
    } else {
      const uint64_t unwanted =
          std::min(NextLocation(), keep_all_from_) - offset;
      Pass(input.Split(std::min<uint64_t>(input.size(), unwanted)));
    }
  }
  return Ok();
}

void IndirectStore::Pass(ByteReader bytes) {
  if (NextLocation() == kNever) return;
  Bytes rest = bytes.rest();
  while (!rest.empty() && rest.back() == 0) rest = rest.first(rest.size() - 1);
  if (!rest.empty()) zeros_from_ = bytes.offset() + rest.size();
}

Status IndirectStore::Append(uint64_t offset, uint8_t byte) {
  if (runs_.empty() || runs_.back().offset + runs_.back().size != offset) {
    budget_.MarkPosition(offset);
    SLUICE_RETURN_IF_ERROR(runs_.PushBack(budget_, {offset, bytes_.size(), 0}));
  }
  if (byte == 0) {
    bool ends_string = std::exchange(unfinished_.awaits_zero, false);
    if (runs_.back().size > 0 && bytes_.back() == 0 &&
        std::exchange(unfinished_.awaits_zero_pair[(offset - 1) % 2], false)) {
      ends_string = true;
    }
    if (ends_string) {
      unfinished_.sized_end =
          std::max(unfinished_.sized_end, offset + kAlignment);
    }
  } else {
    zeros_from_ = offset + 1;
  }
  SLUICE_RETURN_IF_ERROR(budget_.ChargeMetadata(1));
  SLUICE_RETURN_IF_ERROR(bytes_.PushBack(budget_, byte));
  ++runs_.back().size;
  return Ok();
}

bool IndirectStore::IsZeroUpTo(uint64_t offset, uint64_t location) const {
  const ByteReader kept = At(offset).Split(location - offset);
  if (kept.ok()) return IsAllZero(kept.rest());
  const auto wish =
      std::ranges::lower_bound(wishes_, location, {}, &Wish::location);
  return wish == wishes_.end() || wish->location != location ||
         wish->zeros_from <= offset;
}

ByteReader IndirectStore::At(uint64_t offset) const {
  const auto after = std::ranges::upper_bound(runs_, offset, {}, &Run::offset);
  if (after == runs_.begin()) return {{}, offset};
  const Run& run = *std::prev(after);
  ByteReader kept(bytes_.span().subspan(run.first, run.size), run.offset);
  kept.TakeUpTo(offset - run.offset);
  return {kept.rest(), offset};
}

}  // namespace sluice::spiff
