// The decoder holds and drops a TIFF file in blocks, and fuzz inputs are
// smaller than one. So the fuzz target puts a block of zeros after this word.

#ifndef TESTS_SUPPORT_TIFF_GAP_WORD_H_
#define TESTS_SUPPORT_TIFF_GAP_WORD_H_

#include <cstddef>
#include <string_view>

namespace sluice::test {

inline constexpr std::string_view kGapWord = "zeros follow";
inline constexpr size_t kGapSize = 16384;

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_GAP_WORD_H_
