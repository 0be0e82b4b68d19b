// The sequential and progressive Huffman decoders.

#include "fuzz/support/coded_data.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(huffman, input) {
  CheckCodedData(EntropyFamily::kHuffman, input);
}

}  // namespace sluice::fuzz
