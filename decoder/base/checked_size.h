// Arithmetic on sizes, counts and offsets that come from a file.

#ifndef DECODER_BASE_CHECKED_SIZE_H_
#define DECODER_BASE_CHECKED_SIZE_H_

#include <concepts>
#include <cstdint>
#include <limits>

namespace sluice {

// A count that sticks at the largest value once it overflows. No limit, length
// or allocation admits that value, so the usual comparison refuses it.
class CheckedSize {
 public:
  static constexpr uint64_t kOverflow = std::numeric_limits<uint64_t>::max();

  // Implicit, so that one checked operand makes a whole expression checked.
  // NOLINTNEXTLINE(google-explicit-constructor)
  constexpr CheckedSize(uint64_t value = 0) : value_(value) {}

  constexpr bool ok() const { return value_ != kOverflow; }
  constexpr uint64_t value() const { return value_; }
  constexpr bool FitsIn(uint64_t limit) const {
    return ok() && value_ <= limit;
  }

  friend constexpr CheckedSize operator+(CheckedSize a, CheckedSize b) {
    uint64_t sum = 0;
    return __builtin_add_overflow(a.value_, b.value_, &sum) ? kOverflow : sum;
  }
  friend constexpr CheckedSize operator*(CheckedSize a, CheckedSize b) {
    uint64_t product = 0;
    const bool overflow = __builtin_mul_overflow(a.value_, b.value_, &product);
    return overflow || !a.ok() || !b.ok() ? kOverflow : product;
  }
  constexpr CheckedSize& operator+=(CheckedSize other) {
    return *this = *this + other;
  }

 private:
  uint64_t value_;
};

// Rounds up, and cannot overflow.
template <std::unsigned_integral T>
constexpr T CeilDiv(T dividend, std::type_identity_t<T> divisor) {
  return static_cast<T>(dividend / divisor + (dividend % divisor != 0 ? 1 : 0));
}

}  // namespace sluice

#endif  // DECODER_BASE_CHECKED_SIZE_H_
