// The lossless decoders, Huffman and arithmetic.

#include "fuzz/support/coded_data.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(lossless, input) {
  CheckCodedData(EntropyFamily::kLossless, input);
}

}  // namespace sluice::fuzz
