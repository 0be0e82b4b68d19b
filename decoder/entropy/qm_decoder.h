// The binary arithmetic decoder of T.81 Annex D, which is also that of T.82.
//
// Each decision splits the interval A in two: a lower part of A - Qe, and an
// upper part of Qe. The part in which the code value C lies gives the decision,
// and becomes the new interval. The larger part stands for the likely symbol
// (the standard's MPS), and the other for the unlikely one (LPS). When A falls
// below 0x8000, A and C are doubled until it no longer is, and the context's
// estimate of Qe moves on. Here A and C sit at the top of 64-bit words, so the
// doubling is one count of leading zeros, and input comes four bytes at once.

#ifndef DECODER_ENTROPY_QM_DECODER_H_
#define DECODER_ENTROPY_QM_DECODER_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/cpu.h"
#include "decoder/entropy/unstuffer.h"

namespace sluice {

// The probability estimate of one context. It holds its whole row of Table D.2,
// so that a decision needs one load.
struct QmContext {
  // These give the more probable symbol, and the size of the other's interval.
  uint32_t likely() const { return bits & 1; }
  uint32_t qe() const { return bits >> 16; }

  // From the top, this holds Qe, the state after the less probable symbol and
  // the state after the more probable one. A state is twice its row, plus the
  // more probable symbol. So the first row reads: Qe is 5A1D; an unlikely
  // symbol leads to row 1 and makes 1 likely (03); a likely one leads to row 1
  // and leaves 0 likely (02).
  uint32_t bits = 0x5A1D0302;
};

extern const std::array<QmContext, 256> kQmStates;

// Work on a local copy, so that the registers stay in registers:
//   QmDecoder decoder = saved;  decoder.Resume(window);
//   while (decoder.HasRoom(margin)) { ...one unit... }
//   decoder.Pause(window);  saved = decoder;
// A default-constructed decoder is at the start of a segment. After the
// segment's end it reads zeros, as both standards require.
class QmDecoder {
 public:
  // Returns the margin in bytes for a unit of so many decisions. Each shifts by
  // at most 15 bits.
  static constexpr size_t MarginFor(size_t decisions) {
    return decisions * 15 / 8 + 12;
  }

  void Resume(const CodedWindow& window) {
    data_ = window.padded;
    size_ = window.size;
    ended_ = window.ended;
    next_ = static_cast<size_t>(window.position / 8);
    if (spare_bits_ < 0 && HasRoom(4)) Refill();
  }

  void Pause(CodedWindow& window) const {
    window.position = 8 * static_cast<int64_t>(next_);
  }

  SLUICE_INLINE bool HasRoom(size_t margin) const {
    return next_ + margin <= size_ || ended_;
  }

  // Whether zeros from beyond the data have reached the comparison.
  bool overran() const { return 8 * beyond_ > spare_bits_; }

  // Does D.2.3 to D.2.6 without branches, for decisions that are hard to
  // predict. `a ^ ((a ^ b) & mask)` is b if the mask is all ones, and else a.
  //
  // With A = 9000, Qe = 5A1D and Cx = 4000, the lower part is 35E3. Cx lies in
  // the upper part, which is the larger, so the symbol is the likely one. Cx
  // becomes 0A1D and A becomes 5A1D. The top bit of A is now clear, so `keep`
  // is zero and the estimate moves on.
  SLUICE_INLINE uint32_t Decode(QmContext& context) {
    const uint32_t state = context.bits;
    const uint64_t qe = uint64_t{state >> 16} << kRegisterShift;
    const uint64_t lower = interval_ - qe;
    const bool in_upper = code_ >= lower;
    // The conditional exchange: the larger part stands for the likely symbol.
    const uint32_t unlikely = in_upper != (lower < qe) ? 1 : 0;
    const uint64_t upper_mask = in_upper ? ~uint64_t{0} : 0;
    code_ -= lower & upper_mask;
    interval_ = lower ^ ((lower ^ qe) & upper_mask);
    // The estimate moves on only when the interval needs renormalizing.
    const auto keep =
        static_cast<uint32_t>(static_cast<int64_t>(interval_) >> 63);
    const uint32_t next = kQmStates[(state >> (8 * unlikely)) & 0xFF].bits;
    context.bits = next ^ ((next ^ state) & keep);
    Renormalize();
    return (state & 1) ^ unlikely;
  }

  // Decodes with the estimate that never adapts, for signs and refinement bits.
  SLUICE_INLINE uint32_t DecodeFixed() {
    QmContext unchanging;
    return Decode(unchanging);
  }

  // Does what Decode does, but faster where the likely symbol nearly always
  // comes.
  SLUICE_INLINE uint32_t DecodeSkewed(QmContext& context) {
    const uint64_t lower =
        interval_ - (uint64_t{context.qe()} << kRegisterShift);
    if (code_ < lower && lower >= kHalf) [[likely]] {
      interval_ = lower;
      return context.likely();
    }
    return Decode(context);
  }

  // Takes `count` (at most 65535) likely symbols of one context at once, if
  // they do come and none of them renormalizes.
  SLUICE_INLINE bool SkipLikely(QmContext context, uint32_t count) {
    const uint32_t needed = context.qe() * count;
    if (needed >= 0x8000) return false;
    const uint64_t lower = interval_ - (uint64_t{needed} << kRegisterShift);
    if (code_ >= lower || lower < kHalf) return false;
    interval_ = lower;
    return true;
  }

 private:
  // A and Cx of the standard are the top 16 bits; C's later bits follow.
  static constexpr int kRegisterShift = 48;
  static constexpr uint64_t kHalf = uint64_t{1} << 63;

  SLUICE_INLINE void Renormalize() {
    const int shift = __builtin_clzll(interval_);
    interval_ <<= shift;
    code_ <<= shift;
    spare_bits_ -= shift;
    if (spare_bits_ < 0) [[unlikely]]
      Refill();
  }

  SLUICE_INLINE void Refill() {
    uint64_t word = 0;
    if (next_ < size_) {
      for (const uint8_t byte : data_.subspan(next_, 4))
        word = word << 8 | byte;
    }
    next_ += 4;
    if (next_ > size_) {
      beyond_ =
          std::min<int64_t>(beyond_ + static_cast<int64_t>(next_ - size_), 8);
      next_ = size_;
    }
    code_ |= word << (16 - spare_bits_);
    spare_bits_ += 32;
  }

  // The first interval is 0x10000, which wraps to zero until Qe is taken off.
  uint64_t interval_ = 0;
  uint64_t code_ = 0;
  // Counts the valid bits of `code_` below Cx.
  int64_t spare_bits_ = -16;
  // Counts the zero bytes filled in after the end, up to 8.
  int64_t beyond_ = 0;

  Bytes data_;
  size_t size_ = 0;
  size_t next_ = 0;
  bool ended_ = false;
};

}  // namespace sluice

#endif  // DECODER_ENTROPY_QM_DECODER_H_
