// What a program puts around libjpeg: an error manager and a source manager.

#ifndef TESTS_SUPPORT_DROP_IN_HOST_H_
#define TESTS_SUPPORT_DROP_IN_HOST_H_

#include <csetjmp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "bindings/libjpeg/abi.h"
#include "tests/support/random.h"

namespace sluice::test::drop_in {

enum class Delivery : uint8_t {
  kWhole,       // As jpeg_mem_src does.
  kBlocking,    // Each fill gives the next few bytes.
  kSuspending,  // Each fill fails, and Feed adds to the bytes left, as in
                // Pillow.
};

struct Message {
  int code = 0;
  std::string text = {};
};

// A source ends with a few made-up EOIs, each with a warning, and then an
// error. Each piece has memory of its own, so that AddressSanitizer sees any
// use of an earlier one.
class Host {
 public:
  explicit Host(std::span<const uint8_t> file,
                Delivery delivery = Delivery::kWhole, uint64_t seed = 0);
  ~Host() { jpeg_destroy_decompress(&info); }
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;

  static Host& Of(j_decompress_ptr info) {
    return *static_cast<Host*>(info->client_data);
  }

  // Returns false if a handler jumped out of `call`, which must own nothing.
  template <typename Call>
  bool Guard(Call call) {
    if (setjmp(jump_) != 0) return false;
    call();
    return true;
  }

  // Repeats `call` until it returns true, or returns false with no suspension.
  template <typename Call>
  bool Complete(Call call) {
    return Guard([&] {
      while (!call() && Feed()) continue;
    });
  }

  // Gives more to a source that has suspended. Returns false if it has not.
  bool Feed();
  void Rewind();
  // Counts the bytes that the library has taken or skipped.
  size_t position() const { return next_ - source_.bytes_in_buffer; }
  // A marker processor that takes its whole segment, or nothing, into
  // `processed`.
  static boolean ProcessMarker(j_decompress_ptr info);

  jpeg_decompress_struct info = {};
  std::vector<Message> errors;
  std::vector<Message> warnings;
  std::vector<uint8_t> processed;
  bool jump_on_warning = false;
  int times_ended = 0;

 private:
  static boolean Fill(j_decompress_ptr info);
  static void Skip(j_decompress_ptr info, long size);
  void Append(size_t kept);
  void Note(std::vector<Message>& messages);

  std::span<const uint8_t> file_;
  Delivery delivery_;
  Random random_;
  size_t largest_piece_;
  size_t next_ = 0;
  std::vector<uint8_t> piece_;
  bool suspended_ = false;
  jpeg_error_mgr error_manager_ = {};
  jpeg_source_mgr source_ = {};
  std::jmp_buf jump_ = {};
};

}  // namespace sluice::test::drop_in

#endif  // TESTS_SUPPORT_DROP_IN_HOST_H_
