// T.81 G.1.2.3: refinement of AC coefficients, on bit masks.
//
// A symbol passes some coefficients that are still zero, and each non-zero one
// on the way has a correction bit. The block's mask tells where the symbol
// lands and how many bits that makes, so no coefficient is looked at until the
// block's corrections are applied together. Unchecked, as huffman_loops.h is.
//
// Take a band of five coefficients, 0 6 0 -4 0, whose mask is 01010. A symbol
// with a run of 1 lands on the second zero, at 00100. It has passed the 6, so
// one correction bit follows it. An EOB then leaves one more, for the -4.

#ifndef DECODER_CODEC_JPEG_DCT_HUFFMAN_REFINEMENT_H_
#define DECODER_CODEC_JPEG_DCT_HUFFMAN_REFINEMENT_H_

#include <bit>
#include <cstdint>

#include "decoder/codec/jpeg/dct/huffman_loops.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace sluice::jpeg {

// Does the two searches in plain C++.
class PortableMasks {
 public:
  SLUICE_INLINE explicit PortableMasks(uint64_t zeros) : zeros_(zeros) {}

  // The bit of the `count`th zero coefficient after the last one found; no bit
  // if there are too few. If the zeros are 10110, a count of 2 finds 00100.
  SLUICE_INLINE uint64_t NextZero(uint32_t count) {
    uint64_t found = 0;
    for (; count > 0; --count) {
      found = std::bit_floor(zeros_);
      zeros_ ^= found;
    }
    return found;
  }

  // Spreads the low bits of `bits` over the set bits of `mask`: 101 over 11010
  // gives 10010. `mask & (0 - mask)` is the lowest set bit, and
  // `mask &= mask - 1` clears it.
  SLUICE_INLINE static uint64_t Deposit(uint64_t bits, uint64_t mask) {
    uint64_t spread = 0;
    for (; bits != 0; bits >>= 1, mask &= mask - 1) {
      spread |= mask & (0 - mask) & (0 - (bits & 1));
    }
    return spread;
  }

 private:
  uint64_t zeros_;
};

#if defined(__x86_64__)
// Does the same in one instruction each, as PDEP is Deposit. For zeros of 10110
// the rank starts at 1000. A count of 2 makes it 10, which deposits as 00100.
class Bmi2Masks {
 public:
  SLUICE_INLINE explicit Bmi2Masks(uint64_t zeros)
      : zeros_(zeros), rank_(uint64_t{1} << std::popcount(zeros)) {}

  SLUICE_BMI2 uint64_t NextZero(uint32_t count) {
    rank_ >>= count;
    return _pdep_u64(rank_, zeros_);
  }

  SLUICE_BMI2 static uint64_t Deposit(uint64_t bits, uint64_t mask) {
    return _pdep_u64(bits, mask);
  }

 private:
  uint64_t zeros_;
  // It has one bit, at the number of zero coefficients not yet passed.
  uint64_t rank_;
};
#else
using Bmi2Masks = PortableMasks;
#endif

SLUICE_UNCHECKED_BEGIN

template <typename Masks>
class AcRefiner {
 public:
  SLUICE_INLINE explicit AcRefiner(const HuffmanJob& job)
      : job_(job),
        table_(*job.state.tables.ac[0]),
        offsets_(job.slots.front().layout->zigzag.data()),
        band_(NonzeroBand(job.state.spectral_start, job.state.spectral_end)),
        bit_(1 << job.state.approximation_low),
        reader_(job.window) {}

