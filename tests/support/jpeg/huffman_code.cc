#include "tests/support/jpeg/huffman_code.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace sluice::test {
namespace {

// Keeps the code of all ones out of use.
constexpr int kReservedSymbol = 256;

// How many of `weights` get each code length, with no upper bound on it.
std::vector<int> CountLengths(const std::vector<std::pair<int, int>>& weights) {
  struct Tree {
    int weight;
    std::vector<int> depths;
  };
  std::vector<Tree> trees;
  trees.reserve(weights.size());
  for (const auto& [weight, symbol] : weights) trees.push_back({weight, {0}});
  while (trees.size() > 1) {
    Tree joined = {0, {}};
    for (int i = 0; i < 2; ++i) {
      joined.weight += trees.back().weight;
      for (const int depth : trees.back().depths)
        joined.depths.push_back(depth + 1);
      trees.pop_back();
    }
    auto place = trees.begin();
    while (place != trees.end() && place->weight > joined.weight) ++place;
    trees.insert(place, std::move(joined));
  }
  std::vector<int> counts(kReservedSymbol + 2);
  for (const int depth : trees[0].depths) ++counts[depth];
  return counts;
}

// T.81 Figure K.3: moves pairs of leaves up until none is deeper than 16.
void LimitLengths(std::vector<int>& counts) {
  for (size_t length = counts.size() - 1; length > 16; --length) {
    while (counts[length] > 0) {
      size_t shorter = length - 2;
      while (counts[shorter] == 0) --shorter;
      counts[length] -= 2;
      counts[length - 1] += 1;
      counts[shorter + 1] += 2;
      counts[shorter] -= 1;
    }
  }
}

// Both standard AC tables end with all remaining symbols in ascending order.
HuffmanDefinition WithRemainingSymbols(HuffmanDefinition definition) {
  for (int symbol = 0; symbol < 256; ++symbol) {
    const int size = symbol % 16;
    if (size >= 1 && size <= 10 &&
        std::count(definition.begin() + 16, definition.end(), symbol) == 0) {
      definition.push_back(symbol);
    }
  }
  return definition;
}

}  // namespace

HuffmanDefinition OptimalDefinition(const std::array<int, 256>& frequencies) {
  std::vector<std::pair<int, int>> weights = {{0, kReservedSymbol}};
  for (int symbol = 0; symbol < 256; ++symbol) {
    if (frequencies[symbol] > 0)
      weights.emplace_back(frequencies[symbol], symbol);
  }
  std::sort(weights.rbegin(), weights.rend());
  std::vector<int> counts = CountLengths(weights);
  LimitLengths(counts);
  size_t longest = 16;
  while (counts[longest] == 0) --longest;
  --counts[longest];
  weights.pop_back();
  HuffmanDefinition definition(counts.begin() + 1, counts.begin() + 17);
  for (const auto& [weight, symbol] : weights) definition.push_back(symbol);
  return definition;
}

HuffmanDefinition StandardDefinition(bool ac, bool chrominance) {
  if (!ac && !chrominance) {
    return {0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0,  0,
            0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  }
  if (!ac) {
    return {0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0,  0,
            0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  }
  if (!chrominance) {
    return WithRemainingSymbols(
        {0,    2,    1,    3,    3,    2,    4,    3,    5,    5,    4,
         4,    0,    0,    1,    125,  0x01, 0x02, 0x03, 0x00, 0x04, 0x11,
         0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61, 0x07, 0x22,
         0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42, 0xB1, 0xC1,
         0x15, 0x52, 0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82});
  }
  return WithRemainingSymbols(
      {0,    2,    1,    2,    4,    4,    3,    4,    7,    5,    4,    4,
       0,    1,    2,    119,  0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21,
       0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61, 0x71, 0x13, 0x22, 0x32, 0x81,
       0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33, 0x52, 0xF0,
       0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1});
}

std::array<Codeword, 256> Codewords(const HuffmanDefinition& definition) {
  std::array<Codeword, 256> codewords = {};
  size_t next_symbol = 16;
  int bits = 0;
  for (int length = 1; length <= 16; ++length, bits *= 2) {
    for (int i = 0; i < definition[length - 1]; ++i) {
      codewords[definition[next_symbol++]] = {bits++, length};
    }
  }
  return codewords;
}

}  // namespace sluice::test
