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

std::string OutputStream::ReadBack(uint64_t offset, size_t size) {
  if (offset + size > size_ - pending_.size()) Flush();
  std::string bytes;
  if (!error_) error_ = ReadAt(reader_, offset, size, bytes);
  if (!error_ && bytes.size() < size) {
    error_ = std::make_error_code(std::errc::io_error);
  }
  return error_ ? "" : bytes;
}

void OutputStream::Revise(std::string_view head, uint64_t begin, uint64_t end) {
  Flush();
  if (!error_) error_ = WriteAllAt(writer_, head, 0);
  uint64_t kept = head.size();
  while (begin < end && !error_) {
    const std::string block =
        ReadBack(begin, std::min<uint64_t>(kBufferSize, end - begin));
    if (!error_) error_ = WriteAllAt(writer_, block, kept);
    begin += block.size();
    kept += block.size();
  }
  size_ = kept;
  const auto length = static_cast<off_t>(kept);
  if (!error_ && (ftruncate(writer_, length) != 0 ||
                  lseek(writer_, length, SEEK_SET) < 0)) {
    error_ = LastError();
  }
}

}  // namespace sluice::cli
