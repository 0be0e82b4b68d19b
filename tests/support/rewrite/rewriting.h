// Runs the Sanitizer or the Converter over a file, and keeps the result.

#ifndef TESTS_REWRITE_REWRITING_H_
#define TESTS_REWRITE_REWRITING_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sluice/converter.h"
#include "sluice/sanitizer.h"
#include "tests/support/chunking.h"

namespace sluice::test {

struct Rewritten {
  bool Warned(Code code) const;
  bool Holds(std::string_view text) const;

  Status status;
  std::string media_type;
  std::vector<uint8_t> bytes;
  std::vector<Warning> warnings;
  bool damaged = false;
  // How many of the bytes came before Finish.
  size_t written_early = 0;

  // From the Sanitizer's report.
  bool lossless = false;
  bool streamed = false;
  uint64_t peak_memory = 0;
  std::vector<Removal> removed;
  uint64_t removed_count = 0;
  std::vector<ActiveContent> active_content;
  Size size;
  ContentSet removed_content;
  ContentSet kept_content;

  friend bool operator==(const Rewritten&, const Rewritten&) = default;
};

// Each aborts if a promise to the sink is broken.
Rewritten Sanitize(std::span<const uint8_t> file,
                   const SanitizeOptions& options = {},
                   const Chunking& chunking = Chunking::Whole());
Rewritten Convert(std::span<const uint8_t> file, const ConvertOptions& options,
                  const Chunking& chunking = Chunking::Whole());

// Each aborts unless every chunking gives the same. Sanitizing must also give
// the same with pauses, and on scalar code.
Rewritten SanitizeEveryWay(std::span<const uint8_t> file,
                           const SanitizeOptions& options = {});
Rewritten ConvertEveryWay(std::span<const uint8_t> file, Container target);

}  // namespace sluice::test

#endif  // TESTS_REWRITE_REWRITING_H_
