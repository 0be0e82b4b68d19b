// An index is only checked, and never used to find data.
//
// The scan index comes before the stream that it describes, and its lists may
// come after it. So the true offsets of the scans and restart markers are
// recorded as the codec reports them, and Check compares the two when the file
// has ended.

#include "decoder/container/spiff/indexes.h"

#include <span>
#include <utility>

#include "decoder/container/spiff/entry_kinds.h"
#include "decoder/metadata/fields.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::spiff {
namespace {

struct ScanRecord {
  uint32_t offset;
  uint32_t end_offset;
  uint32_t restart_list;
  uint32_t restart_count;
};

ScanRecord ReadScanRecord(ByteReader& list) {
  return {list.U32(), list.U32(), list.U32(), list.U32()};
}

bool ListsOffsets(ByteReader list, std::span<const uint64_t> offsets) {
  for (const uint64_t offset : offsets) {
    if (list.U32() != offset) return false;
  }
  return true;
}

// The first bit of each kind, in a set of tables and miscellaneous markers.
constexpr int kQuantizerBits = 0;
constexpr int kHuffmanBits = 4;
constexpr int kDacBit = 12;
constexpr int kDriBit = 13;
constexpr int kComBit = 14;
constexpr int kApplicationBits = 16;

uint32_t QuantizersIn(ByteReader tables) {
  uint32_t set = 0;
  while (!tables.empty()) {
    const uint8_t precision_and_slot = tables.U8();
    set |= 1U << (kQuantizerBits + (precision_and_slot & 3));
    tables.Skip(precision_and_slot >> 4 == 0 ? 64 : 128);
  }
  return set;
}

uint32_t HuffmanTablesIn(ByteReader tables) {
  uint32_t set = 0;
  while (!tables.empty()) {
    const uint8_t class_and_slot = tables.U8();
    set |= 1U << (kHuffmanBits + (class_and_slot >> 4 & 1) * 4 +
                  (class_and_slot & 3));
    uint32_t symbols = 0;
    for (const uint8_t count : tables.Take(16)) symbols += count;
    tables.Skip(symbols);
  }
  return set;
}

// T.81 B.2.4 lists these markers.
uint32_t TablesAndMiscellanyIn(const Segment& marker) {
  if (jpeg::IsApplicationMarker(marker.tag)) {
    return 1U << (kApplicationBits + marker.tag - jpeg::kApp0);
  }
  switch (marker.tag) {
    case jpeg::kDqt:
      return QuantizersIn({marker.payload, 0});
    case jpeg::kDht:
      return HuffmanTablesIn({marker.payload, 0});
    case jpeg::kDac:
      return 1U << kDacBit;
    case jpeg::kDri:
      return 1U << kDriBit;
    case jpeg::kCom:
      return 1U << kComBit;
    default:
      return 0;
  }
}

}  // namespace

Status TileList::ReadNext() {
  const uint64_t place = list_.offset();
  const uint32_t offset = list_.U32();
  SLUICE_RETURN_IF_ERROR(
      Fields(context_, KindOf(Tag::kTileIndex).group, index_++)
          .Integer("offset", offset)
          .status());
  if (offset > std::exchange(previous_, offset)) return Ok();
  return context_.Deviation(Code::kSpiffTileIndex, place,
                            {"the offsets of the tile index do not ascend"});
}

Status ScanIndex::ReadEntry(uint64_t entry_offset, ByteReader& data) {
  entry_offset_ = entry_offset;
  location_ = data.U32();
  count_ = data.U32();
  SLUICE_RETURN_IF_ERROR(
      Fields(context_, "spiff").Integer("scan_count", count_).status());
  needs_tail_ = location_ != 0;
  if (needs_tail_) return Ok();

  direct_offset_ = data.offset();
  SLUICE_RETURN_IF_ERROR(
      direct_.AllocateUninitialized(context_.budget(), data.size()));
  CopyTo(data.rest(), direct_.span());
  const uint64_t entry_end = data.offset() + data.size();
  bool lists_follow = false;
  for (ByteReader list = data.Split(list_size()); !list.empty();) {
    const uint32_t restart_list = ReadScanRecord(list).restart_list;
    needs_tail_ = needs_tail_ || restart_list >= entry_end;
    lists_follow =
        lists_follow || (restart_list != 0 && restart_list < entry_end);
  }
  if (lists_follow) data.Skip(data.size());
  return Ok();
}

// A reader that jumps to a scan must find its tables: all at the start, or all
// just before it.
void ScanIndex::OnMarker(const Segment& marker) {
  if (entry_offset_ == 0) return;
  if (marker.tag != jpeg::kSos) {
    since_last_scan_ |= TablesAndMiscellanyIn(marker);
    if (scan_seen_ && since_last_scan_ != 0) tables_after_first_scan_ = true;
    return;
  }
  if (!scan_without_tables_ &&
      (before_earlier_scans_ & ~since_last_scan_) != 0) {
    scan_without_tables_ = marker.offset;
  }
  before_earlier_scans_ |= std::exchange(since_last_scan_, 0);
  scan_seen_ = true;
}

