#ifndef CLI_SYSTEM_INPUT_H_
#define CLI_SYSTEM_INPUT_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <system_error>

#include "absl/functional/function_ref.h"
#include "cli/system/file.h"
#include "cli/system/sandbox.h"

namespace sluice::cli {

// A file, a pipe or standard input. Opened outside the sandbox, read inside.
class Input {
 public:
  // Returns whether it wants more.
  using Consumer = absl::FunctionRef<bool(std::span<const uint8_t>)>;

  // "-" is standard input.
  std::error_code Open(const std::string& path);

  // Allows further calls of Feed, by copying a pipe to a scratch file as it is
  // read.
  void KeepForReplay();

  // Hands over the bytes from the start, as soon as they arrive, in pieces of
  // at most `chunk`. Calls `before_waiting` when the source has run dry.
  std::error_code Feed(uint64_t chunk, Consumer consume,
                       absl::FunctionRef<void()> before_waiting);

  // The bytes read by the latest Feed.
  uint64_t position() const { return position_; }

  const std::optional<FileIdentity>& identity() const { return identity_; }

  void Grant(Permissions& permissions) const;

 private:
  // Shrinks `block` to what was read; empty at the end.
  std::error_code Read(std::span<uint8_t>& block);
  std::error_code ReadSource(std::span<uint8_t>& block);

  File file_;
  std::optional<FileIdentity> identity_;
  // Where a regular file stood when it was opened.
  uint64_t start_ = 0;
  uint64_t position_ = 0;

  // Of a pipe: the bytes taken from it, and the copy of them.
  uint64_t taken_ = 0;
  File copy_;
  std::error_code copy_error_ = std::make_error_code(std::errc::invalid_seek);
};

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_INPUT_H_
