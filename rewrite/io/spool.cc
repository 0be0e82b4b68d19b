#include "rewrite/io/spool.h"

#include <algorithm>
#include <utility>

#include "decoder/base/byte_reader.h"

namespace sluice::rewrite {

Bytes Spool::page(size_t index) const {
  return pages_[index].span().first(index + 1 == pages_.size() ? last_page_size_
                                                               : kPageSize);
}

void Spool::Clear() {
  pages_ = {};
  last_page_size_ = kPageSize;
}

void Spool::CopyRange(uint64_t offset, uint64_t length, ByteWriter& out) const {
  uint64_t skip = offset % kPageSize;
  for (uint64_t i = offset / kPageSize; i < pages_.size() && length > 0; ++i) {
    ByteReader rest(page(static_cast<size_t>(i)), 0);
    rest.Skip(std::exchange(skip, 0));
    const Bytes piece = rest.TakeUpTo(length);
    out.Write(piece);
    length -= piece.size();
  }
}

Status Spool::Take(Bytes bytes) {
  ByteReader rest(bytes, 0);
  while (!rest.empty()) {
    if (last_page_size_ == kPageSize) {
      Buffer<uint8_t> fresh;
      SLUICE_RETURN_IF_ERROR(fresh.AllocateUninitialized(*budget_, kPageSize));
      SLUICE_RETURN_IF_ERROR(pages_.PushBack(*budget_, std::move(fresh)));
      last_page_size_ = 0;
    }
    const Bytes piece = rest.TakeUpTo(kPageSize - last_page_size_);
    CopyTo(piece, pages_.back().span().subspan(last_page_size_));
    last_page_size_ += piece.size();
  }
  return Ok();
}

}  // namespace sluice::rewrite
