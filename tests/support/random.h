// Seeded numbers and digests that are the same with every standard library.

#ifndef TESTS_SUPPORT_RANDOM_H_
#define TESTS_SUPPORT_RANDOM_H_

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <span>
#include <vector>

namespace sluice::test {

// The SplitMix64 finaliser: every input bit affects every output bit.
constexpr uint64_t Mix(uint64_t value) {
  value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
  value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
  return value ^ (value >> 31);
}

inline uint64_t Digest(std::span<const uint8_t> bytes) {
  uint64_t digest = Mix(bytes.size() + 1);
  for (; bytes.size() >= sizeof(uint64_t); bytes = bytes.subspan(8)) {
    uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof(word));
    digest = Mix(digest ^ word);
  }
  for (const uint8_t byte : bytes) digest = Mix(digest ^ byte);
  return digest;
}

class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t Next() { return Mix(state_ += 0x9E3779B97F4A7C15); }

  // From 0 to `bound` - 1.
  uint64_t Below(uint64_t bound) { return Next() % bound; }

  // Both ends included.
  int Between(int low, int high) {
    return low + static_cast<int>(Below(high - low + 1));
  }

  bool OneIn(uint64_t chances) { return Below(chances) == 0; }

  template <typename T>
  T Pick(std::initializer_list<T> choices) {
    return choices.begin()[Below(choices.size())];
  }

  std::vector<uint8_t> Bytes(size_t count) {
    std::vector<uint8_t> bytes(count);
    for (uint8_t& byte : bytes) byte = static_cast<uint8_t>(Next());
    return bytes;
  }

 private:
  uint64_t state_;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_RANDOM_H_