  SLUICE_INLINE void Run() {
    const BlockSlot slot = job_.slots.front();
    const uint32_t end = job_.run.end;
    const int64_t limit = job_.window.Limit(kBlockMargin);
    uint32_t empty_bands = job_.state.end_of_band_run;
    uint32_t x = job_.run.mcu;
    for (; x < end && reader_.position() <= limit; ++x) {
      uint64_t& nonzero = slot.nonzero.data()[x];
      const uint64_t known = nonzero & band_;
      if (empty_bands > 0 && known == 0) {
        --empty_bands;
        continue;
      }
      int16_t* block = slot.row.data() + slot.layout->BlockStart(x);
      corrections_ = 0;
      uncorrected_ = static_cast<uint32_t>(std::popcount(known));
      if (empty_bands == 0) empty_bands = DecodeSymbols(block, nonzero);
      --empty_bands;
      reader_.Refill();
      TakeCorrections(uncorrected_);
      Correct(block, Masks::Deposit(corrections_, known));
    }
    job_.run.mcu = x;
    job_.state.end_of_band_run = empty_bands;
    job_.window.position = reader_.position();
  }

 private:
  // What is sure to be left after a symbol, beyond the next look-up's bits.
  static constexpr uint32_t kBitsAtHand =
      BitReader::kRefilledBits - (kLongestCode + 1) - AcTable::kLookupBits;

  // Returns how many bands end with this one.
  SLUICE_INLINE uint32_t DecodeSymbols(int16_t* block, uint64_t& nonzero) {
    const uint64_t known = nonzero & band_;
    const uint64_t last = band_ & (0 - band_);
    Masks masks(~nonzero & band_);
    uint64_t added = 0;
    uint32_t bands = 1;
    for (;;) {
      int16_t value = 0;
      const uint32_t advance =
          table_.Read(reader_, value, job_.run.fault).advance();
      if (advance == HuffmanEntry::kEndOfBand) {
        bands = static_cast<uint32_t>(value);
        break;
      }
      const uint64_t target = masks.NextZero(advance);
      if (target == 0) [[unlikely]] {
        added |= Overshoot(block, value);
        break;
      }
      // `target - 1` masks the later positions: 00100 gives 00011.
      const auto beyond =
          static_cast<uint32_t>(std::popcount(known & (target - 1)));
      TakeCorrections(uncorrected_ - beyond);
      uncorrected_ = beyond;
      // ZRL stores a zero over a zero.
      block[offsets_[__builtin_clzll(target)]] =
          static_cast<int16_t>(value * bit_);
      added |= value != 0 ? target : 0;
      if (target == last) break;
    }
    nonzero |= added;
    return bands;
  }

  // As in libjpeg-turbo, a coefficient that finds no room lands after the band.
  SLUICE_INLINE uint64_t Overshoot(int16_t* block, int16_t value) {
    if (value == 0) return 0;
    job_.run.fault.Note(reader_.position());
    const uint32_t k = job_.state.spectral_end + 1;
    block[offsets_[k]] = static_cast<int16_t>(value * bit_);
    return NonzeroBit(k);
  }

  SLUICE_INLINE void TakeCorrections(uint32_t count) {
    while (count > kBitsAtHand) [[unlikely]] {
      corrections_ = corrections_ << kBitsAtHand | reader_.Take(kBitsAtHand);
      count -= kBitsAtHand;
      reader_.Refill();
    }
    corrections_ = corrections_ << count | reader_.Take(count);
  }

  // Adds the scan's bit to the magnitude of each coefficient of `positions`.
  // With a bit of 2, 4 becomes 6 and -4 becomes -6: `sign` is then -1, and
  // (2 ^ -1) + 1 is -2.
  SLUICE_INLINE void Correct(int16_t* block, uint64_t positions) const {
    for (; positions != 0; positions &= positions - 1) {
      int16_t& coefficient = block[offsets_[63 - std::countr_zero(positions)]];
      const int32_t sign = coefficient >> 15;
      const int32_t step = ~coefficient & bit_;
      coefficient = static_cast<int16_t>(coefficient + ((step ^ sign) - sign));
    }
  }

  const HuffmanJob& job_;
  const AcTable& table_;
  const uint8_t* offsets_;
  uint64_t band_;
  int32_t bit_;
  BitReader reader_;
  // The block's correction bits so far, first on top, and how many are to come.
  uint64_t corrections_ = 0;
  uint32_t uncorrected_ = 0;
};

SLUICE_UNCHECKED_END

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_HUFFMAN_REFINEMENT_H_
