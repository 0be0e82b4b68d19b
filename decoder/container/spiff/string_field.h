// T.84 F.2.3: strings, from their declared character set to UTF-8.

#ifndef DECODER_CONTAINER_SPIFF_STRING_FIELD_H_
#define DECODER_CONTAINER_SPIFF_STRING_FIELD_H_

#include <cstdint>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"

namespace sluice::spiff {

// Other character sets are parts of ISO 8859.
inline constexpr uint8_t kT51Charset = 254;
inline constexpr uint8_t kIso10646Charset = 255;

// "ISO 8859-1" and so on; empty if `charset` stands for none.
std::string_view CharsetName(uint8_t charset);

struct StringField {
  std::string_view group;
  int32_t index = 0;
  uint8_t charset = 0;
  // Whether padding follows it, and not the next piece of indirect data.
  bool direct = true;
};

// Takes one string and its terminator from `bytes`, and reports it as "text".
Status ReadString(Context& context, const StringField& field,
                  ByteReader& bytes);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_STRING_FIELD_H_
