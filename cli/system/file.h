// File descriptors, and the calls on them that need a retry loop.

#ifndef CLI_SYSTEM_FILE_H_
#define CLI_SYSTEM_FILE_H_

#include <sys/stat.h>
#include <sys/types.h>

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace sluice::cli {

// Owns a descriptor.
class File {
 public:
  File() = default;
  explicit File(int descriptor) : descriptor_(descriptor) {}
  ~File();

  File(File&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  File(const File&) = delete;
  File& operator=(const File&) = delete;

  bool is_open() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }

 private:
  int descriptor_ = -1;
};

// Tells whether two names lead to one file.
struct FileIdentity {
  // Empty unless it is a regular file.
  static std::optional<FileIdentity> Of(const std::string& path);
  static std::optional<FileIdentity> Of(int descriptor);
  // "-" is standard input.
  static std::optional<FileIdentity> OfInput(const std::string& path);

  friend auto operator<=>(const FileIdentity&, const FileIdentity&) = default;

  dev_t device = 0;
  ino_t inode = 0;
};

// The current `errno`.
std::error_code LastError();

// A file with no name in `folder`, which vanishes however the process ends. It
// has a new file's permissions, and linkat can name it. Network file systems,
// among others, cannot make one.
File OpenLinkable(const std::string& folder);

// A file whose name is removed at once. It is private, so it must be copied
// and never linked, even where NFS allows that.
std::error_code OpenUnlinked(const std::string& folder, File& file);

// Either of those in the temporary folder, or else a file in memory.
std::error_code OpenScratch(File& file);

// A path that opens the same file as `descriptor`.
std::string DescriptorPath(int descriptor);

std::error_code WriteAll(int descriptor, std::string_view bytes);
std::error_code WriteAllAt(int descriptor, std::string_view bytes,
                           uint64_t offset);

// If this fails, there is nowhere left to say so.
void WriteToStandardError(std::string_view text);

// Replaces `bytes` with up to `size` bytes; fewer only at the file's end.
std::error_code ReadAt(int descriptor, uint64_t offset, size_t size,
                       std::string& bytes);

// Appends the whole of the regular file `from` to `to`.
std::error_code CopyFile(int from, int to);

// Whether `descriptor` is ready for the poll `events` within the time, which is
// unlimited if negative.
bool WaitFor(int descriptor, int16_t events, int milliseconds);

// Opens /dev/null in place of a closed standard stream, so that no file takes
// its number and receives messages. Using such a stream still fails.
void ReserveStandardStreams();

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_FILE_H_
