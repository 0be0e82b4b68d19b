// How DCT coefficients lie in memory.
//
// Four neighboring blocks form a group, stored as 8 rows of 32 values: the
// shape of the 32 x 8 samples they become. A vector of 128, 256 or 512 bits
// then holds the same row of one, two or four blocks, and the inverse DCT needs
// no shuffle that crosses a 128-bit lane.
//
//           block 0    block 1    block 2    block 3
//   row 0    0 ..  7    8 .. 15   16 .. 23   24 .. 31
//   row 1   32 .. 39   40 .. 47   48 .. 55   56 .. 63   and so on
//
// So row 2, column 3 of block 5 lies at 256 + 8 + 2 * 32 + 3 = 331.
//
// At 1/4 and 1/8 scale the inverse DCT reads only 25 coefficients or one. Those
// layouts keep just these, to save memory, and one spare place that takes all
// the others. A group is then 13 rows, or one, with a pair from each block:
//
//           block 0    block 1    block 2    block 3
//   row 0    0,  1      2,  3      4,  5      6,  7     DC and the spare place
//   row 1    8,  9     10, 11     12, 13     14, 15     and so on

#ifndef DECODER_PIXEL_BLOCK_LAYOUT_H_
#define DECODER_PIXEL_BLOCK_LAYOUT_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/syntax/zigzag.h"

namespace sluice {

inline constexpr size_t kGroupBlocks = 4;
inline constexpr size_t kGroupWidth = kGroupBlocks * kBlockSide;
inline constexpr size_t kGroupSize = kGroupBlocks * kBlockSize;

// Both run row by row, not in zigzag order.
using Quantizers = std::array<uint16_t, kBlockSize>;
using Block = std::array<int16_t, kBlockSize>;

struct BlockLayout {
  // Returns where block `index` of a row starts.
  constexpr size_t BlockStart(size_t index) const {
    return index / kGroupBlocks * group_size +
           index % kGroupBlocks * block_step;
  }

  size_t group_size = 0;
  size_t block_step = 0;
  // This tells how far from its block's start a coefficient lies, by natural
  // index.
  std::array<uint8_t, kBlockSize> natural = {};
  // This tells the same by zigzag position. Positions past 63 lead to 63, so
  // that no run in damaged data can leave the block.
  std::array<uint8_t, 256> zigzag = {};
};

// A row of a reduced layout has this many values.
inline constexpr size_t kPairRowSize = 2 * kGroupBlocks;

// These are the natural indices of the pairs that follow the DC row in the
// layout for 2 x 2 samples: the rest of the block's top row, and then of its
// columns 0, 1, 3, 5 and 7. Even frequencies but 0 add nothing at that size.
inline constexpr std::array<std::array<uint8_t, 2>, 12> kTwoByTwoPairs = {{
    {1, 3},
    {5, 7},
    {8, 24},
    {40, 56},
    {9, 25},
    {41, 57},
    {11, 27},
    {43, 59},
    {13, 29},
    {45, 61},
    {15, 31},
    {47, 63},
}};

// Makes the layout for blocks that become `side` x `side` samples.
constexpr BlockLayout MakeBlockLayout(size_t side) {
  BlockLayout layout = {.group_size = kGroupSize, .block_step = kBlockSide};
  for (size_t i = 1; i < kBlockSize; ++i) {
    layout.natural[i] = static_cast<uint8_t>(
        side <= 2 ? 1 : i / kBlockSide * kGroupWidth + i % kBlockSide);
  }
  if (side <= 2) {
    layout.block_step = 2;
    layout.group_size = kPairRowSize;
  }
  if (side == 2) {
    for (const auto& [first, second] : kTwoByTwoPairs) {
      layout.natural[first] = static_cast<uint8_t>(layout.group_size);
      layout.natural[second] = static_cast<uint8_t>(layout.group_size + 1);
      layout.group_size += kPairRowSize;
    }
  }
  for (size_t k = 0; k < layout.zigzag.size(); ++k) {
    layout.zigzag[k] = layout.natural[kZigzag[k < kBlockSize ? k : 63]];
  }
  return layout;
}

inline constexpr BlockLayout kFullLayout = MakeBlockLayout(8);
inline constexpr BlockLayout kTwoByTwoLayout = MakeBlockLayout(2);
inline constexpr BlockLayout kDcLayout = MakeBlockLayout(1);

constexpr const BlockLayout& LayoutFor(size_t side) {
  if (side == 1) return kDcLayout;
  return side == 2 ? kTwoByTwoLayout : kFullLayout;
}

}  // namespace sluice

#endif  // DECODER_PIXEL_BLOCK_LAYOUT_H_
