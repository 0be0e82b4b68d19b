// Assertions for code that runs without GoogleTest: builders and fuzz targets.

#ifndef TESTS_SUPPORT_REQUIRE_H_
#define TESTS_SUPPORT_REQUIRE_H_

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string_view>

#if defined(__has_feature)
#if __has_feature(memory_sanitizer)
#include <sanitizer/msan_interface.h>
#define SLUICE_MEMORY_SANITIZER 1
#endif
#endif

namespace sluice::test {

[[noreturn]] inline void Fail(std::string_view what) {
  std::fprintf(stderr, "FAILED: %.*s\n", static_cast<int>(what.size()),
               what.data());
  std::abort();
}

inline void Require(bool condition, std::string_view what) {
  if (!condition) Fail(what);
}

// Under MemorySanitizer, reports any byte that was never written.
inline void RequireInitialized(
    [[maybe_unused]] std::span<const uint8_t> bytes) {
#ifdef SLUICE_MEMORY_SANITIZER
  __msan_check_mem_is_initialized(bytes.data(), bytes.size());
#endif
}

// Fills memory that counts as never written, so that relying on it shows.
inline void Scribble(std::span<uint8_t> bytes, uint8_t pattern) {
  std::fill(bytes.begin(), bytes.end(), pattern);
#ifdef SLUICE_MEMORY_SANITIZER
  __msan_poison(bytes.data(), bytes.size());
#endif
}

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_REQUIRE_H_
