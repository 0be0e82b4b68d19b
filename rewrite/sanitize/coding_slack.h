// Finds what a JPEG stream's own segments carry without using it: tables that
// no scan reads, and bytes after a segment's parameters.
//
// Each table slot remembers where its latest definition lies, and a scan that
// uses the slot makes it forget. A definition that is still remembered when it
// is replaced, or when the file ends, was never used.

#ifndef REWRITE_SANITIZE_CODING_SLACK_H_
#define REWRITE_SANITIZE_CODING_SLACK_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "rewrite/sanitize/removal_list.h"
#include "sluice/events.h"

namespace sluice::rewrite {

// It serves the report only: nothing that is written depends on it.
class CodingSlack {
 public:
  explicit CodingSlack(RemovalList& removals) : removals_(&removals) {}

  // IsCodingMarker must hold for the segment's marker.
  void Read(const Segment& segment);

  void Finish();

 private:
  // A definition that no scan has used yet, or an empty one.
  struct Unused {
    uint64_t offset = 0;
    uint64_t size = 0;
  };
  using Slots = std::array<Unused, 4>;

  // Each leaves the segment's tail in `payload`.
  void ReadQuantizers(ByteReader& payload);
  void ReadHuffmanTables(ByteReader& payload);
  void ReadFrame(uint8_t marker, ByteReader& payload);
  void ReadScan(ByteReader& payload);

  void Define(Unused& slot, const Unused& table);

  RemovalList* removals_;
  Slots quantizers_ = {};
  Slots dc_tables_ = {};
  Slots ac_tables_ = {};
  uint8_t frame_marker_ = 0;
  // For each component identifier, this has a bit for each quantization table
  // that its first scan will take.
  std::array<uint8_t, 256> awaited_quantizers_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_CODING_SLACK_H_
