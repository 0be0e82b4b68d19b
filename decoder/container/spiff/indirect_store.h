// Keeps the bytes that directory entries point to, as the stream passes them.

#ifndef DECODER_CONTAINER_SPIFF_INDIRECT_STORE_H_
#define DECODER_CONTAINER_SPIFF_INDIRECT_STORE_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"

namespace sluice::spiff {

inline bool IsAllZero(Bytes bytes) {
  return std::ranges::all_of(bytes, [](uint8_t byte) { return byte == 0; });
}

// A byte is kept once, however many entries point at it, and counts as
// metadata.
class IndirectStore {
 public:
  // What ends a piece of data. After a zero, room for padding is kept too.
  enum class Ending : uint8_t { kSize, kZero, kZeroPair };

  explicit IndirectStore(Budget& budget) : budget_(budget) {}

  // Call this before Start.
  Status Keep(uint64_t location, Ending ending, uint64_t size = 0);

  // The bytes from `offset` on will be pushed.
  void Start(uint64_t offset);

  void KeepAllFrom(uint64_t offset) { keep_all_from_ = offset; }

  // How many bytes at `offset` the image decoder and the store may take in one
  // turn each, if the order of their events is not to depend on chunking.
  uint64_t TurnSize(uint64_t offset) const;

  Status Push(ByteReader input, bool image_ended);

  // The bytes kept from `offset` up to the next one that was not.
  ByteReader At(uint64_t offset) const;

  // Whether the piece was cut short, because the image data went on through it.
  bool WasGivenUp(uint64_t location) const;

  // Whether every byte from `offset` up to `location` is zero. They need not
  // have been kept, if Keep was given that location.
  bool IsZeroUpTo(uint64_t offset, uint64_t location) const;

 private:
  static constexpr uint64_t kNever = std::numeric_limits<uint64_t>::max();

  struct Wish {
    uint64_t location = 0;
    uint64_t size = 0;
    Ending ending = Ending::kSize;
    // Where the zeros that lead up to the location begin.
    uint64_t zeros_from = 0;
  };

  // Bytes that are neighbors in the file.
  struct Run {
    uint64_t offset = 0;
    size_t first = 0;
    size_t size = 0;
  };

  // The pieces that have begun and not ended.
  struct Unfinished {
    uint64_t latest_location = 0;
    uint64_t sized_end = 0;
    bool awaits_zero = false;
    // The index is whether the string starts at an odd offset.
    std::array<bool, 2> awaits_zero_pair = {};
  };

  bool IsKept(uint64_t offset) const;
  uint64_t NextLocation() const;
  void BeginPiecesAt(uint64_t offset);
  void Pass(ByteReader bytes);
  Status Append(uint64_t offset, uint8_t byte);

  Budget& budget_;
  Vector<Wish> wishes_;
  size_t next_wish_ = 0;
  // The first of those that overlap up to the latest.
  size_t first_open_ = 0;
  uint64_t keep_all_from_ = kNever;
  // Just past the latest byte that was not zero.
  uint64_t zeros_from_ = 0;
  Unfinished unfinished_;
  // The locations of the pieces that were cut short, in ascending order.
  Vector<uint64_t> given_up_;
  Vector<Run> runs_;
  Vector<uint8_t> bytes_;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_INDIRECT_STORE_H_
