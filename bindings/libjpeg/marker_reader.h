// Takes markers, segments and coded data from the program's source manager.
//
// Every byte that is looked at is also taken, and the place is kept here. So a
// source may suspend anywhere, and is never asked to go back. Nothing is read
// past the marker or segment that was asked for, because marker processors read
// on from there, and so do programs that keep several pictures in one stream.

#ifndef BINDINGS_LIBJPEG_MARKER_READER_H_
#define BINDINGS_LIBJPEG_MARKER_READER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/messages.h"
#include "decoder/base/budget.h"
#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::libjpeg {

// What the program wants done with an APPn or COM segment.
struct MarkerRule {
  jpeg_marker_parser_method processor = nullptr;
  // So many of its first bytes go into Info::marker_list.
  uint32_t saved_bytes = 0;
};

class MarkerRules {
 public:
  // Returns null for any marker but APPn and COM.
  MarkerRule* Find(int marker);

 private:
  std::array<MarkerRule, 17> rules_ = {};
};

class MarkerReader {
 public:
  explicit MarkerReader(Budget& budget) : budget_(budget) {}

  // Each of these is called again after Step::kSuspended.

  Step ReadSoi(Info& info);
  // Sets Info::unread_marker, unless it is set already.
  Step FindMarker(Info& info);
  // Reads the unread marker's segment. `payload` is valid until the next call.
  Step ReadSegment(Info& info, ByteReader& payload);
  // Saves, skips or hands over the unread marker's segment.
  Step PassSegment(Info& info, const MarkerRule& rule);
  // Copies some kilobytes of coded data. If the scan ends there, the marker
  // that ends it is left unread.
  Step CopyCodedData(Info& info, rewrite::ByteWriter& out);

  // Counts the bytes taken or skipped.
  uint64_t offset() const { return offset_; }

 private:
  Step Fill(Info& info);
  Bytes Take(Info& info, size_t size);
  Step Gather(Info& info, size_t size);
  Step GatherLength(Info& info, size_t& length);
  Step CallProcessor(Info& info, jpeg_marker_parser_method processor);
  Step Save(Info& info, Bytes data, size_t length);
  void EndSegment(Info& info);

  Budget& budget_;
  uint64_t offset_ = 0;
  bool after_ff_ = false;
  uint32_t junk_size_ = 0;
  // This holds the length field and the payload, as far as they have come.
  Vector<uint8_t> segment_;
  jpeg_saved_marker_ptr last_saved_ = nullptr;
};

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_MARKER_READER_H_
