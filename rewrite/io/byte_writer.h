// Where bytes are written.

#ifndef REWRITE_IO_BYTE_WRITER_H_
#define REWRITE_IO_BYTE_WRITER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "decoder/base/bytes.h"
#include "decoder/base/memory.h"
#include "decoder/base/result.h"

namespace sluice::rewrite {

// The first failure latches and later writes do nothing, so a writer puts out a
// whole structure and checks once. Numbers are big-endian.
class ByteWriter {
 public:
  virtual ~ByteWriter() = default;

  void Write(Bytes bytes) {
    if (!status_.ok()) return;
    status_ = Take(bytes);
    size_ += bytes.size();
  }

  void Text(std::string_view text) { Write(AsBytes(text)); }
  void U8(uint64_t value) { Unsigned(value, 1); }
  void U16(uint64_t value) { Unsigned(value, 2); }
  void U32(uint64_t value) { Unsigned(value, 4); }

  void Zeros(size_t count) {
    for (size_t i = 0; i < count; ++i) U8(0);
  }

  // Writes zeros until the size is a multiple of `unit`.
  void Align(size_t unit) {
    Zeros(static_cast<size_t>((unit - size_ % unit) % unit));
  }

  // Counts the bytes written so far.
  uint64_t size() const { return size_; }
  const Status& status() const { return status_; }

 private:
  virtual Status Take(Bytes bytes) = 0;

  void Unsigned(uint64_t value, size_t length) {
    std::array<uint8_t, 4> bytes = {};
    for (size_t i = 0; i < length; ++i) {
      bytes[i] = static_cast<uint8_t>(value >> (8 * (length - 1 - i)));
    }
    Write(std::span(bytes).first(length));
  }

  Status status_;
  uint64_t size_ = 0;
};

// Keeps what is written, in one piece.
class MemoryWriter final : public ByteWriter {
 public:
  explicit MemoryWriter(Budget& budget) : budget_(&budget) {}

  Bytes bytes() const { return bytes_.span(); }

  // Fills in a number for which room was left, unless that write failed.
  void PatchU32(uint64_t offset, uint64_t value) {
    if (!status().ok()) return;
    for (size_t i = 0; i < 4; ++i) {
      bytes_[static_cast<size_t>(offset) + i] =
          static_cast<uint8_t>(value >> (24 - 8 * i));
    }
  }

 private:
  Status Take(Bytes bytes) override { return bytes_.Append(*budget_, bytes); }

  Budget* budget_;
  Vector<uint8_t> bytes_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_IO_BYTE_WRITER_H_
