// Huffman tables for the JPEG builder.

#ifndef TESTS_SUPPORT_JPEG_HUFFMAN_CODE_H_
#define TESTS_SUPPORT_JPEG_HUFFMAN_CODE_H_

#include <array>
#include <cstdint>
#include <vector>

namespace sluice::test {

// As a DHT segment has it: 16 counts, then the symbols.
using HuffmanDefinition = std::vector<uint8_t>;

struct Codeword {
  int bits = 0;
  int length = 0;
};

// T.81 K.2. At least one frequency must be above zero.
HuffmanDefinition OptimalDefinition(const std::array<int, 256>& frequencies);

// T.81 Tables K.3 to K.6.
HuffmanDefinition StandardDefinition(bool ac, bool chrominance);

// T.81 Annex C. A symbol with no code has length zero.
std::array<Codeword, 256> Codewords(const HuffmanDefinition& definition);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_HUFFMAN_CODE_H_
