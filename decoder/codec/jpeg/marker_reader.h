// T.81 B.1.1: finds markers and gathers their segments.

#ifndef DECODER_CODEC_JPEG_MARKER_READER_H_
#define DECODER_CODEC_JPEG_MARKER_READER_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"

namespace sluice::jpeg {

// Skips to the next marker. Stuffed zeros and reserved codes below C0 are not
// markers here: outside a scan they can only be junk.
class MarkerFinder {
 public:
  // What the bytes before a marker are: nothing but FF fill bytes, or junk.
  enum class Gap : uint8_t { kFill, kJunk };

  // Starts looking. `so_far` describes the bytes from `gap_start` to here.
  void Begin(uint64_t gap_start, Gap so_far = Gap::kFill);
  // Is done once a marker has been taken from `input`.
  Progress Find(ByteReader& input);

  // Offers a code that a scan has already taken. Returns whether it is a
  // marker.
  bool Accept(uint8_t marker, uint64_t offset);

  uint8_t marker() const { return marker_; }
  uint64_t marker_offset() const { return marker_offset_; }

  // Where the skipped bytes begin, and whether any was not a fill byte.
  uint64_t gap_start() const { return gap_start_; }
  bool skipped_junk() const { return junk_; }

 private:
  uint64_t gap_start_ = 0;
  uint64_t marker_offset_ = 0;
  uint8_t marker_ = 0;
  bool after_ff_ = false;
  bool junk_ = false;
};

// Gathers the length and parameters after a marker. Writers get lengths wrong,
// so where the content tells its own size, the content wins: a record may run a
// few bytes past the length, and a marker after a record ends the segment
// early.
class SegmentGatherer {
 public:
  void Begin(uint8_t marker, uint64_t marker_offset);

  // After Begin, for a segment that is only skipped: its length alone ends it.
  void TrustLength() { has_records_ = false; }

  // Is done once the segment is whole.
  Result<Progress> Gather(Budget& budget, ByteReader& input);

  uint8_t marker() const { return marker_; }
  uint64_t marker_offset() const { return marker_offset_; }

  // All the bytes after the length, and those of them that are records.
  Bytes payload() const { return storage_.span().first(filled_); }
  ByteReader content() const;

  bool length_was_wrong() const { return length_was_wrong_; }

 private:
  enum class State : uint8_t {
    kLengthHigh,
    kLengthLow,
    kBetweenRecords,
    kRecord,
    kRest,
    kDone,
  };

  Status TakeLength(Budget& budget, uint8_t low_byte);
  void ChooseNext(uint8_t next_byte);
  void GatherRecord(ByteReader& input);
  bool RestIsPadding() const;
  bool FillTo(size_t size, ByteReader& input);

  Buffer<uint8_t> storage_;
  State state_ = State::kDone;
  uint8_t marker_ = 0;
  bool has_records_ = false;
  bool length_was_wrong_ = false;
  uint64_t marker_offset_ = 0;
  size_t declared_ = 0;
  size_t filled_ = 0;
  // The end of the last whole record; zero if the content is not in records.
  size_t records_end_ = 0;
  // The same, leaving out final records that are only padding.
  size_t content_end_ = 0;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_MARKER_READER_H_
