// How DCT coefficients lie in memory.
//
// Four neighbouring blocks form a group, stored as 8 rows of 32 values: the
// shape of the 32 x 8 samples they become. A vector of 128, 256 or 512 bits
// then holds the same row of one, two or four blocks, and the inverse DCT needs
// no shuffle that crosses a 128-bit lane.

#ifndef DECODER_PIXEL_BLOCK_LAYOUT_H_
#define DECODER_PIXEL_BLOCK_LAYOUT_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice {

inline constexpr size_t kBlockSide = 8;
inline constexpr size_t kBlockSize = 64;
inline constexpr size_t kGroupBlocks = 4;
inline constexpr size_t kGroupWidth = kGroupBlocks * kBlockSide;
inline constexpr size_t kGroupSize = kGroupBlocks * kBlockSize;

// Row by row, not in zigzag order.
using Quantizers = std::array<uint16_t, kBlockSize>;
using Block = std::array<int16_t, kBlockSize>;

// Where block `index` of a row of groups starts.
constexpr size_t BlockStart(size_t index) {
  return index / kGroupBlocks * kGroupSize + index % kGroupBlocks * kBlockSide;
}

// How far from a block's start its coefficient `natural` (8 * row + column) is.
constexpr size_t CoefficientOffset(size_t natural) {
  return natural / kBlockSide * kGroupWidth + natural % kBlockSide;
}

// T.81 Figure A.6: the natural index of each position of the zigzag sequence.
inline constexpr std::array<uint8_t, kBlockSize> kZigzag = {
    0,  1,  8,  16, 9,  2,  3,  10, 17, 24, 32, 25, 18, 11, 4,  5,
    12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13, 6,  7,  14, 21, 28,
    35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51,
    58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63};

}  // namespace sluice

#endif  // DECODER_PIXEL_BLOCK_LAYOUT_H_
