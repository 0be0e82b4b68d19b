// Finds the signatures that make other programs take a file for their own: PHP,
// HTML, PDF and ZIP.
//
// Every signature starts with one of four bytes. The scanner searches for each
// of those, and examines only the few bytes that follow a hit.

#ifndef REWRITE_IO_ACTIVE_CONTENT_H_
#define REWRITE_IO_ACTIVE_CONTENT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "decoder/base/bytes.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

// Compressed data holds every short string by chance, so a signature counts
// only with enough of what must follow it (docs/sanitizing.md).
class ActiveContentScanner {
 public:
  // No signature is longer.
  static constexpr size_t kLookahead = 96;

  // Finds the signatures that start in the first `count` bytes of `window`,
  // which lies at `offset`. Unless the file ends, kLookahead more must follow.
  void Scan(Bytes window, size_t count, uint64_t offset);

  // Returns the first findings, by offset.
  std::span<const ActiveContent> found() const;
  uint64_t count() const { return count_; }

 private:
  void Record(const ActiveContent& finding);

  std::array<ActiveContent, kMaxListedActiveContent> found_ = {};
  uint64_t count_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_IO_ACTIVE_CONTENT_H_
