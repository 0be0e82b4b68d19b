// T.84 F.2.3.2.1: strings, from their declared character set to UTF-8.

#ifndef DECODER_CONTAINER_SPIFF_STRING_FIELD_H_
#define DECODER_CONTAINER_SPIFF_STRING_FIELD_H_

#include <cstdint>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/syntax/spiff_codes.h"

namespace sluice::spiff {

// Other character sets are parts of ISO 8859.
inline constexpr uint8_t kT51Charset = 254;
inline constexpr uint8_t kIso10646Charset = 255;

// "ISO 8859-1" and so on; empty if `charset` stands for none.
std::string_view CharsetName(uint8_t charset);

struct StringField {
  Tag tag = Tag::kTitle;
  int32_t index = 0;
  uint8_t charset = 0;
  // The bytes from its start to the end of its entry, to the next item of
  // indirect data, or to the end of the file.
  uint64_t room = 0;
};

// Takes one string and its single zero byte from `bytes`, and reports it as
// "text". An indirect string may run on past its room, into another.
Status ReadString(Context& context, const StringField& field,
                  ByteReader& bytes);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_STRING_FIELD_H_
