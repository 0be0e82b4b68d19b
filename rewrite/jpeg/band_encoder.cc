// A block's mask of non-zero coefficients is cut down to the scan's band, and
// only its set bits are visited: the gaps between them are the runs of zeros. A
// block whose band ends in zeros does not say so at once. It joins an
// end-of-band run (EOBRUN), which is written when the next coefficient comes.
// In a refinement scan, coefficients that earlier scans have sent give one
// correction bit each. Those bits follow the next symbol, so the ones in an
// end-of-band run are owed until the run is written.

#include "rewrite/jpeg/band_encoder.h"

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/syntax/zigzag.h"
#include "rewrite/jpeg/magnitude.h"
#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {
namespace {

template <typename Symbols>
class BandEncoder {
 public:
  BandEncoder(const Scan& scan, EndOfBandRun& run, Symbols& out)
      : scan_(scan),
        slot_(AcSlot(scan.first_component)),
        before_band_((uint64_t{1} << scan.start) - 1),
        band_(~uint64_t{0} >> (63 - scan.end) & ~before_band_),
        run_(run),
        out_(out) {}

  void EncodeBlock(const SparseBlock& block, std::span<const int16_t> values) {
    const uint64_t mask = block.mask & band_;
    if (mask == 0) return EndBand({});
    out_.MakeRoom();
    // The block has one value for each set bit, so counting the bits before the
    // band finds the band's first value.
    values = values.subspan(block.first_value +
                            std::popcount(block.mask & before_band_));
    if (scan_.approximation_high == 0) {
      EncodeFirst(mask, values);
    } else {
      EncodeRefinement(mask, values);
    }
  }

  // Writes the run of blocks whose bands have ended, and their corrections. The
  // run's top bit goes without saying: 11 = 1011b is symbol 0x30, then 011.
  void FlushRun() {
    if (run_.length == 0) return;
    const auto size = static_cast<uint32_t>(std::bit_width(run_.length)) - 1;
    out_.PutSymbol(slot_, size << 4, {run_.length - (1U << size), size});
    for (const Corrections& each :
         std::span(run_.owed).first(run_.owed_count)) {
      PutCorrections(each);
      out_.MakeRoom();
    }
    run_.length = 0;
    run_.owed_count = 0;
  }

 private:
  static constexpr uint32_t kLongestRun = 32767;

  // Which coefficients the shift leaves is unpredictable, so they are first
  // gathered without a branch.
  void EncodeFirst(uint64_t mask, std::span<const int16_t> values) {
    size_t count = 0;
    for (size_t i = 0; mask != 0; mask &= mask - 1, ++i) {
      const int16_t value = values[i];
      kept_[count] = {value, static_cast<uint16_t>(std::countr_zero(mask))};
      count += Magnitude(value) >> scan_.approximation_low != 0 ? 1 : 0;
    }
    if (count > 0) FlushRun();
    uint32_t next = scan_.start;
    for (const Kept& each : std::span(kept_).first(count)) {
      const Bits bits = MagnitudeBits(
          Magnitude(each.value) >> scan_.approximation_low, each.value < 0);
      PutCoefficient(slot_, each.position - next, bits, out_);
      next = each.position + 1U;
    }
    if (next <= scan_.end) EndBand({});
  }