Status ScanIndex::OnRestart(uint64_t offset) {
  return entry_offset_ == 0 ? Ok()
                            : restarts_.PushBack(context_.budget(), offset);
}

Status ScanIndex::OnScanEnd(const ScanInfo& scan) {
  if (entry_offset_ == 0) return Ok();
  return scans_.PushBack(context_.budget(),
                         {scan.offset, scan.end_offset, restarts_.size()});
}

bool ScanIndex::IsInEntry(uint64_t location) const {
  return location >= direct_offset_ &&
         location - direct_offset_ <= direct_.size();
}

ByteReader ScanIndex::FindList(const IndirectStore& store, uint64_t location,
                               uint64_t size) const {
  if (!IsInEntry(location)) return store.At(location).Split(size);
  return ByteReader(direct_.span(), direct_offset_)
      .Slice(location - direct_offset_, size);
}

Task<Status> ScanIndex::Check(IndirectData& indirect, bool restarts_seen) {
  if (entry_offset_ == 0) co_return Ok();
  if (tables_after_first_scan_ && scan_without_tables_) {
    SLUICE_CO_RETURN_IF_ERROR(context_.Deviation(
        Code::kSpiffScanIndex, *scan_without_tables_,
        {"tables or miscellaneous markers follow the first indexed scan, but "
         "are not all repeated before this one"}));
  }
  if (count_ != scans_.size()) {
    SLUICE_CO_RETURN_IF_ERROR(context_.Deviation(
        Code::kSpiffScanIndex, entry_offset_,
        {"the scan index lists {} scans, and the image has {}", count_,
         scans_.size()}));
  }
  // A list that is missing has had its warning.
  ByteReader list =
      FindList(indirect.store(), location_ != 0 ? location_ : direct_offset_,
               list_size());
  for (size_t index = 0; !list.empty(); ++index) {
    co_await pacer().Checkpoint();
    SLUICE_CO_RETURN_IF_ERROR(
        CheckScan(index, list.Split(kScanRecordSize), indirect, restarts_seen));
  }
  co_return Ok();
}

Status ScanIndex::CheckScan(size_t index, ByteReader record,
                            IndirectData& indirect, bool restarts_seen) {
  const uint64_t place = record.offset();
  const ScanRecord claim = ReadScanRecord(record);
  SLUICE_RETURN_IF_ERROR(Fields(context_, KindOf(Tag::kScanIndex).group,
                                static_cast<int32_t>(index))
                             .Integer("offset", claim.offset)
                             .Integer("end_offset", claim.end_offset)
                             .Integer("restart_list", claim.restart_list)
                             .Integer("restart_count", claim.restart_count)
                             .status());
  if (index >= scans_.size()) return Ok();
  const ByteReader list = FindList(indirect.store(), claim.restart_list,
                                   claim.restart_count * kOffsetSize);
  if (!list.empty() && !IsInEntry(claim.restart_list)) {
    SLUICE_RETURN_IF_ERROR(indirect.AddRestartList(
        entry_offset_, claim.restart_list, list.size()));
  }
  const auto warn = [&](const char* text, uint64_t number) {
    return context_.Deviation(Code::kSpiffScanIndex, place,
                              {text, index, number});
  };
  if (claim.offset != scans_[index].offset) {
    return warn("scan {} does not start at byte {}, as the scan index says",
                claim.offset);
  }
  if (claim.end_offset != scans_[index].end_offset) {
    return warn("scan {} does not end at byte {}, as the scan index says",
                claim.end_offset);
  }
  if (restarts_seen && claim.restart_count != RestartsOf(index).size()) {
    return warn(
        "scan {} does not have {} restart markers, as the scan index says",
        claim.restart_count);
  }
  if (claim.restart_list == 0) return Ok();
  if (claim.restart_count == 0) {
    return warn("scan {} has no restart markers, but a list of them at byte {}",
                claim.restart_list);
  }
  if (!list.ok()) {
    return context_.Deviation(
        Code::kSpiffIndirectOffset, place,
        {"the scan index has no list of restart markers at byte {}",
         claim.restart_list});
  }
  if (!restarts_seen || ListsOffsets(list, RestartsOf(index))) return Ok();
  return warn("the restart markers of scan {} are not those listed at byte {}",
              claim.restart_list);
}

std::span<const uint64_t> ScanIndex::RestartsOf(size_t index) const {
  const size_t first = index == 0 ? 0 : scans_[index - 1].restarts_end;
  return restarts_.span().subspan(first, scans_[index].restarts_end - first);
}

}  // namespace sluice::spiff
