// How the inputs of the metadata and TIFF targets stand for parts of a file.

#ifndef FUZZ_SUPPORT_FRAMING_H_
#define FUZZ_SUPPORT_FRAMING_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tests/support/jpeg/jpeg_file.h"
#include "tests/support/tiff/gap_word.h"

namespace sluice::fuzz {

// The segments that an input of fuzz/targets/metadata.cc lists.
inline std::vector<test::JpegPiece> SplitRecords(
    std::span<const uint8_t> input) {
  constexpr std::string_view kSeparator = "\nSEG";
  constexpr size_t kLargestPayload = 65533;
  std::vector<test::JpegPiece> pieces;
  while (!input.empty()) {
    const uint8_t marker = (input[0] & 0x10) != 0
                               ? test::marker::kCom
                               : test::marker::kApp0 + (input[0] & 0x0F);
    input = input.subspan(1);
    const auto separator = std::search(input.begin(), input.end(),
                                       kSeparator.begin(), kSeparator.end());
    const size_t size =
        std::min<size_t>(separator - input.begin(), kLargestPayload);
    pieces.push_back({marker, {input.begin(), input.begin() + size}});
    input = input.subspan(std::min(size + kSeparator.size(), input.size()));
  }
  return pieces;
}

// The file that an input of fuzz/targets/tiff.cc stands for.
inline std::vector<uint8_t> WidenGaps(std::span<const uint8_t> input) {
  using test::kGapSize;
  using test::kGapWord;
  constexpr size_t kMaxGaps = 4;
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

}  // namespace sluice::fuzz

#endif  // FUZZ_SUPPORT_FRAMING_H_
