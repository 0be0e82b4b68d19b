// Turns a decoder's blocks into sparse ones that Huffman coding can hold.

#ifndef REWRITE_JPEG_BLOCK_PACKER_H_
#define REWRITE_JPEG_BLOCK_PACKER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/syntax/zigzag.h"

namespace sluice::rewrite {

// The quantizers are in natural order, not zigzag.
using QuantizerTable = std::array<uint16_t, kBlockSize>;

// Most coefficients are zero, so every pass visits only the others.
struct SparseBlock {
  // Bit k is set if the AC coefficient at zigzag position k is not zero.
  uint64_t mask = 0;
  // Those coefficients start here among the values of the block's row.
  uint32_t first_value = 0;
  int16_t dc = 0;
};

// Serves one component.
class BlockPacker {
 public:
  explicit BlockPacker(uint8_t precision = 8);

  // A quantizer of zero, or above 255 in an 8-bit frame, breaks T.81 B.2.4.1.
  // It is replaced with a factor of itself, and the coefficients take the other
  // factor, so that every product stays the same.
  void SetQuantizers(std::span<const uint16_t> given);
  bool HasQuantizers(std::span<const uint16_t> given) const;
  const QuantizerTable& quantizers() const { return written_; }

  // Packs 64 of `coefficients` into each of `blocks`, and their AC values into
  // `values`, numbering them from `first_value`. Returns how many there are.
  size_t Pack(std::span<const int16_t> coefficients,
              std::span<SparseBlock> blocks, std::span<int16_t> values,
              uint32_t first_value);

  // Whether a coefficient was outside the range of T.81 F.1.2.
  bool clamped() const { return clamped_; }

 private:
  using Block = std::span<const int16_t, kBlockSize>;

  bool InRange(Block block) const;
  void Rescale(Block block, std::span<int16_t, kBlockSize> result);

  uint16_t max_quantizer_;
  int16_t max_magnitude_;
  QuantizerTable given_ = {};
  QuantizerTable written_ = {};
  bool clamped_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BLOCK_PACKER_H_
