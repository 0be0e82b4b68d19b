#ifndef CLI_PROGRESS_BAR_H_
#define CLI_PROGRESS_BAR_H_

#include <unistd.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "absl/strings/str_format.h"
#include "cli/system/file.h"

namespace sluice::cli {

// The last line of standard error, if that is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(size_t total) : total_(total) {}

  // What must precede other text, to take the bar away.
  std::string_view eraser() const { return visible_ ? "\r\x1b[K" : ""; }

  void Erase() const { WriteToStandardError(eraser()); }

  void Draw(size_t done, size_t failed) const {
    if (!visible_ || total_ == 0) return;
    constexpr size_t kWidth = 30;
    const size_t filled = kWidth * done / total_;
    WriteToStandardError(absl::StrFormat(
        "%s[%s%s] %d/%d%s", eraser(), std::string(filled, '#'),
        std::string(kWidth - filled, '-'), done, total_,
        failed == 0 ? "" : absl::StrFormat(", %d failed", failed)));
  }

 private:
  size_t total_;
  bool visible_ = isatty(STDERR_FILENO) != 0;
};

}  // namespace sluice::cli

#endif  // CLI_PROGRESS_BAR_H_
