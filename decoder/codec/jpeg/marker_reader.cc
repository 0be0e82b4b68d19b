// A marker is FF and a code, after any number of FF fill bytes. Most markers
// are followed by a 16-bit length, which counts itself, and then parameters.
//
// Some segments consist of records that tell their own size: a table in DQT or
// DHT, or the one header in SOFn or SOS. SegmentGatherer takes these a record
// at a time, and compares each record's end with the declared length. That lets
// it read a segment whose length is a few bytes short, or too long, without
// losing the next marker. Other segments are taken by their length alone.

#include "decoder/codec/jpeg/marker_reader.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

// This is enough for a length that leaves out itself and the marker.
constexpr size_t kLongestOverrun = 4;
// This holds the tables of an ordinary file.
constexpr size_t kSmallestStorage = 512;

bool HoldsManyRecords(uint8_t marker) {
  return marker == kDqt || marker == kDht;
}

bool IsAllZero(Bytes bytes) {
  return std::ranges::all_of(bytes, [](uint8_t byte) { return byte == 0; });
}

// The size of the record that starts with `head`, as far as `head` tells it.
// Zero for a segment that has no records.
size_t RecordSize(uint8_t marker, Bytes head) {
  if (IsFrameMarker(marker) || marker == kDhp) {
    return head.size() < 6 ? 6 : 6 + size_t{3} * head[5];
  }
  switch (marker) {
    case kSos:
      return head.empty() ? 1 : 4 + size_t{2} * head[0];
    case kDqt:
      return head.empty() ? 1 : 1 + (head[0] >> 4 == 0 ? 64 : 128);
    case kDht: {
      if (head.size() < 17) return 17;
      const Bytes counts = head.subspan(1, 16);
      return std::accumulate(counts.begin(), counts.end(), size_t{17});
    }
    case kDri:
    case kDnl:
      return 2;
    case kExp:
      return 1;
    default:
      return 0;
  }
}

}  // namespace

void MarkerFinder::Begin(uint64_t gap_start, Gap so_far) {
  gap_start_ = gap_start;
  junk_ = so_far == Gap::kJunk;
  after_ff_ = false;
}

Progress MarkerFinder::Find(ByteReader& input) {
  while (!input.empty()) {
    const uint8_t byte = input.U8();
    const bool was_after_ff = std::exchange(after_ff_, byte == 0xFF);
    if (after_ff_) continue;
    if (was_after_ff && Accept(byte, input.offset() - 2)) {
      return Progress::kDone;
    }
    junk_ = true;
  }
  return Progress::kNeedInput;
}

bool MarkerFinder::Accept(uint8_t marker, uint64_t offset) {
  marker_ = marker;
  marker_offset_ = offset;
  const bool real = marker >= kSof0 || marker == kTem;
  junk_ = junk_ || !real;
  return real;
}

void SegmentGatherer::Begin(uint8_t marker, uint64_t marker_offset) {
  state_ = State::kLengthHigh;
  marker_ = marker;
  marker_offset_ = marker_offset;
  has_records_ = RecordSize(marker, {}) > 0;
  length_was_wrong_ = false;
  filled_ = 0;
  records_end_ = 0;
  content_end_ = 0;
}

ByteReader SegmentGatherer::content() const {
  return {payload().first(content_end_ > 0 ? content_end_ : filled_),
          marker_offset_ + kSegmentHeaderSize};
}

Result<Progress> SegmentGatherer::Gather(Budget& budget, ByteReader& input) {
  while (state_ != State::kDone && !input.empty()) {
    switch (state_) {
      case State::kLengthHigh:
        declared_ = input.U8();
        state_ = State::kLengthLow;
        break;
      case State::kLengthLow:
        SLUICE_RETURN_IF_ERROR(TakeLength(budget, input.U8()));
        break;
      case State::kBetweenRecords:
        ChooseNext(input.rest()[0]);
        break;
      case State::kRecord:
        GatherRecord(input);
        break;
      default:
        if (FillTo(declared_, input)) state_ = State::kDone;
    }
  }
  return state_ == State::kDone ? Progress::kDone : Progress::kNeedInput;
}

Status SegmentGatherer::TakeLength(Budget& budget, uint8_t low_byte) {
  const size_t length = declared_ << 8 | low_byte;
  length_was_wrong_ = length < 2;
  declared_ = length_was_wrong_ ? 0 : length - 2;
  if (declared_ == 0) {
    state_ = State::kDone;
    return Ok();
  }
  state_ = has_records_ ? State::kRecord : State::kRest;
  const size_t needed = std::max(declared_ + kLongestOverrun, kSmallestStorage);
  if (needed <= storage_.size()) return Ok();
  return storage_.AllocateUninitialized(budget, std::bit_ceil(needed));
}

void SegmentGatherer::ChooseNext(uint8_t next_byte) {
  // The class or precision is 0 or 1, and the slot 0 to 3, so only 0x00 to 0x03
  // and 0x10 to 0x13 pass.
  const bool starts_table = (next_byte & 0xEC) == 0;
  if (HoldsManyRecords(marker_) && starts_table) {
    state_ = State::kRecord;
    return;
  }
  length_was_wrong_ = true;
  state_ = next_byte == 0xFF ? State::kDone : State::kRest;
}

void SegmentGatherer::GatherRecord(ByteReader& input) {
  const auto record_end = [this] {
    return records_end_ + RecordSize(marker_, payload().subspan(records_end_));
  };
  // What the record says of its size is checked before any byte is read on it.
  for (size_t end = record_end(); filled_ < end; end = record_end()) {
    if (end > declared_ + kLongestOverrun) {
      length_was_wrong_ = true;
      state_ = filled_ < declared_ ? State::kRest : State::kDone;
      return;
    }
    if (end > declared_ && filled_ <= declared_ && records_end_ > 0) {
      if (!FillTo(declared_, input) || input.empty()) return;
      if (input.rest()[0] == 0xFF && RestIsPadding()) {
        length_was_wrong_ = true;
        state_ = State::kDone;
        return;
      }
    }
    if (!FillTo(end, input)) return;
  }
  // Zeros read as a table for slot 0, which would replace the real one.
  if (records_end_ == 0 || !IsAllZero(payload().subspan(records_end_))) {
    content_end_ = filled_;
  }
  records_end_ = filled_;
  length_was_wrong_ = filled_ > declared_ || content_end_ < filled_;
  state_ = filled_ < declared_ ? State::kBetweenRecords : State::kDone;
}

// Whether what follows the last record is padding and not the start of another,
// given that FF comes next. A quantizer may be 255, but no count or symbol is.
bool SegmentGatherer::RestIsPadding() const {
  return marker_ == kDht || IsAllZero(payload().subspan(records_end_));
}

bool SegmentGatherer::FillTo(size_t size, ByteReader& input) {
  const Bytes piece = input.TakeUpTo(size - filled_);
  CopyTo(piece, storage_.span().subspan(filled_));
  filled_ += piece.size();
  return filled_ == size;
}

}  // namespace sluice::jpeg
