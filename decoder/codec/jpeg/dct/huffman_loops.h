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

// Steps through the blocks of a run: this is ForEachUnit without its index
// checks.
class BlockWalk {
 public:
  SLUICE_INLINE explicit BlockWalk(const HuffmanJob& job)
      : limit_(job.window.Limit(kBlockMargin)),
        first_(job.slots.data()),
        last_(first_ + job.slots.size()),
        slot_(first_ + job.run.unit),
        mcu_(job.run.mcu),
        end_(job.run.end) {}

  // Whether the run has another block, and the window its worst case.
  SLUICE_INLINE bool CanGoOn(const BitReader& reader) const {
    return mcu_ != end_ && reader.position() <= limit_;
  }

  // This is the slot of the block that Take returns next.
  SLUICE_INLINE const BlockSlot& slot() const { return *slot_; }

  SLUICE_INLINE int16_t* Take() {
    int16_t* block = slot_->row.data() + slot_->layout->BlockStart(
                                             mcu_ * slot_->step + slot_->first);
    if (++slot_ == last_) {
      slot_ = first_;
      ++mcu_;
    }
    return block;
  }

  // Records in the job how far the walk has come.
  SLUICE_INLINE void Stop(const HuffmanJob& job,
                          const BitReader& reader) const {
    job.run.mcu = mcu_;
    job.run.unit = static_cast<uint32_t>(slot_ - first_);
    job.window.position = reader.position();
  }

 private:
  int64_t limit_;
  const BlockSlot* first_;
  const BlockSlot* last_;
  const BlockSlot* slot_;
  uint32_t mcu_;
  uint32_t end_;
};

// F.2.2.1. Returns the DC term that has this difference. It wraps at 16 bits.
SLUICE_INLINE int16_t PredictDc(HuffmanScanState& state, const BlockSlot& slot,
                                int16_t difference) {
  int16_t& prediction = state.predictions.data()[slot.member];
  prediction =
      static_cast<int16_t>((prediction & state.prediction_mask) + difference);
  return prediction;
}

// F.2.2.1 and F.2.2.2. Every AC symbol stores its value, so that the loop over
// them has one exit: ZRL and EOB store a zero where there is one already.
//
// The CPU mispredicts the end of most blocks, and then starts afresh at the top
// of the outer loop. So a block's first two look-ups come first, in tables that
// were fetched during the block before. Its bookkeeping runs while they wait
// for memory.
SLUICE_INLINE void DecodeSequential(const HuffmanJob& job) {
  HuffmanScanState& state = job.state;
  CodeFault& fault = job.run.fault;
  BitReader reader(job.window);
  BlockWalk walk(job);
  const DifferenceTable* next_dc = state.tables.dc.data()[walk.slot().member];
  const AcTable* next_ac = state.tables.ac.data()[walk.slot().member];
  while (walk.CanGoOn(reader)) {
    int16_t difference = 0;
    next_dc->Read(reader, difference, fault);
    const AcTable& table = *next_ac;
    int16_t value = 0;
    size_t k = table.Read(reader, value, fault).advance();

    const BlockSlot& slot = walk.slot();
    int16_t* block = walk.Take();
    block[0] = PredictDc(state, slot, difference);
    next_dc = state.tables.dc.data()[walk.slot().member];
    next_ac = state.tables.ac.data()[walk.slot().member];

    if (slot.layout == &kDcLayout) {
      // No AC term is kept, so the symbols are only passed over.
      while (k < 63) k += table.Read(reader, value, fault).advance();
    } else {
      const uint8_t* offsets = slot.layout->zigzag.data();
      block[offsets[k]] = value;
      while (k < 63) {
        k += table.Read(reader, value, fault).advance();
        block[offsets[k]] = value;
      }
    }
    // A run past the end leaves k at 64 to 78, and EOB at 128 to 190, so one
    // bit tells them apart. Only a coefficient there is a fault; ZRL is not.
    if ((k & 64) != 0) [[unlikely]] {
      if (value != 0) fault.Note(reader.position());
    }
  }
  walk.Stop(job, reader);
}

// G.1.2.1.
SLUICE_INLINE void DecodeDcFirst(const HuffmanJob& job) {
  HuffmanScanState& state = job.state;
  const uint32_t shift = state.approximation_low;
  BitReader reader(job.window);
  BlockWalk walk(job);
  while (walk.CanGoOn(reader)) {
    const BlockSlot& slot = walk.slot();
    int16_t difference = 0;
    state.tables.dc.data()[slot.member]->Read(reader, difference,
                                              job.run.fault);
    *walk.Take() =
        static_cast<int16_t>(PredictDc(state, slot, difference) << shift);
  }
  walk.Stop(job, reader);
}

SLUICE_INLINE void DecodeDcRefinement(const HuffmanJob& job) {
  const uint32_t shift = job.state.approximation_low;
  BitReader reader(job.window);
  BlockWalk walk(job);
  while (walk.CanGoOn(reader)) {
    reader.Refill();
    int16_t& dc = *walk.Take();
    // Little else hides the wait for memory here. The address may lie past the
    // plane, so it is worked out as a number.
    const uintptr_t ahead =
        reinterpret_cast<uintptr_t>(&dc) + 8 * kGroupSize * sizeof(dc);
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void*>(ahead), 1);
    dc = static_cast<int16_t>(dc | reader.Take(1) << shift);
  }
  walk.Stop(job, reader);
}

// G.1.2.2. AC scans have one component, so an MCU is one block.
SLUICE_INLINE void DecodeAcFirst(const HuffmanJob& job) {
  const BlockSlot slot = job.slots.front();
  const AcTable& table = *job.state.tables.ac[0];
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
          table.Read(reader, value, job.run.fault).advance();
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
