// JBIG data. It follows two bytes: the oracle's choices, and the declared
// height less one. The declared width is taken from the low bits of the data's
// own.

#include <algorithm>

#include "decoder/base/byte_reader.h"
#include "fuzz/support/page_oracle.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(jbig, input) {
  ByteReader reader(input, 0);
  const uint8_t choices = reader.U8();
  const int height = reader.U8() + 1;
  const int width = std::max(1, reader.Slice(6, 2).U16() % 512);
  CheckPage(reader.rest(), {Coding::kJbig, width, height}, choices);
}

}  // namespace sluice::fuzz
