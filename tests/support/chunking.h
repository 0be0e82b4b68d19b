// Ways to split an input into pushes.

#ifndef TESTS_SUPPORT_CHUNKING_H_
#define TESTS_SUPPORT_CHUNKING_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tests/support/random.h"

namespace sluice::test {

class Chunking {
 public:
  static Chunking Whole() { return Fixed(SIZE_MAX); }
  static Chunking Bytewise() { return Fixed(1); }
  static Chunking Fixed(size_t size) { return {size, 0}; }
  // Mostly short chunks, with some empty and some long ones.
  static Chunking Seeded(uint64_t seed) { return {0, seed}; }

  // Calls `push(chunk, offset)` for as long as it returns true. Each chunk has
  // a heap block of its exact size that is freed on return, so that a sanitizer
  // sees a read past its end or after the call.
  template <typename Push>
  void Feed(std::span<const uint8_t> input, Push push) const {
    Random random(seed_);
    for (size_t offset = 0; offset < input.size();) {
      const auto piece = input.subspan(
          offset, std::min(NextSize(random), input.size() - offset));
      const std::vector<uint8_t> copy(piece.begin(), piece.end());
      if (!push(std::span<const uint8_t>(copy), offset)) return;
      offset += piece.size();
    }
  }

  std::string name() const {
    if (size_ == SIZE_MAX) return "one chunk";
    if (size_ == 0) return "chunks from seed " + std::to_string(seed_);
    return "chunks of " + std::to_string(size_);
  }

 private:
  Chunking(size_t size, uint64_t seed) : size_(size), seed_(seed) {}

  size_t NextSize(Random& random) const {
    if (size_ != 0) return size_;
    return random.Below(random.Pick<size_t>({3, 3, 8, 40, 40, 200, 1500}));
  }

  size_t size_;
  uint64_t seed_;
};

// Whole first, then bytewise and seeded.
inline std::vector<Chunking> EveryChunking(uint64_t seed = 1) {
  return {Chunking::Whole(), Chunking::Bytewise(), Chunking::Seeded(seed)};
}

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_CHUNKING_H_
