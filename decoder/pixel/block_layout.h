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
// layouts keep just these, one block after another, to save memory.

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

// Makes the layout for blocks that become `side` x `side` samples.
constexpr BlockLayout MakeBlockLayout(size_t side) {
  BlockLayout layout = {.group_size = kGroupSize, .block_step = kBlockSide};
  const auto needed = [side](size_t frequency) {
    return frequency == 0 || (side == 2 && frequency % 2 == 1);
  };
  // The coefficients that are not needed all share one place, after the others.
  const size_t kept = side == 2 ? 25 : 1;
  size_t next = 0;
  for (size_t i = 0; i < kBlockSize; ++i) {
    const size_t row = i / kBlockSide;
    const size_t column = i % kBlockSide;
    size_t offset = row * kGroupWidth + column;
    if (side <= 2) offset = needed(row) && needed(column) ? next++ : kept;
    layout.natural[i] = static_cast<uint8_t>(offset);
  }
  if (side <= 2) {
    layout.block_step = kept + 1;
    layout.group_size = kGroupBlocks * layout.block_step;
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
