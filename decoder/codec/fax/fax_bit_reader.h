// Reads fax bits, most significant first, from chunks of any size.

#ifndef DECODER_CODEC_FAX_FAX_BIT_READER_H_
#define DECODER_CODEC_FAX_FAX_BIT_READER_H_

#include <algorithm>
#include <bit>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/codec/bilevel/packed_bits.h"

namespace sluice::bilevel {

// When a caller finds too few bits after Refill, the whole chunk has been taken
// in. So what can be decoded depends on the bytes so far, not on their split.
class FaxBitReader {
 public:
  // The bits of one Refill, unless the chunk runs out.
  static constexpr uint32_t kRefillBits = 32;

  void Feed(const ByteReader& chunk) {
    rest_ = chunk.rest();
    chunk_end_ = chunk.offset() + chunk.size();
  }

  void Refill() {
    if (available_ >= kRefillBits) return;
    if (rest_.size() >= sizeof(uint64_t)) [[likely]] {
      // The bits loaded beyond the whole bytes are loaded again next time. With
      // 13 bits available, (63 - 13) / 8 = 6 bytes fit, and 13 | 56 = 61 = 13
      // + 48.
      window_ |= LoadBigEndian(rest_.first<8>()) >> available_;
      rest_ = rest_.subspan((63 - available_) / 8);
      available_ |= 56;
      return;
    }
    for (; available_ < 56 && !rest_.empty(); available_ += 8) {
      window_ |= uint64_t{rest_.front()} << (56 - available_);
      rest_ = rest_.subspan(1);
    }
  }

  uint32_t available() const { return available_; }

  // The next 1 to 32 bits. Those not yet received read as zero.
  uint32_t Peek(uint32_t count) const {
    return static_cast<uint32_t>(window_ >> (64 - count));
  }

  // Takes 1 to 32 of the available bits.
  void Skip(uint32_t count) {
    last_taken_ = Peek(count);
    window_ <<= count;
    available_ -= count;
  }

  // How many of the available bits are zero before the first one, up to 32.
  uint32_t LeadingZeros() const {
    return std::min<uint32_t>(std::countl_zero(Peek(32)), available_);
  }

  // The zeros that ended the last code word. After damage they may in truth be
  // the start of an EOL.
  uint32_t ZerosBehind() const {
    return last_taken_ == 0 ? 1 : std::countr_zero(last_taken_);
  }

  // The file offset of the byte that holds the next bit.
  uint64_t offset() const {
    return chunk_end_ - rest_.size() - (available_ + 7) / 8;
  }

  // The file offset of the first byte of which no bit has been taken.
  uint64_t next_whole_byte() const {
    return chunk_end_ - rest_.size() - available_ / 8;
  }

 private:
  Bytes rest_;
  uint64_t chunk_end_ = 0;
  uint64_t window_ = 0;
  uint32_t available_ = 0;
  uint32_t last_taken_ = 1;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_FAX_FAX_BIT_READER_H_
