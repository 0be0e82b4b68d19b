// Turns a decoder's blocks into sparse ones that Huffman coding can hold.

#ifndef REWRITE_JPEG_BLOCK_PACKER_H_
#define REWRITE_JPEG_BLOCK_PACKER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/syntax/zigzag.h"
#include "rewrite/jpeg/quantizers.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// Most coefficients are zero, so every pass visits only the others.
struct SparseBlock {
  // Bit k is set if the AC coefficient at zigzag position k is not zero.
  uint64_t mask = 0;
  // Those coefficients start here among the values of the block's row.
  uint32_t first_value = 0;
  int16_t dc = 0;
  uint16_t value_count = 0;
};

// Serves one component.
class BlockPacker {
 public:
  // The content of each block is turned by `turn`. The quantizers are not.
  explicit BlockPacker(uint8_t precision = 8,
                       Orientation turn = Orientation::kUpright);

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

  // Where the coefficient at a zigzag position comes from.
  struct Source {
    uint8_t natural = 0;
    int8_t sign = 1;
  };

  bool InRange(Block block) const;
  void Rescale(Block block, std::span<int16_t, kBlockSize> result);

  uint16_t max_quantizer_;
  int16_t max_magnitude_;
  bool transposes_;
  std::array<Source, kBlockSize> sources_ = {};
  QuantizerTable given_ = {};
  QuantizerTable written_ = {};
  bool clamped_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JPEG_BLOCK_PACKER_H_
