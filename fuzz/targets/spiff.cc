// Whole SPIFF files: header, directory, indirect data and every compression.

#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(spiff, input) { CheckDecoding(input); }

}  // namespace sluice::fuzz
