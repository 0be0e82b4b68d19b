// The checks that every whole-file target makes.

#ifndef FUZZ_SUPPORT_ORACLE_H_
#define FUZZ_SUPPORT_ORACLE_H_

#include <cstdint>
#include <span>

#include "tests/support/decode.h"

namespace sluice::fuzz {

// Options and a request, with limits small enough for fast executions. They
// follow from the last bytes of `input`, so that seeds stay ordinary files and
// most mutations keep the choice that made an input interesting.
test::DecodeSetup ChooseSetup(std::span<const uint8_t> input);

// Decodes `file` in one chunk on scalar code, which it returns, and aborts
// unless:
// - another chunking, on vector code, gives the same in every respect;
// - every promise to the sink is kept, and every output byte is initialised;
// - the allocator never holds more than the budget, and gets everything back;
// - a refused allocation or a cancellation ends the decode with its status.
test::Recording CheckDecoding(std::span<const uint8_t> file,
                              const test::DecodeSetup& setup);

inline test::Recording CheckDecoding(std::span<const uint8_t> file) {
  return CheckDecoding(file, ChooseSetup(file));
}

}  // namespace sluice::fuzz

#endif  // FUZZ_SUPPORT_ORACLE_H_
