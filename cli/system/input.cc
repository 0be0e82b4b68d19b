#include "cli/system/input.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <vector>

namespace sluice::cli {
namespace {

// Small enough to stay in the cache, and to cost few page faults.
constexpr uint64_t kUsualBlock = uint64_t{64} << 10;
constexpr uint64_t kLargestBlock = uint64_t{16} << 20;

std::error_code ReadBlockAt(const File& file, uint64_t offset,
                            std::span<uint8_t>& block) {
  const ssize_t count = pread(file.descriptor(), block.data(), block.size(),
                              static_cast<off_t>(offset));
  if (count < 0) return LastError();
  block = block.first(static_cast<size_t>(count));
  return {};
}

}  // namespace

std::error_code Input::Open(const std::string& path) {
  file_ =
      File(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                       : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY));
  if (!file_.is_open()) return LastError();
  identity_ = FileIdentity::Of(file_.descriptor());
  if (identity_) {
    start_ = static_cast<uint64_t>(
        std::max<off_t>(0, lseek(file_.descriptor(), 0, SEEK_CUR)));
  }
  return {};
}

void Input::KeepForReplay() {
  if (!identity_) copy_error_ = OpenScratch(copy_);
}

std::error_code Input::Feed(uint64_t chunk, Consumer consume,
                            absl::FunctionRef<void()> before_waiting) {
  if (chunk == 0) chunk = kUsualBlock;
  std::vector<uint8_t> buffer(std::clamp(chunk, kUsualBlock, kLargestBlock));
  position_ = 0;
  while (true) {
    if (!identity_ && !WaitFor(file_.descriptor(), POLLIN, 0)) before_waiting();
    std::span<uint8_t> block = buffer;
    if (auto error = Read(block)) return error;
    if (block.empty()) return {};
    position_ += block.size();
    while (!block.empty()) {
      const size_t size = std::min<uint64_t>(chunk, block.size());
      if (!consume(block.first(size))) return {};
      block = block.subspan(size);
    }
  }
}

void Input::Grant(Permissions& permissions) const {
  permissions.read.push_back(file_.descriptor());
  if (copy_.is_open()) {
    permissions.read.push_back(copy_.descriptor());
    permissions.write.push_back(copy_.descriptor());
  }
}

std::error_code Input::Read(std::span<uint8_t>& block) {
  if (identity_) return ReadBlockAt(file_, start_ + position_, block);
  if (position_ < taken_) {
    return copy_error_ ? copy_error_ : ReadBlockAt(copy_, position_, block);
  }
  if (auto error = ReadSource(block)) return error;
  taken_ += block.size();
  // A failed copy matters only if it is needed.
  if (!copy_error_) {
    copy_error_ =
        WriteAll(copy_.descriptor(),
                 {reinterpret_cast<const char*>(block.data()), block.size()});
  }
  return {};
}

std::error_code Input::ReadSource(std::span<uint8_t>& block) {
  while (true) {
    const ssize_t count = read(file_.descriptor(), block.data(), block.size());
    if (count >= 0) {
      block = block.first(static_cast<size_t>(count));
      return {};
    }
    if (errno == EAGAIN) {
      WaitFor(file_.descriptor(), POLLIN, -1);
    } else if (errno != EINTR) {
      return LastError();
    }
  }
}

}  // namespace sluice::cli
