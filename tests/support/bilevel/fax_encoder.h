// A plain MH, MR and MMR encoder. Bits are text, so that a test can edit them.

#ifndef TESTS_SUPPORT_BILEVEL_FAX_ENCODER_H_
#define TESTS_SUPPORT_BILEVEL_FAX_ENCODER_H_

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sluice/image_info.h"
#include "tests/support/bilevel/bitmap.h"

namespace sluice::test {

inline constexpr std::string_view kEol = "000000000001";

// Packs the characters '0' and '1', skips all others, and pads with zeros.
std::vector<uint8_t> PackBits(std::string_view bits);

// The code words of each row, after its EOL and tag bit if it has them. In MR,
// every fourth row is one-dimensional.
std::vector<std::string> EncodeFaxRows(const Bitmap& page, Coding coding);

// The rows, then RTC or EOFB.
std::vector<uint8_t> JoinFaxRows(const std::vector<std::string>& rows,
                                 Coding coding);

inline std::vector<uint8_t> EncodeFax(const Bitmap& page, Coding coding) {
  return JoinFaxRows(EncodeFaxRows(page, coding), coding);
}

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_BILEVEL_FAX_ENCODER_H_
