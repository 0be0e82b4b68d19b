// Reads unstuffed Huffman data, most significant bit first, with no branches.
//
// The coming bits wait at the top of a 64-bit word, so a peek is one shift
// right and a skip is one shift left. A refill always loads eight bytes,
// whether or not they are needed, which is cheaper than asking. That is safe
// because the Unstuffer pads the data.

#ifndef DECODER_ENTROPY_BIT_READER_H_
#define DECODER_ENTROPY_BIT_READER_H_

#include <bit>
#include <cstdint>
#include <cstring>

#include "decoder/base/cpu.h"
#include "decoder/base/unchecked.h"
#include "decoder/entropy/unstuffer.h"

namespace sluice {

SLUICE_UNCHECKED_BEGIN

// The reader cannot fail, and checks nothing. Its user starts a unit only while
// position() is within the window's limit, and a unit reads at most the margin
// of that limit, which is at most the window's padding.
class BitReader {
 public:
  // Returns the margin in bytes for a unit of so many bits. A refill looks up
  // to 16 bytes ahead.
  static constexpr size_t MarginFor(size_t bits) { return bits / 8 + 17; }

  // At least this many bits can be taken after a refill.
  static constexpr uint32_t kRefilledBits = 56;

  // The position must be within the limit.
  SLUICE_INLINE explicit BitReader(const CodedWindow& window)
      : start_(window.padded.data()), next_(start_ + window.position / 8) {
    SLUICE_CHECK(window.position >= 0 && window.position <= window.Limit(0) &&
                 window.size + CodedWindow::kPadding <= window.padded.size());
    Refill();
    Skip(static_cast<uint32_t>(window.position % 8));
  }

  SLUICE_INLINE int64_t position() const {
    return 8 * (next_ - start_) - static_cast<int64_t>(count_);
  }

  // Adds as many whole bytes as fit in 63 bits. The part of a byte that also
  // fits is loaded again next time, into the same place.
  //
  // With 13 bits held, (13 ^ 63) >> 3 = (63 - 13) / 8 = 6 bytes fit, and the
  // new count is 13 | 56 = 61 = 13 + 6 * 8.
  SLUICE_INLINE void Refill() {
    uint64_t word = 0;
    std::memcpy(&word, next_, sizeof(word));
    if constexpr (std::endian::native == std::endian::little) {
      word = __builtin_bswap64(word);
    }
    bits_ |= word >> count_;
    next_ += (count_ ^ 63) >> 3;
    count_ |= kRefilledBits;
  }

  // Returns the coming bits, with the next one at the top.
  SLUICE_INLINE uint64_t bits() const { return bits_; }

  SLUICE_INLINE void Skip(uint32_t count) {
    bits_ <<= count & 63;
    count_ = static_cast<uint8_t>(count_ - count);
  }

  // `count` may be zero. The shift by 64 - count is made in two steps, since a
  // single shift by 64 is undefined.
  SLUICE_INLINE uint64_t Take(uint32_t count) {
    const uint64_t taken = bits_ >> 1 >> (63 - count);
    Skip(count);
    return taken;
  }

 private:
  const uint8_t* start_;
  const uint8_t* next_;
  uint64_t bits_ = 0;
  // It is one byte, so that the length of a Huffman entry needs no widening,
  // which would lie on the path from one symbol to the next.
  uint8_t count_ = 0;
};

SLUICE_UNCHECKED_END

}  // namespace sluice

#endif  // DECODER_ENTROPY_BIT_READER_H_
