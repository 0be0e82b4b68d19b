// T.84 F.2.3.2.14 and 15: the tile index and the scan index, checked against
// the JPEG stream.

#ifndef DECODER_CONTAINER_SPIFF_INDEXES_H_
#define DECODER_CONTAINER_SPIFF_INDEXES_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/container/spiff/indirect_data.h"

namespace sluice::spiff {

inline constexpr uint64_t kOffsetSize = 4;
inline constexpr uint64_t kScanRecordSize = 4 * kOffsetSize;

// Reports and checks the offsets of a tile index, one at a time.
class TileList {
 public:
  TileList(Context& context, ByteReader list)
      : context_(context), list_(list) {}

  bool done() const { return list_.size() < kOffsetSize; }
  Status ReadNext();

 private:
  Context& context_;
  ByteReader list_;
  int32_t index_ = 0;
  uint32_t previous_ = 0;
};

class ScanIndex {
 public:
  explicit ScanIndex(Context& context) : context_(context) {}

  Pacer& pacer() { return context_.pacer(); }

  // Takes from `data` the entry's fields, and its lists if they follow.
  Status ReadEntry(uint64_t entry_offset, ByteReader& data);

  // Zero unless the list of scans is indirect.
  uint32_t location() const { return location_; }
  uint64_t list_size() const { return count_ * kScanRecordSize; }

  // Whether any list lies after the image data. Lists of restart markers may
  // come before the list that locates them, so all of that must be kept.
  bool needs_tail() const { return needs_tail_; }

  // The stream as it really is. These do nothing if there is no entry.
  void OnMarker(const Segment& marker);
  Status OnRestart(uint64_t offset);
  Status OnScanEnd(const ScanInfo& scan);

  // Reports the index and compares, and tells `indirect` of the lists that it
  // holds. Restart markers go unseen when the coded data is skipped.
  Task<Status> Check(IndirectData& indirect, bool restarts_seen);

 private:
  struct Scan {
    uint64_t offset = 0;
    uint64_t end_offset = 0;
    // Past its last item of `restarts_`.
    size_t restarts_end = 0;
  };

  bool IsInEntry(uint64_t location) const;
  // Not ok() if the bytes are neither in the entry nor in `store`.
  ByteReader FindList(const IndirectStore& store, uint64_t location,
                      uint64_t size) const;
  Status CheckScan(size_t index, ByteReader record, IndirectData& indirect,
                   bool restarts_seen);
  std::span<const uint64_t> RestartsOf(size_t index) const;

  Context& context_;
  // Zero if there is no entry.
  uint64_t entry_offset_ = 0;
  uint32_t location_ = 0;
  uint32_t count_ = 0;
  bool needs_tail_ = false;
  // What follows the entry's fields.
  Buffer<uint8_t> direct_;
  uint64_t direct_offset_ = 0;

  Vector<Scan> scans_;
  Vector<uint64_t> restarts_;

  // Sets of tables and miscellaneous markers, with one bit for each.
  uint32_t before_earlier_scans_ = 0;
  uint32_t since_last_scan_ = 0;
  bool scan_seen_ = false;
  bool tables_after_first_scan_ = false;
  // The first SOS before which an earlier scan's set was not repeated.
  std::optional<uint64_t> scan_without_tables_;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_INDEXES_H_
