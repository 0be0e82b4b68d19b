// Puts a fuzzer's bytes straight before an entropy decoder.
//
// An input's first byte picks one of 256 small files with valid headers. The
// rest replaces that file's coded data, with FF DA between the scans.

#ifndef FUZZ_SUPPORT_CODED_DATA_H_
#define FUZZ_SUPPORT_CODED_DATA_H_

#include <cstdint>
#include <span>
#include <vector>

namespace sluice::fuzz {

enum class EntropyFamily : uint8_t {
  kHuffman,     // Sequential and progressive DCT.
  kArithmetic,  // The same, arithmetic-coded.
  kLossless,    // Huffman and arithmetic.
};

// The JPEG file that `input` stands for.
std::vector<uint8_t> WrapCodedData(EntropyFamily family,
                                   std::span<const uint8_t> input);

// The input that stands for the file picked by `selector`, undamaged.
std::vector<uint8_t> SoundCodedData(EntropyFamily family, uint8_t selector);

// Applies the oracles of CheckDecoding to the file that `input` stands for.
void CheckCodedData(EntropyFamily family, std::span<const uint8_t> input);

}  // namespace sluice::fuzz

#endif  // FUZZ_SUPPORT_CODED_DATA_H_
