// A table needs only the number of codes of each length, and the symbols from
// most to least frequent. So OptimalTable sorts the symbols, builds a Huffman
// tree just to count its leaves at each depth, and then moves leaves up until
// none is deeper than 16. An added leaf of weight zero takes the code of all
// ones, which T.81 reserves, and is dropped at the end.

#include "rewrite/jpeg/huffman_codes.h"

#include <algorithm>
#include <initializer_list>
#include <span>

namespace sluice::rewrite {
namespace {

// One more leaf than there are symbols stands for the code of all ones.
constexpr size_t kMaxLeaves = kSymbolCount + 1;
using DepthCounts = std::array<uint16_t, kMaxLeaves>;

// Applies Huffman's method to two or more rising weights. Joined nodes arise in
// rising order too, so the lightest node is always at the front of one of two
// queues.
DepthCounts CountLeavesByDepth(std::span<const uint64_t> leaves) {
  std::array<uint64_t, 2 * kMaxLeaves> weights = {};
  std::array<uint16_t, 2 * kMaxLeaves> parents = {};
  std::ranges::copy(leaves, weights.begin());
  const size_t root = 2 * leaves.size() - 2;
  size_t next_leaf = 0;
  size_t next_joined = leaves.size();
  for (size_t node = leaves.size(); node <= root; ++node) {
    for (int side = 0; side < 2; ++side) {
      const bool take_leaf =
          next_leaf < leaves.size() &&
          (next_joined == node || weights[next_leaf] <= weights[next_joined]);
      const size_t child = take_leaf ? next_leaf++ : next_joined++;
      weights[node] += weights[child];
      parents[child] = static_cast<uint16_t>(node);
    }
  }
  std::array<uint16_t, 2 * kMaxLeaves> depths = {};
  DepthCounts counts = {};
  for (size_t node = root; node-- > 0;) {
    depths[node] = static_cast<uint16_t>(depths[parents[node]] + 1);
    if (node < leaves.size()) ++counts[depths[node]];
  }
  return counts;
}

// T.81 Figure K.3: of two leaves that are too deep, one takes the place of
// their parent, and the other pairs up with a leaf from higher up.
void LimitDepth(DepthCounts& counts) {
  for (size_t depth = counts.size() - 1; depth > kMaxCodeLength; --depth) {
    while (counts[depth] > 0) {
      size_t higher = depth - 2;
      while (counts[higher] == 0) --higher;
      counts[depth] -= 2;
      counts[depth - 1] += 1;
      counts[higher + 1] += 2;
      counts[higher] -= 1;
    }
  }
}

HuffmanDefinition DcTable(const std::array<uint8_t, kMaxCodeLength>& lengths) {
  HuffmanDefinition table = {.lengths = lengths};
  for (uint8_t size = 0; size <= 11; ++size) {
    table.symbols[table.symbol_count++] = size;
  }
  return table;
}

// Both standard tables give 16 bits to the remaining symbols, in rising order.
HuffmanDefinition AcTable(const std::array<uint8_t, kMaxCodeLength>& lengths,
                          std::initializer_list<uint8_t> shorter) {
  HuffmanDefinition table = {.lengths = lengths,
                             .symbol_count = shorter.size()};
  std::ranges::copy(shorter, table.symbols.begin());
  for (size_t symbol = 0; symbol < kSymbolCount; ++symbol) {
    const size_t size = symbol % 16;
    if (size >= 1 && size <= 10 && std::ranges::count(shorter, symbol) == 0) {
      table.symbols[table.symbol_count++] = static_cast<uint8_t>(symbol);
    }
  }
  return table;
}

}  // namespace

HuffmanDefinition OptimalTable(const SymbolCounts& counts) {
  HuffmanDefinition table;
  for (size_t symbol = 0; symbol < kSymbolCount; ++symbol) {
    if (counts[symbol] == 0) continue;
    table.symbols[table.symbol_count++] = static_cast<uint8_t>(symbol);
  }
  if (table.symbol_count == 0) return table;
  const auto symbols = std::span(table.symbols).first(table.symbol_count);
  std::ranges::sort(symbols, [&counts](uint8_t a, uint8_t b) {
    return counts[a] != counts[b] ? counts[a] > counts[b] : a < b;
  });

  std::array<uint64_t, kMaxLeaves> weights = {};
  for (size_t i = 0; i < symbols.size(); ++i) {
    weights[symbols.size() - i] = counts[symbols[i]];
  }
  DepthCounts depths =
      CountLeavesByDepth(std::span(weights).first(symbols.size() + 1));
  LimitDepth(depths);
  size_t deepest = kMaxCodeLength;
  while (depths[deepest] == 0) --deepest;
  --depths[deepest];
  for (size_t i = 0; i < kMaxCodeLength; ++i) {
    table.lengths[i] = static_cast<uint8_t>(depths[i + 1]);
  }
  return table;
}

HuffmanDefinition StandardTable(TableSlot slot) {
  switch (slot) {
    case kLumaDc:
      return DcTable({0, 1, 5, 1, 1, 1, 1, 1, 1});
    case kChromaDc:
      return DcTable({0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1});
    case kLumaAc:
      return AcTable(
          {0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125},
          {0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31,
           0x41, 0x06, 0x13, 0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32,
           0x81, 0x91, 0xA1, 0x08, 0x23, 0x42, 0xB1, 0xC1, 0x15, 0x52,
           0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82});
    default:
      return AcTable(
          {0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119},
          {0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12,
           0x41, 0x51, 0x07, 0x61, 0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14,
           0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33, 0x52, 0xF0, 0x15,
           0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1});
  }
}

HuffmanCodes AssignCodes(const HuffmanDefinition& table) {
  HuffmanCodes codes = {};
  uint32_t bits = 0;
  size_t index = 0;
  for (size_t length = 1; length <= kMaxCodeLength; ++length) {
    for (size_t i = 0; i < table.lengths[length - 1]; ++i) {
      codes[table.symbols[index++]] = {static_cast<uint16_t>(bits++),
                                       static_cast<uint16_t>(length)};
    }
    bits <<= 1;
  }
  return codes;
}

}  // namespace sluice::rewrite
