#include "decoder/entropy/huffman_table.h"

#include <algorithm>
#include <span>

namespace sluice {
namespace {

// What follows a symbol's code, and what it stands for.
struct Meaning {
  uint32_t extra_bits = 0;
  // The extra bits are either a signed magnitude, or a number to add to `base`.
  bool is_signed = false;
  uint32_t base = 0;
  uint32_t advance = 0;
  bool valid = true;
};

// Follows T.81 Tables F.1 and H.2.
Meaning DifferenceMeaning(uint32_t symbol, SymbolUse use) {
  if (symbol < 16) return {.extra_bits = symbol, .is_signed = symbol != 0};
  if (symbol == 16 && use == SymbolUse::kLosslessDifference) {
    return {.base = 32768};
  }
  return {.valid = false};
}

// Follows T.81 Figures F.1 and G.2, and G.1.2.3.
Meaning AcMeaning(uint32_t symbol, SymbolUse use) {
  const uint32_t run = symbol >> 4;
  const uint32_t size = symbol & 15;
  if (size > 1 && use == SymbolUse::kAcRefinement) {
    return {
        .extra_bits = 1, .is_signed = true, .advance = run + 1, .valid = false};
  }
  if (size != 0) {
    return {.extra_bits = size, .is_signed = true, .advance = run + 1};
  }
  if (run == 15) return {.advance = 16};
  if (use == SymbolUse::kAcSequential) {
    return {.advance = HuffmanEntry::kEndOfBand};
  }
  return {.extra_bits = run,
          .base = 1U << run,
          .advance = HuffmanEntry::kEndOfBand};
}

bool IsDifference(SymbolUse use) {
  return use == SymbolUse::kDcDifference ||
         use == SymbolUse::kLosslessDifference;
}

Meaning MeaningOf(uint32_t symbol, SymbolUse use) {
  return IsDifference(use) ? DifferenceMeaning(symbol, use)
                           : AcMeaning(symbol, use);
}

// `negative` says that the first extra bit is zero.
HuffmanEntry MakeEntry(uint32_t code, uint32_t length, const Meaning& meaning,
                       bool negative) {
  uint32_t bias = meaning.base - (code << meaning.extra_bits);
  if (meaning.is_signed && negative) bias -= (1U << meaning.extra_bits) - 1;
  return {length + meaning.extra_bits, meaning.advance, bias & 0xFFFF};
}

// `entries` are those whose index starts with `code`. In their first half the
// next bit is zero, which means a negative value. A signed code that fills the
// whole index leaves no room for that bit, and is left to Search.
void FillEntries(std::span<HuffmanEntry> entries, uint32_t code,
                 uint32_t length, const Meaning& meaning) {
  const size_t half = entries.size() / 2;
  if (!meaning.valid || (meaning.is_signed && half == 0)) {
    std::ranges::fill(entries, HuffmanEntry(0, 0, 0));
    return;
  }
  std::ranges::fill(entries.first(half),
                    MakeEntry(code, length, meaning, true));
  std::ranges::fill(entries.subspan(half),
                    MakeEntry(code, length, meaning, false));
}

}  // namespace

uint32_t HuffmanSpec::CodeSpace() const {
  uint32_t space = 0;
  for (const uint8_t count : counts) space = 2 * space + count;
  return space;
}

template <int kBits>
void HuffmanTable<kBits>::Build(const HuffmanSpec& spec, SymbolUse use) {
  use_ = use;
  spec_ = spec;

  std::span<HuffmanEntry> unfilled = lookup_;
  uint32_t code = 0;
  uint32_t index = 0;
  for (uint32_t length = 1; length <= kLongestCode; ++length) {
    const uint32_t count = spec.counts[length - 1];
    for (uint32_t i = 0; i < count && length <= kBits; ++i) {
      const size_t share = size_t{1} << (kBits - length);
      FillEntries(unfilled.first(share), code + i, length,
                  MeaningOf(spec.symbols[index + i], use));
      unfilled = unfilled.subspan(share);
    }
    symbol_offsets_[length] = index - code;
    ends_[length] = (code + count) << (kLongestCode - length);
    code = 2 * (code + count);
    index += count;
  }
  std::ranges::fill(unfilled, HuffmanEntry(0, 0, 0));
}

template <int kBits>
auto HuffmanTable<kBits>::Search(uint64_t bits) const -> Searched {
  const SymbolUse use = use_.value_or(SymbolUse::kDcDifference);
  // Longer codes have higher patterns, so a code's length is the number of ends
  // that its pattern has reached. With the codes 00, 01, 10 and 110, `ends_`
  // starts 0, 0, C000, E000. Pattern D000 has reached three of them.
  const auto pattern = static_cast<uint32_t>(bits >> (64 - kLongestCode));
  uint32_t length = 0;
  for (const uint32_t end : ends_) length += pattern >= end ? 1 : 0;
  const auto code = static_cast<uint32_t>(bits >> (64 - length));
  // As in libjpeg-turbo, bits that match no code are symbol 0, 17 bits long.
  const bool matched = length <= kLongestCode;
  const Meaning meaning = MeaningOf(
      matched ? spec_.symbols[code + symbol_offsets_[length]] : 0, use);
  const bool negative = (bits << length >> 63) == 0;
  return {MakeEntry(code, length, meaning, negative), matched && meaning.valid};
}

template class HuffmanTable<DifferenceTable::kLookupBits>;
template class HuffmanTable<AcTable::kLookupBits>;

}  // namespace sluice
