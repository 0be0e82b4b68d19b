// The part of the file that has passed and may still be needed.
//
// TIFF points backward as well as forward, and the input cannot seek. A reader
// that wants later bytes calls Await, and is run again when they have come. One
// that will want earlier bytes keeps them, either with KeepFrom (everything
// from an offset on) or with Claim (one range, until it is released).

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_HELD_BYTES_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_HELD_BYTES_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"

namespace sluice::tiff {

// A range of the file.
struct FileRange {
  // Sticks at an offset that no file reaches.
  uint64_t end() const { return (CheckedSize(offset) + size).value(); }

  uint64_t offset = 0;
  uint64_t size = 0;
};

// Holds whole blocks that are aligned in the file, so what is held and charged
// never depends on how the input was split. A block stays while a claim touches
// it or it reaches past the offset given to KeepFrom, which starts at zero.
class HeldBytes {
 public:
  static constexpr uint64_t kBlockBytes = uint64_t{16} << 10;

  explicit HeldBytes(Budget& budget) : budget_(budget) {}

  // How many bytes have passed.
  uint64_t position() const { return position_; }

  // The most that Append takes now: up to the next block or awaited offset.
  uint64_t room() const;
  Status Append(Bytes piece);
  void EndInput() { ended_ = true; }

  // Whether bytes before `end` are still to come. If so, ResumeIfDue returns
  // true when they have, if not earlier.
  bool Await(uint64_t end);
  bool ResumeIfDue();

  // The part of `range` that has passed.
  FileRange Passed(FileRange range) const;

  // The start of `range`, which has passed, up to the end of its block.
  Result<Bytes> FirstRun(FileRange range) const;
  // Fills `out` with bytes that have passed.
  Status Copy(uint64_t offset, std::span<uint8_t> out) const;

  Status KeepFrom(uint64_t offset);

  // Every claim is made before SealClaims, which comes before KeepFrom.
  Status Claim(FileRange range);
  void SealClaims();
  // `passed` is what has passed of one claim.
  Status ReleaseClaim(FileRange passed);
  void ReleaseAllClaims();

 private:
  struct Block {
    uint64_t end() const { return offset + kBlockBytes; }

    uint64_t offset = 0;
    size_t claims = 0;
    // Empty once dropped.
    Buffer<uint8_t> bytes;
  };

  Status BeginBlock();
  size_t CountClaims(const Block& block) const;
  bool IsNeeded(const Block& block) const;
  // The index of the first block that ends after `offset`.
  size_t FirstBlockAfter(uint64_t offset) const;
  // Takes `claims` off each block that touches `range`, and drops those that
  // are no longer needed.
  Status Sweep(FileRange range, size_t claims);

  Budget& budget_;
  // The blocks are in file order.
  Vector<Block> blocks_;
  // Each list is sorted by itself. The claims on a block are those that start
  // before its end, less those that end by its start.
  Vector<uint64_t> claim_starts_;
  Vector<uint64_t> claim_ends_;
  uint64_t keep_from_ = 0;
  uint64_t position_ = 0;
  uint64_t awaited_ = CheckedSize::kOverflow;
  bool ended_ = false;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_HELD_BYTES_H_
