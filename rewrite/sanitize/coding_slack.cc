#include "rewrite/sanitize/coding_slack.h"

#include <numeric>
#include <utility>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/zigzag.h"

namespace sluice::rewrite {
namespace {

// The low bits of a frame marker tell its process (T.81 Table B.1). SOF10 ends
// in 1010b: it is arithmetic (8) and progressive (2).
bool IsArithmetic(uint8_t marker) { return (marker & 8) != 0; }
bool IsProgressive(uint8_t marker) { return (marker & 3) == 2; }
bool IsLossless(uint8_t marker) { return (marker & 3) == 3; }

}  // namespace

void CodingSlack::Read(const Segment& segment) {
  ByteReader payload(segment.payload,
                     segment.offset + jpeg::kSegmentHeaderSize);
  const auto marker = static_cast<uint8_t>(segment.tag);
  if (marker == jpeg::kDqt) {
    ReadQuantizers(payload);
  } else if (marker == jpeg::kDht) {
    ReadHuffmanTables(payload);
  } else if (marker == jpeg::kSos) {
    ReadScan(payload);
  } else if (jpeg::IsFrameMarker(marker) || marker == jpeg::kDhp) {
    ReadFrame(marker, payload);
  } else if (marker == jpeg::kDac) {
    if (frame_marker_ != 0 && !IsArithmetic(frame_marker_)) {
      removals_->Add({"unused-table", payload.offset(), payload.size()});
    }
    return;
  } else {
    payload.Skip(marker == jpeg::kExp ? 1 : 2);
  }
  removals_->Add({"segment-tail", payload.offset(), payload.size()});
}

void CodingSlack::Finish() {
  for (Slots* slots : {&quantizers_, &dc_tables_, &ac_tables_}) {
    for (Unused& slot : *slots) Define(slot, {});
  }
}

// In DQT and DHT alike, a table starts with a nibble of 0 or 1 and a slot from
// 0 to 3, so no bit outside 0x13 may be set.
void CodingSlack::ReadQuantizers(ByteReader& payload) {
  for (ByteReader rest = payload; !rest.empty(); payload = rest) {
    const uint8_t kind = rest.U8();
    rest.Skip(kBlockSize * (kind < 16 ? 1 : 2));
    if (!rest.ok() || (kind & ~0x13) != 0) return;
    Define(quantizers_[kind % 4],
           {payload.offset(), payload.size() - rest.size()});
  }
}

void CodingSlack::ReadHuffmanTables(ByteReader& payload) {
  for (ByteReader rest = payload; !rest.empty(); payload = rest) {
    const uint8_t kind = rest.U8();
    const Bytes lengths = rest.Take(16);
    rest.Skip(std::accumulate(lengths.begin(), lengths.end(), 0U));
    if (!rest.ok() || (kind & ~0x13) != 0) return;
    Define((kind < 16 ? dc_tables_ : ac_tables_)[kind % 4],
           {payload.offset(), payload.size() - rest.size()});
  }
}

void CodingSlack::ReadFrame(uint8_t marker, ByteReader& payload) {
  frame_marker_ = marker == jpeg::kDhp ? 0 : marker;
  awaited_quantizers_ = {};
  payload.Skip(5);  // Precision and size.
  for (int count = payload.U8(); count > 0 && payload.ok(); --count) {
    const uint8_t id = payload.U8();
    payload.Skip(1);  // Sampling.
    const auto bit = static_cast<uint8_t>(1 << payload.U8() % 4);
    if (!IsLossless(marker)) awaited_quantizers_[id] |= bit;
  }
}

void CodingSlack::ReadScan(ByteReader& payload) {
  ByteReader components = payload.Split(uint64_t{2} * payload.U8());
  const bool dc_band = payload.U8() == 0;
  payload.Skip(1);  // Se.
  const bool first_pass = payload.U8() < 16;

  const bool huffman = !IsArithmetic(frame_marker_);
  const bool progressive = IsProgressive(frame_marker_);
  const bool uses_dc = huffman && (!progressive || (dc_band && first_pass));
  const bool uses_ac =
      huffman && (progressive ? !dc_band : !IsLossless(frame_marker_));
  while (!components.empty()) {
    const uint8_t taken =
        std::exchange(awaited_quantizers_[components.U8()], 0);
    for (size_t slot = 0; slot < quantizers_.size(); ++slot) {
      if ((taken >> slot & 1) != 0) quantizers_[slot] = {};
    }
    const uint8_t selectors = components.U8();
    if (uses_dc) dc_tables_[selectors / 16 % 4] = {};
    if (uses_ac) ac_tables_[selectors % 4] = {};
  }
}

void CodingSlack::Define(Unused& slot, const Unused& table) {
  removals_->Add({"unused-table", slot.offset, slot.size});
  slot = table;
}

}  // namespace sluice::rewrite
