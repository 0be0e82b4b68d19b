#include "cli/system/output_stream.h"

#include <unistd.h>

#include <algorithm>

#include "cli/system/file.h"

namespace sluice::cli {
namespace {

constexpr size_t kBufferSize = size_t{64} << 10;
// From this size on, a system call of its own is cheaper than a copy.
constexpr size_t kDirectSize = kBufferSize / 2;

}  // namespace

void OutputStream::Write(std::string_view bytes) {
  size_ += bytes.size();
  if (bytes.size() >= kDirectSize) {
    Flush();
    if (!error_) error_ = WriteAll(writer_, bytes);
    return;
  }
  if (pending_.size() + bytes.size() > kBufferSize) Flush();
  pending_.reserve(kBufferSize);
  pending_.append(bytes);
}

void OutputStream::Flush() {
  if (!error_) error_ = WriteAll(writer_, pending_);
  pending_.clear();
}

void OutputStream::ReplaceHead(uint64_t old_size, std::string_view head) {
  Flush();
  if (!error_) error_ = WriteAllAt(writer_, head, 0);
  if (head.size() == old_size) return;
  uint64_t kept = head.size();
  for (uint64_t next = old_size; next < size_ && !error_;) {
    const size_t count = std::min<uint64_t>(kBufferSize, size_ - next);
    std::string block;
    error_ = ReadAt(reader_, next, count, block);
    if (!error_ && block.size() < count)
      error_ = std::make_error_code(std::errc::io_error);
    if (!error_) error_ = WriteAllAt(writer_, block, kept);
    next += count;
    kept += count;
  }
  size_ = kept;
  const auto length = static_cast<off_t>(kept);
  if (!error_ && (ftruncate(writer_, length) != 0 ||
                  lseek(writer_, length, SEEK_SET) < 0)) {
    error_ = LastError();
  }
}

}  // namespace sluice::cli
