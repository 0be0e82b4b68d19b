// A block is packed in two steps. First a 64-bit mask of its non-zero
// coefficients is made, in zigzag order and without a branch. Then the set bits
// of the mask are visited, and just those coefficients copied.
//
// Turning a block costs next to nothing on the way. Swapping its axes
// transposes the coefficients, and reversing an axis negates the odd
// frequencies along it.

#include "rewrite/jpeg/block_packer.h"

#include <algorithm>
#include <bit>

#include "decoder/base/bytes.h"
#include "decoder/output/orientation.h"
#include "decoder/syntax/zigzag.h"

namespace sluice::rewrite {
namespace {

// For each row of a block and each set of its columns, this gives the mask of
// their zigzag positions. Columns 0 and 1 of row 1 are positions 2 and 4, so
// entry [1][11b] is 10100b. DC is left out.
using ZigzagMasks = std::array<std::array<uint64_t, 256>, 8>;

constexpr size_t NaturalIndex(size_t position, bool transposed) {
  const size_t natural = kZigzag[position];
  return transposed ? natural % 8 * 8 + natural / 8 : natural;
}

constexpr ZigzagMasks MakeZigzagMasks(bool transposed) {
  ZigzagMasks masks = {};
  for (size_t position = 1; position < kBlockSize; ++position) {
    const size_t natural = NaturalIndex(position, transposed);
    for (size_t columns = 0; columns < 256; ++columns) {
      masks[natural / 8][columns] |= uint64_t{(columns >> natural % 8) & 1}
                                     << position;
    }
  }
  return masks;
}

constexpr ZigzagMasks kZigzagMasks = MakeZigzagMasks(/*transposed=*/false);
constexpr ZigzagMasks kTransposedMasks = MakeZigzagMasks(/*transposed=*/true);

// This is written so that compilers use vector comparisons.
uint64_t NonZeroMask(std::span<const int16_t, kBlockSize> block,
                     const ZigzagMasks& masks) {
  std::array<uint8_t, kBlockSize> flags = {};
  for (size_t i = 0; i < flags.size(); ++i) flags[i] = block[i] != 0 ? 1 : 0;
  // Multiplying by this moves the low bit of byte i to bit 56 + i. So the flags
  // 1, 0, 0, 1, 0, 0, 0, 1 of a row leave 10001001b in the top byte.
  constexpr uint64_t kGather = std::endian::native == std::endian::little
                                   ? 0x0102040810204080
                                   : 0x8040201008040201;
  const auto rows = std::bit_cast<std::array<uint64_t, 8>>(flags);
  uint64_t mask = 0;
  for (size_t row = 0; row < rows.size(); ++row) {
    mask |= masks[row][rows[row] * kGather >> 56];
  }
  return mask;
}

uint16_t LargestFactor(uint16_t number, uint16_t limit) {
  uint16_t factor = std::clamp<uint16_t>(number, 1, limit);
  while (number % factor != 0) --factor;
  return factor;
}

}  // namespace

BlockPacker::BlockPacker(uint8_t precision, Orientation turn)
    : max_quantizer_(precision == 8 ? 255 : 65535),
      max_magnitude_(precision == 8 ? 1023 : 16383),
      transposes_(SwapsAxes(turn)) {
  for (size_t position = 0; position < kBlockSize; ++position) {
    const size_t natural = NaturalIndex(position, transposes_);
    const bool negated = (ReversesColumns(turn) && natural % 2 == 1) !=
                         (ReversesRows(turn) && natural / 8 % 2 == 1);
    sources_[position] = {static_cast<uint8_t>(natural),
                          static_cast<int8_t>(negated ? -1 : 1)};
  }
  given_.fill(1);
  written_.fill(1);
}

void BlockPacker::SetQuantizers(std::span<const uint16_t> given) {
  for (size_t i = 0; i < kBlockSize; ++i) {
    given_[i] = given[i];
    written_[i] = LargestFactor(given[i], max_quantizer_);
  }
}

bool BlockPacker::HasQuantizers(std::span<const uint16_t> given) const {
  return std::ranges::equal(given, given_);
}

size_t BlockPacker::Pack(std::span<const int16_t> coefficients,
                         std::span<SparseBlock> blocks,
                         std::span<int16_t> values, uint32_t first_value) {
  const bool same_quantizers = given_ == written_;
  const ZigzagMasks& masks = transposes_ ? kTransposedMasks : kZigzagMasks;
  std::array<int16_t, kBlockSize> rescaled = {};
  size_t count = 0;
  for (size_t i = 0; i < blocks.size(); ++i) {
    Block block = coefficients.subspan(i * kBlockSize).first<kBlockSize>();
    if (!same_quantizers || !InRange(block)) [[unlikely]] {
      Rescale(block, rescaled);
      block = rescaled;
    }
    const uint64_t mask = NonZeroMask(block, masks);
    const size_t start = count;
    for (uint64_t rest = mask; rest != 0; rest &= rest - 1) {
      const Source source = sources_[std::countr_zero(rest)];
      values[count++] = static_cast<int16_t>(
          block[source.natural % kBlockSize] * source.sign);
    }
    blocks[i] = {mask, static_cast<uint32_t>(first_value + start), block[0],
                 static_cast<uint16_t>(count - start)};
  }
  return count;
}

bool BlockPacker::InRange(Block block) const {
  int16_t low = 0;
  int16_t high = 0;
  for (const int16_t value : block) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  return low >= -max_magnitude_ && high <= max_magnitude_;
}

void BlockPacker::Rescale(Block block, std::span<int16_t, kBlockSize> result) {
  for (size_t i = 0; i < kBlockSize; ++i) {
    const int32_t wanted =
        block[i] == 0 ? 0 : block[i] * (given_[i] / written_[i]);
    // DC reaches one further down, and any two still differ by a legal amount.
    const int32_t lowest = -max_magnitude_ - (i == 0 ? 1 : 0);
    result[i] = static_cast<int16_t>(
        std::clamp<int32_t>(wanted, lowest, max_magnitude_));
    clamped_ = clamped_ || result[i] != wanted;
  }
}

}  // namespace sluice::rewrite
