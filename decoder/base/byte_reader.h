// A bounded view of some input bytes that knows where in the file they lie.

#ifndef DECODER_BASE_BYTE_READER_H_
#define DECODER_BASE_BYTE_READER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "decoder/base/bytes.h"

namespace sluice {

enum class ByteOrder : uint8_t { kBigEndian, kLittleEndian };

// A read past the end yields zero, empties the reader and clears ok(), so a
// parser reads a whole structure and checks once.
class ByteReader {
 public:
  ByteReader() = default;
  ByteReader(Bytes bytes, uint64_t offset,
             ByteOrder order = ByteOrder::kBigEndian)
      : rest_(bytes), offset_(offset), order_(order) {}

  bool ok() const { return ok_; }
  bool empty() const { return rest_.empty(); }
  size_t size() const { return rest_.size(); }
  Bytes rest() const { return rest_; }

  // The file offset of the next byte.
  uint64_t offset() const { return offset_; }

  ByteOrder order() const { return order_; }
  void set_order(ByteOrder order) { order_ = order; }

  uint8_t U8() { return static_cast<uint8_t>(Unsigned(1)); }
  uint16_t U16() { return static_cast<uint16_t>(Unsigned(2)); }
  uint32_t U32() { return static_cast<uint32_t>(Unsigned(4)); }
  uint64_t U64() { return Unsigned(8); }

  // A number of up to eight bytes.
  uint64_t Unsigned(size_t length) {
    const Bytes bytes = Take(length);
    uint64_t value = 0;
    for (size_t i = 0; i < bytes.size(); ++i) {
      const bool big = order_ == ByteOrder::kBigEndian;
      value = value << 8 | bytes[big ? i : bytes.size() - 1 - i];
    }
    return value;
  }

  // Exactly `length` bytes, or none.
  Bytes Take(uint64_t length) {
    const Bytes taken = TakeUpTo(length);
    if (taken.size() == length) return taken;
    ok_ = false;
    return {};
  }

  // As many of `length` bytes as there are. Never fails.
  Bytes TakeUpTo(uint64_t length) {
    const Bytes taken = rest_.first(
        static_cast<size_t>(std::min<uint64_t>(length, rest_.size())));
    rest_ = rest_.subspan(taken.size());
    offset_ += taken.size();
    return taken;
  }

  void Skip(uint64_t length) { Take(length); }

  // The next `length` bytes as a reader of their own; not ok() if too few.
  ByteReader Split(uint64_t length) {
    ByteReader part = *this;
    part.rest_ = Take(length);
    part.ok_ = ok_;
    return part;
  }

  // The `length` bytes that lie `skip` ahead; not ok() if out of range.
  ByteReader Slice(uint64_t skip, uint64_t length) const {
    ByteReader copy = *this;
    copy.Skip(skip);
    return copy.Split(length);
  }

  // Skips `prefix` if the bytes start with it.
  bool Consume(std::string_view prefix) {
    if (!AsText(rest_).starts_with(prefix)) return false;
    Skip(prefix.size());
    return true;
  }

 private:
  Bytes rest_;
  uint64_t offset_ = 0;
  ByteOrder order_ = ByteOrder::kBigEndian;
  bool ok_ = true;
};

}  // namespace sluice

#endif  // DECODER_BASE_BYTE_READER_H_
