#ifndef CLI_SYSTEM_OUTPUT_STREAM_H_
#define CLI_SYSTEM_OUTPUT_STREAM_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <system_error>

namespace sluice::cli {

// Buffered writing to a descriptor that it does not own. Errors latch.
class OutputStream {
 public:
  // `reader` reads the same file back; negative if that is impossible.
  explicit OutputStream(int writer, int reader = -1)
      : writer_(writer), reader_(reader) {}

  void Write(std::string_view bytes);
  void Flush();

  uint64_t size() const { return size_; }
  std::error_code error() const { return error_; }

  // Whether what was written can be taken back, with ReplaceHead.
  bool revisable() const { return reader_ >= 0; }

  // Replaces the first `old_size` bytes with `head`, which must be no longer.
  void ReplaceHead(uint64_t old_size, std::string_view head);

 private:
  int writer_;
  int reader_;
  std::string pending_;
  uint64_t size_ = 0;
  std::error_code error_;
};

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_OUTPUT_STREAM_H_
