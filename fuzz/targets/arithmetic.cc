// The sequential and progressive arithmetic decoders.

#include "fuzz/support/coded_data.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(arithmetic, input) {
  CheckCodedData(EntropyFamily::kArithmetic, input);
}

}  // namespace sluice::fuzz
