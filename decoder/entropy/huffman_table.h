// Decodes Huffman codes together with the extra bits that follow them (T.81
// Annex C and F.2.2).
//
// The next 9 or 11 bits of the data index a look-up table. Its entry tells how
// many bits the code and its extra bits take, how far the zigzag position
// moves, and what to add to those bits to get the value. The first extra bit is
// the sign, so each code has one entry for either sign. Longer codes and faults
// are rare, and go to Search, which makes the same kind of entry.

#ifndef DECODER_ENTROPY_HUFFMAN_TABLE_H_
#define DECODER_ENTROPY_HUFFMAN_TABLE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/base/cpu.h"
#include "decoder/entropy/bit_reader.h"

namespace sluice {

inline constexpr uint32_t kLongestCode = 16;
inline constexpr uint32_t kWholeCodeSpace = 1U << kLongestCode;

// A table as a DHT segment gives it: BITS and HUFFVAL of B.2.4.2. Unused
// symbols are zero.
struct HuffmanSpec {
  // Returns how much of the code space the codes take, out of kWholeCodeSpace.
  uint32_t CodeSpace() const;

  std::array<uint8_t, kLongestCode> counts = {};
  std::array<uint8_t, 256> symbols = {};

  friend bool operator==(const HuffmanSpec&, const HuffmanSpec&) = default;
};

// What a table's symbols mean.
enum class SymbolUse : uint8_t {
  kDcDifference,
  kLosslessDifference,
  kAcSequential,
  kAcFirst,
  kAcRefinement,
};

// One word holds all that a symbol does:
//   bits 31..16  bias
//   bits 15..8   advance
//   bits  7..0   length
class HuffmanEntry {
 public:
  // This advance marks an end of block or an end-of-band run.
  static constexpr uint32_t kEndOfBand = 128;
  // A code and its extra bits take at most this many bits.
  static constexpr uint32_t kLongest = 31;

  HuffmanEntry() = default;
  constexpr HuffmanEntry(uint32_t length, uint32_t advance, uint32_t bias)
      : word_(length | advance << 8 | bias << 16) {}

  // Counts the bits of the code and its extra bits. Zero means that the code is
  // not in the look-up table.
  SLUICE_INLINE uint32_t length() const { return word_ & 0xFF; }

  // The zigzag position moves by the run of zeros, plus one.
  SLUICE_INLINE uint32_t advance() const { return word_ >> 8 & 0xFF; }

  // Returns the coefficient, difference or length of an end-of-band run. The
  // code and its extra bits are read as one number, and a single addition both
  // takes the code off and does EXTEND (F.2.2.1).
  //
  // Say code 101 has three extra bits. Its bias is -(101b << 3) = -40 for
  // positive values, and 7 less for negative ones:
  //   101 110 reads as 46, and 46 - 40 =  6
  //   101 011 reads as 43, and 43 - 47 = -4
  // The length is the low byte, so (0 - word_) & 63 is 64 - length().
  SLUICE_INLINE int16_t Value(uint64_t bits) const {
    return static_cast<int16_t>((bits >> ((0 - word_) & 63)) + (word_ >> 16));
  }

 private:
  uint32_t word_;
};

// Keeps the bit position of the first fault met while decoding. It is negative
// if there was none.
struct CodeFault {
  void Note(int64_t at) {
    if (position < 0) position = at;
  }

  int64_t position = -1;
};

// So many bits index the look-up table.
template <int kBits>
class HuffmanTable {
 public:
  static constexpr int kLookupBits = kBits;

  // Leaves the look-up table unwritten: it is large, and Build fills it.
  HuffmanTable() : use_(std::nullopt) {}

  // `spec` must not overfill the code space.
  void Build(const HuffmanSpec& spec, SymbolUse use);
  bool IsBuiltFrom(const HuffmanSpec& spec, SymbolUse use) const {
    return use_ == use && spec_ == spec;
  }

  // Takes the next symbol with its extra bits, and gives its value. The reader
  // must hold kBits bits, and does so afterwards: the look-up comes before the
  // refill, to keep the refill off the path from one symbol to the next.
  SLUICE_INLINE HuffmanEntry Read(BitReader& reader, int16_t& value,
                                  CodeFault& fault) const {
    static_assert(BitReader::kRefilledBits - HuffmanEntry::kLongest >= kBits);
    HuffmanEntry entry = lookup_[reader.bits() >> (64 - kBits)];
    reader.Refill();
    if (entry.length() == 0) [[unlikely]] {
      const Searched found = Search(reader.bits());
      if (!found.valid) fault.Note(reader.position());
      entry = found.entry;
    }
    value = entry.Value(reader.bits());
    reader.Skip(entry.length());
    return entry;
  }

 private:
  struct Searched {
    HuffmanEntry entry;
    bool valid;
  };

  // Decodes what the look-up table lacks: long codes, and faults.
  Searched Search(uint64_t bits) const;

  std::array<HuffmanEntry, size_t{1} << kBits> lookup_;
  // Both are indexed by code length. They hold the first 16-bit pattern past
  // the codes of that length, and what turns one of those codes into an index
  // of the symbols.
  std::array<uint32_t, kLongestCode + 1> ends_ = {};
  std::array<uint32_t, kLongestCode + 1> symbol_offsets_ = {};
  HuffmanSpec spec_;
  std::optional<SymbolUse> use_;
};

// These serve DC and lossless differences, and AC coefficients.
using DifferenceTable = HuffmanTable<9>;
using AcTable = HuffmanTable<11>;
extern template class HuffmanTable<DifferenceTable::kLookupBits>;
extern template class HuffmanTable<AcTable::kLookupBits>;

}  // namespace sluice

#endif  // DECODER_ENTROPY_HUFFMAN_TABLE_H_
