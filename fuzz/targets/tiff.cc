// Whole TIFF files.

#include "fuzz/support/framing.h"
#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(tiff, input) { CheckDecoding(WidenGaps(input)); }

}  // namespace sluice::fuzz
