// Whole TIFF files.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"
#include "tests/support/tiff/gap_word.h"

namespace sluice::fuzz {
namespace {

using test::kGapSize;
using test::kGapWord;

constexpr size_t kMaxGaps = 4;

std::vector<uint8_t> WidenGaps(std::span<const uint8_t> input) {
  std::vector<uint8_t> file;
  auto from = input.begin();
  for (size_t gaps = 0; gaps < kMaxGaps; ++gaps) {
    const auto word =
        std::search(from, input.end(), kGapWord.begin(), kGapWord.end());
    if (word == input.end()) break;
    file.insert(file.end(), from, word + kGapWord.size());
    file.resize(file.size() + kGapSize);
    from = word + kGapWord.size();
  }
  file.insert(file.end(), from, input.end());
  return file;
}

}  // namespace

SLUICE_FUZZ_TARGET(tiff, input) { CheckDecoding(WidenGaps(input)); }

}  // namespace sluice::fuzz
