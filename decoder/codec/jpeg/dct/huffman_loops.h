// The hot loops of Huffman decoding. None can pause inside a block: each starts
// one only if its worst case is at hand.
//
// They index without checks. The coder has checked that each slot's row holds
// the run, and a layout's offsets never leave a block.
//
// There is a loop for each kind of scan (AC refinement is in
// huffman_refinement.h). One table look-up gives a symbol's value, with its
// sign, and how far it advances in zigzag order. In a progressive scan, "band"
// is the spectral band Ss to Se, and values are shifted left by Al.

#ifndef DECODER_CODEC_JPEG_DCT_HUFFMAN_LOOPS_H_
#define DECODER_CODEC_JPEG_DCT_HUFFMAN_LOOPS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "decoder/base/cpu.h"
#include "decoder/codec/jpeg/dct/block_decoder.h"
#include "decoder/entropy/bit_reader.h"

namespace sluice::jpeg {

struct HuffmanScanState {
  ScanHuffmanTables tables;
  uint32_t spectral_start = 0;
  uint32_t spectral_end = 0;
  uint32_t approximation_low = 0;
  // This is zero in a differential frame, whose DC terms are not predicted
  // (J.2.3.1).
  int32_t prediction_mask = -1;

  std::array<int16_t, kMaxScanComponents> predictions = {};
  // EOBRUN counts the blocks still to come whose band holds nothing new.
  uint32_t end_of_band_run = 0;
};

// Everything that a loop works on.
struct HuffmanJob {
  HuffmanScanState& state;
  std::span<const BlockSlot> slots;
  CodedWindow& window;
  McuRun& run;
};

inline constexpr size_t kBlockMargin =
    BitReader::MarginFor(kBlockSize * HuffmanEntry::kLongest);
static_assert(kBlockMargin <= CodedWindow::kPadding);

SLUICE_UNCHECKED_BEGIN

SLUICE_INLINE int16_t* BlockOf(const BlockSlot& slot, uint32_t mcu) {
  return slot.row.data() +
         slot.layout->BlockStart(mcu * slot.step + slot.first);
}

// Calls decode(reader, slot, block) for each block of the run in turn: this is
// ForEachUnit without its index checks.
template <typename DecodeBlock>
SLUICE_INLINE void ForEachBlock(const HuffmanJob& job, DecodeBlock decode) {
  const int64_t limit = job.window.Limit(kBlockMargin);
  BitReader reader(job.window);
  const BlockSlot* const first = job.slots.data();
  const BlockSlot* const last = first + job.slots.size();
  const BlockSlot* slot = first + job.run.unit;
  uint32_t mcu = job.run.mcu;
  const uint32_t end = job.run.end;
  while (reader.position() <= limit) {
    decode(reader, *slot, BlockOf(*slot, mcu));
    if (++slot == last) {
      slot = first;
      if (++mcu == end) break;
    }
  }
  job.run.mcu = mcu;
  job.run.unit = static_cast<uint32_t>(slot - first);
  job.window.position = reader.position();
}

// F.2.2.1. DC terms wrap at 16 bits.
SLUICE_INLINE int16_t DecodeDc(const HuffmanJob& job, BitReader& reader,
                               uint32_t member) {
  int16_t difference = 0;
  job.state.tables.dc.data()[member]->Read<HuffmanTable::kDifferenceBits>(
      reader, difference, job.run.fault);
  int16_t& prediction = job.state.predictions.data()[member];
  prediction = static_cast<int16_t>((prediction & job.state.prediction_mask) +
                                    difference);
  return prediction;
}

// F.2.2.2. Every symbol stores its value, so that the loop has one exit: ZRL
// and EOB store a zero where there is one already.
SLUICE_INLINE void DecodeSequential(const HuffmanJob& job) {
  ForEachBlock(job, [&](BitReader& reader, const BlockSlot& slot,
                        int16_t* block) __attribute__((always_inline)) {
    block[0] = DecodeDc(job, reader, slot.member);
    const HuffmanTable& table = *job.state.tables.ac.data()[slot.member];
    const uint8_t* offsets = slot.layout->zigzag.data();
    size_t k = 0;
    int16_t value = 0;
    do {
      k += table.Read<HuffmanTable::kAcBits>(reader, value, job.run.fault)
               .advance();
      block[offsets[k]] = value;
    } while (k < 63);
    // One predictable branch tests whether a coefficient lay past the end:
    // k >> 6 is 0 for k = 63, and 1 for k = 64.
    if (((k >> 6) & (value != 0 ? 1 : 0)) != 0) [[unlikely]] {
      job.run.fault.Note(reader.position());
    }
  });
}

// G.1.2.1.
SLUICE_INLINE void DecodeDcFirst(const HuffmanJob& job) {
  const uint32_t shift = job.state.approximation_low;
  ForEachBlock(job, [&](BitReader& reader, const BlockSlot& slot,
                        int16_t* block) __attribute__((always_inline)) {
    block[0] =
        static_cast<int16_t>(DecodeDc(job, reader, slot.member) << shift);
  });
}

SLUICE_INLINE void DecodeDcRefinement(const HuffmanJob& job) {
  const uint32_t shift = job.state.approximation_low;
  ForEachBlock(job, [&](BitReader& reader, const BlockSlot&,
                        int16_t* block) __attribute__((always_inline)) {
    reader.Refill();
    block[0] = static_cast<int16_t>(block[0] | reader.Take(1) << shift);
  });
}

// G.1.2.2. AC scans have one component, so an MCU is one block.
SLUICE_INLINE void DecodeAcFirst(const HuffmanJob& job) {
  const BlockSlot slot = job.slots.front();
  const HuffmanTable& table = *job.state.tables.ac[0];
  const uint8_t* offsets = slot.layout->zigzag.data();
  const uint32_t before_band = job.state.spectral_start - 1;
  const uint32_t band_end = job.state.spectral_end;
  const uint32_t shift = job.state.approximation_low;
  const uint32_t end = job.run.end;
  const int64_t limit = job.window.Limit(kBlockMargin);
  BitReader reader(job.window);
  // Skipping a run of empty bands is one addition.
  uint32_t x = job.run.mcu + job.state.end_of_band_run;
  while (x < end && reader.position() <= limit) {
    int16_t* block = slot.row.data() + slot.layout->BlockStart(x);
    uint64_t nonzero = 0;
    uint32_t k = before_band;
    uint32_t blocks = 1;
    do {
      int16_t value = 0;
      const uint32_t advance =
          table.Read<HuffmanTable::kAcBits>(reader, value, job.run.fault)
              .advance();
      if (advance == HuffmanEntry::kEndOfBand) {
        blocks = static_cast<uint32_t>(value);
        break;
      }
      k += advance;
      if (value == 0) [[unlikely]]
        continue;
      if (k > band_end) [[unlikely]]
        job.run.fault.Note(reader.position());
      block[offsets[k]] = static_cast<int16_t>(value << shift);
      nonzero |= NonzeroBit(k);
    } while (k < band_end);
    slot.nonzero.data()[x] |= nonzero;
    x += blocks;
  }
  job.run.mcu = std::min(x, end);
  job.state.end_of_band_run = x - job.run.mcu;
  job.window.position = reader.position();
}

SLUICE_UNCHECKED_END

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_HUFFMAN_LOOPS_H_
