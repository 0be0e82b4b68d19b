// Many bytes, held without ever being moved.

#ifndef REWRITE_IO_SPOOL_H_
#define REWRITE_IO_SPOOL_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// Takes a page when the page's first byte is written, so its memory depends on
// its size alone.
class Spool final : public ByteWriter {
 public:
  static constexpr size_t kPageSize = size_t{32} << 10;

  explicit Spool(Budget& budget) : budget_(&budget) {}

  // Returns how many bytes the current page, or else the next, still takes.
  size_t room() const { return kPageSize - last_page_size_ % kPageSize; }

  size_t page_count() const { return pages_.size(); }
  Bytes page(size_t index) const;
  // Returns the bytes from `offset` to the end of its page, which must be held.
  Bytes From(uint64_t offset) const {
    return page(static_cast<size_t>(offset / kPageSize))
        .subspan(offset % kPageSize);
  }

  // Frees the pages. size() goes on counting.
  void Clear();

  // Writes as much of the range as is held.
  void CopyRange(uint64_t offset, uint64_t length, ByteWriter& out) const;
  void CopyAll(ByteWriter& out) const { CopyRange(0, size(), out); }

 private:
  Status Take(Bytes bytes) override;

  Budget* budget_;
  Vector<Buffer<uint8_t>> pages_;
  size_t last_page_size_ = kPageSize;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_IO_SPOOL_H_