  // Coefficients that shift to 1 are new, and get a symbol. Larger ones are
  // old: each gives a correction bit, and runs of zeros pass over them.
  void EncodeRefinement(uint64_t mask, std::span<const int16_t> values) {
    uint64_t old_mask = 0;
    Corrections corrections;
    size_t count = 0;
    for (uint32_t i = 0; mask != 0; mask &= mask - 1, ++i) {
      const int16_t value = values[i];
      const auto position = static_cast<uint16_t>(std::countr_zero(mask));
      const uint32_t magnitude = Magnitude(value) >> scan_.approximation_low;
      const uint32_t old = magnitude > 1 ? 1 : 0;
      kept_[count] = {value, position, corrections.count};
      count += magnitude == 1 ? 1 : 0;
      old_mask |= uint64_t{old} << position;
      corrections.bits = corrections.bits << old | (magnitude & old);
      corrections.count += old;
    }
    if (count > 0) FlushRun();
    uint32_t next = scan_.start;
    uint32_t olds_sent = 0;
    for (const Kept& each : std::span(kept_).first(count)) {
      uint32_t olds = each.olds_before - olds_sent;
      uint32_t zeros = each.position - next - olds;
      for (; zeros >= 16; zeros -= 16) [[unlikely]] {
        const uint32_t passed = PassSixteenZeros(old_mask, next);
        out_.PutSymbol(slot_, kSixteenZeros);
        PutCorrections(TakeFirst(passed, corrections));
        olds -= passed;
      }
      out_.PutSymbol(slot_, zeros << 4 | 1, {each.value > 0 ? 1U : 0U, 1});
      PutCorrections(TakeFirst(olds, corrections));
      next = each.position + 1U;
      olds_sent = each.olds_before;
    }
    if (next <= scan_.end) EndBand(corrections);
  }

  // Moves `position` past sixteen zeros of `mask`, and returns how many set
  // bits lay among them.
  static uint32_t PassSixteenZeros(uint64_t mask, uint32_t& position) {
    uint32_t passed = 0;
    for (uint32_t zeros = 0; zeros < 16; ++position) {
      ++((mask >> position & 1) != 0 ? passed : zeros);
    }
    return passed;
  }

  // Taking two of the five bits 10110 gives 10, and leaves 110.
  static Corrections TakeFirst(uint32_t count, Corrections& from) {
    from.count -= count;
    const Corrections first = {from.bits >> from.count, count};
    from.bits -= first.bits << from.count;
    return first;
  }

  void PutCorrections(Corrections corrections) {
    if (corrections.count > 32) [[unlikely]] {
      out_.PutBits({static_cast<uint32_t>(corrections.bits >> 32),
                    corrections.count - 32});
      corrections.count = 32;
    }
    out_.PutBits({static_cast<uint32_t>(corrections.bits), corrections.count});
  }

  void EndBand(Corrections corrections) {
    run_.owed[run_.owed_count] = corrections;
    run_.owed_count += corrections.count > 0 ? 1 : 0;
    if (++run_.length == kLongestRun || run_.owed_count == run_.owed.size())
        [[unlikely]] {
      out_.MakeRoom();
      FlushRun();
    }
  }

  struct Kept {
    int16_t value = 0;
    uint16_t position = 0;
    uint32_t olds_before = 0;
  };

  const Scan scan_;
  const TableSlot slot_;
  // Bit k stands for zigzag position k. For the band from 3 to 5, these masks
  // are 000111b and 111000b.
  const uint64_t before_band_;
  const uint64_t band_;
  EndOfBandRun& run_;
  Symbols& out_;
  std::array<Kept, kBlockSize> kept_ = {};
};

}  // namespace

template <typename Symbols>
void EncodeBandRow(const BlockStore& store, const Scan& scan, uint32_t y,
                   EndOfBandRun& run, Symbols& out) {
  BandEncoder<Symbols> encoder(scan, run, out);
  const uint32_t across = store.frame().BlocksAcross(scan.first_component);
  const SparseRow row = store.row(scan.first_component, y);
  for (uint32_t x = 0; x < across; ++x) {
    encoder.EncodeBlock(x < row.blocks.size() ? row.blocks[x] : SparseBlock(),
                        row.values);
  }
  if (y + 1 == store.frame().BlocksDown(scan.first_component))
    encoder.FlushRun();
}

template void EncodeBandRow(const BlockStore&, const Scan&, uint32_t,
                            EndOfBandRun&, SymbolCounter&);
template void EncodeBandRow(const BlockStore&, const Scan&, uint32_t,
                            EndOfBandRun&, SymbolWriter&);

}  // namespace sluice::rewrite
