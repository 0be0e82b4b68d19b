#include "cli/system/file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "cli/system/signals.h"

namespace sluice::cli {
namespace {

std::optional<FileIdentity> IfRegular(const struct stat& status) {
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino};
}

}  // namespace

File::~File() {
  if (is_open()) close(descriptor_);
}

std::optional<FileIdentity> FileIdentity::Of(const std::string& path) {
  struct stat status = {};
  return stat(path.c_str(), &status) == 0 ? IfRegular(status) : std::nullopt;
}

std::optional<FileIdentity> FileIdentity::Of(int descriptor) {
  struct stat status = {};
  return fstat(descriptor, &status) == 0 ? IfRegular(status) : std::nullopt;
}

std::optional<FileIdentity> FileIdentity::OfInput(const std::string& path) {
  return path == "-" ? Of(STDIN_FILENO) : Of(path);
}

std::error_code LastError() { return {errno, std::generic_category()}; }

File OpenLinkable(const std::string& folder) {
  return File(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
}

std::error_code OpenUnlinked(const std::string& folder, File& file) {
  const DeferSignals defer;
  std::string path = folder + "/.sluice-XXXXXX";
  file = File(mkostemp(path.data(), O_CLOEXEC));
  if (!file.is_open()) return LastError();
  unlink(path.c_str());
  return {};
}

std::error_code OpenScratch(File& file) {
  const char* folder = std::getenv("TMPDIR");
  if (folder == nullptr || *folder == '\0') folder = "/tmp";
  file = OpenLinkable(folder);
  if (file.is_open() || !OpenUnlinked(folder, file)) return {};
  file = File(memfd_create("sluice", MFD_CLOEXEC));
  return file.is_open() ? std::error_code() : LastError();
}

std::string DescriptorPath(int descriptor) {
  return "/proc/self/fd/" + std::to_string(descriptor);
}

std::error_code WriteAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<size_t>(written));
    } else if (errno == EAGAIN) {
      WaitFor(descriptor, POLLOUT, -1);
    } else if (errno != EINTR) {
      return LastError();
    }
  }
  return {};
}

std::error_code WriteAllAt(int descriptor, std::string_view bytes,
                           uint64_t offset) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor, bytes.data(), bytes.size(),
                                   static_cast<off_t>(offset));
    if (written < 0) return LastError();
    bytes.remove_prefix(static_cast<size_t>(written));
    offset += static_cast<uint64_t>(written);
  }
  return {};
}

void WriteToStandardError(std::string_view text) {
  [[maybe_unused]] const auto error = WriteAll(STDERR_FILENO, text);
}

std::error_code ReadAt(int descriptor, uint64_t offset, size_t size,
                       std::string& bytes) {
  bytes.resize(size);
  size_t filled = 0;
  while (filled < size) {
    const ssize_t count = pread(descriptor, &bytes[filled], size - filled,
                                static_cast<off_t>(offset + filled));
    if (count < 0) return LastError();
    if (count == 0) break;
    filled += static_cast<size_t>(count);
  }
  bytes.resize(filled);
  return {};
}

std::error_code CopyFile(int from, int to) {
  constexpr size_t kBlockSize = size_t{1} << 16;
  std::string block;
  for (uint64_t offset = 0;; offset += block.size()) {
    if (auto error = ReadAt(from, offset, kBlockSize, block)) return error;
    if (block.empty()) return {};
    if (auto error = WriteAll(to, block)) return error;
  }
}

bool WaitFor(int descriptor, int16_t events, int milliseconds) {
  pollfd request = {.fd = descriptor, .events = events, .revents = 0};
  return poll(&request, 1, milliseconds) > 0;
}

void ReserveStandardStreams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) {
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
  }
}

}  // namespace sluice::cli
