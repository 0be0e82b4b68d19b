// Takes the stuffing out of coded data, so that the decoding loops see plain,
// padded memory and never a chunk boundary. JPEG and JBIG stuff alike: FF 00 is
// the byte FF, and FF with anything else is a marker.
//
// Fill copies the runs between FF bytes into one small buffer, and drops what
// has been read when that is nearly full. A marker ends the entropy-coded
// segment, and zeros are put behind its data:
//   in the file    12 FF 00 34 FF D9
//   in the window  12 FF 34 00 00 ...   (size 3, ended by marker D9)

#ifndef DECODER_ENTROPY_UNSTUFFER_H_
#define DECODER_ENTROPY_UNSTUFFER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"

namespace sluice {

// The data at hand of one segment, and how far a decoder has read it.
//
// A decoder works in units (a block, a sample, a run of pixels) whose largest
// size it knows. It starts one only while position <= Limit(that size). So it
// never needs to pause inside a unit, and its progress depends only on how much
// data has come.
struct CodedWindow {
  // So many zero bytes follow the data once the segment has ended.
  static constexpr size_t kPadding = 288;

  // Returns the last bit position at which a unit may start. `margin` is in
  // bytes, and at most Unstuffer::kLargestMargin.
  int64_t Limit(size_t margin) const {
    const auto bytes = static_cast<int64_t>(size);
    return 8 * (ended ? bytes : bytes - static_cast<int64_t>(margin));
  }

  // This holds the data, and at least kPadding bytes more.
  Bytes padded;
  size_t size = 0;
  bool ended = false;
  // The position counts bits. It is past the data if zeros were read from the
  // padding.
  int64_t position = 0;
};

class Unstuffer {
 public:
  static constexpr size_t kLargestMargin = 2048;
  // This stands for the marker if the end of the input cut the segment off.
  static constexpr uint8_t kEndOfInput = 0;

  // Allocates the buffer, unless that has been done.
  Status Init(Budget& budget);

  // Starts an empty segment whose data begins at file offset `offset`.
  void Begin(uint64_t offset);

  // Takes bytes until `input` is empty, the buffer is full or a marker has been
  // taken. To make room, read the window up to its limit or call Discard.
  void Fill(ByteReader& input);

  // Ends the segment with `marker`, whose FF is at `offset`.
  void End(uint8_t marker, uint64_t offset);

  // Moves the position to the end of the data at hand.
  void Discard() { window_.position = 8 * static_cast<int64_t>(window_.size); }

  CodedWindow& window() { return window_; }
  bool ended() const { return window_.ended; }
  uint8_t marker() const { return marker_; }
  uint64_t marker_offset() const { return marker_offset_; }

  // These count the data bytes of this segment: all so far, and those up to the
  // position.
  uint64_t total_bytes() const { return dropped_ + window_.size; }
  uint64_t read_bytes() const { return dropped_ + IndexAt(window_.position); }

  // Returns the file offset of the first byte that lies wholly after bit
  // `position`. It takes time in proportion to the data that follows.
  uint64_t OffsetAt(int64_t position) const;

 private:
  size_t IndexAt(int64_t position) const;
  void DropWhatWasRead();
  void TakeByteAfterFf(ByteReader& input);

  Buffer<uint8_t> storage_;
  CodedWindow window_;
  uint64_t start_offset_ = 0;
  uint64_t dropped_ = 0;
  uint64_t stuffed_ = 0;
  bool after_ff_ = false;
  uint8_t marker_ = kEndOfInput;
  uint64_t marker_offset_ = 0;
};

}  // namespace sluice

#endif  // DECODER_ENTROPY_UNSTUFFER_H_
