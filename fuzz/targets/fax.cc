// MH, MR and MMR data. It follows five bytes: the oracle's choices, the coding,
// the width less one (two bytes) and the height less one.

#include <array>

#include "decoder/base/byte_reader.h"
#include "fuzz/support/page_oracle.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(fax, input) {
  constexpr std::array kCodings = {Coding::kMh, Coding::kMr, Coding::kMmr};
  ByteReader reader(input, 0);
  const uint8_t choices = reader.U8();
  const Coding coding = kCodings[reader.U8() % kCodings.size()];
  const int width = reader.U16() + 1;
  const int height = reader.U8() + 1;
  CheckPage(reader.rest(), {coding, width, height}, choices);
}

}  // namespace sluice::fuzz
