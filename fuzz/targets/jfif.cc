// Whole JPEG files of every process: JFIF, Exif, Adobe and bare streams.

#include <algorithm>
#include <array>

#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"

namespace sluice::fuzz {

SLUICE_FUZZ_TARGET(jfif, input) {
  test::DecodeSetup setup = ChooseSetup(input);
  // EOI and then SOI: what stands before is a tables-only stream.
  constexpr std::array<uint8_t, 4> kJoint = {0xFF, 0xD9, 0xFF, 0xD8};
  const auto joint =
      std::search(input.begin(), input.end(), kJoint.begin(), kJoint.end());
  CheckDecoding(input, setup);
  if (joint == input.end()) return;
  const size_t tables_size = joint - input.begin() + 2;
  setup.options.jpeg_tables = input.first(tables_size);
  CheckDecoding(input.subspan(tables_size), setup);
}

}  // namespace sluice::fuzz
