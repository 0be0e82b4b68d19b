// T.81 Annex C and F.2.2: Huffman codes, decoded together with the extra bits
// that follow them.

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

// BITS and HUFFVAL of B.2.4.2. Unused symbols are zero.
struct HuffmanSpec {
  // How much of the code space the codes take, out of kWholeCodeSpace.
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

// All that one symbol does, in one word.
class HuffmanEntry {
 public:
  // In place of an advance.
  static constexpr uint32_t kEndOfBand = 128;
  // The most bits that a code and its extra bits take.
  static constexpr uint32_t kLongest = 31;

  HuffmanEntry() = default;
  constexpr HuffmanEntry(uint32_t length, uint32_t advance, uint32_t bias)
      : word_(length | advance << 8 | bias << 16) {}

  // Bits of the code and its extra bits. Zero: not in the look-up table.
  SLUICE_INLINE uint32_t length() const { return word_ & 0xFF; }

  // How far the zigzag position moves: the run of zeros, plus one.
  SLUICE_INLINE uint32_t advance() const { return word_ >> 8 & 0xFF; }

  // The coefficient, difference or length of an end-of-band run. An entry is
  // for one code and one sign, so a single addition both takes the code off and
  // does EXTEND (F.2.2.1).
  SLUICE_INLINE int16_t Value(uint64_t bits) const {
    return static_cast<int16_t>((bits >> ((0 - word_) & 63)) + (word_ >> 16));
  }

 private:
  uint32_t word_;
};

// The first fault met while decoding, as a bit position; negative if none.
struct CodeFault {
  void Note(int64_t at) {
    if (position < 0) position = at;
  }

  int64_t position = -1;
};

class HuffmanTable {
 public:
  static constexpr int kDifferenceBits = 9;
  static constexpr int kAcBits = 11;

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
  template <int kBits>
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

  // For long codes and for faults.
  Searched Search(uint64_t bits) const;

  std::array<HuffmanEntry, size_t{1} << kAcBits> lookup_;
  // By code length: the first 16-bit pattern past its codes, and what turns one
  // of its codes into an index of the symbols.
  std::array<uint32_t, kLongestCode + 1> ends_ = {};
  std::array<uint32_t, kLongestCode + 1> symbol_offsets_ = {};
  HuffmanSpec spec_;
  std::optional<SymbolUse> use_;
};

}  // namespace sluice

#endif  // DECODER_ENTROPY_HUFFMAN_TABLE_H_
