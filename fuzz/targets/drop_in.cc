// Drives the drop-in for libjpeg with calls in any order and sources that
// suspend anywhere, beside the system's libjpeg-turbo.

#include <algorithm>
#include <cstdlib>
#include <string>

#include "fuzz/support/target.h"
#include "tests/support/drop_in/oracle.h"
#include "tests/support/random.h"
#include "tests/support/require.h"

SLUICE_FUZZ_TARGET(drop_in, input) {
  setenv("SLUICE_MAX_WORK", "5000000", 1);
  setenv("SLUICE_MAX_SCANS", "64", 1);
  // The last bytes choose the calls, so that seeds stay ordinary files and most
  // mutations keep the choice.
  const uint64_t seed =
      sluice::test::Digest(input.last(std::min<size_t>(input.size(), 16)));
  const std::string difference =
      sluice::test::drop_in::CompareClients(input, seed).difference;
  sluice::test::Require(difference.empty(), difference);
}
