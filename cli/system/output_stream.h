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

  // Whether what was written can be taken back, with the calls below.
  bool revisable() const { return reader_ >= 0; }

  // Fewer bytes than `size` only after an error.
  std::string ReadBack(uint64_t offset, size_t size);

  // Leaves only `head`, followed by the bytes from `begin` to `end`. The head
  // must be no longer than `begin`.
  void Revise(std::string_view head, uint64_t begin, uint64_t end);

 private:
  int writer_;
  int reader_;
  std::string pending_;
  uint64_t size_ = 0;
  std::error_code error_;
};

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_OUTPUT_STREAM_H_
