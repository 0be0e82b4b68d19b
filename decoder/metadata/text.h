// Turns bytes from a file into valid UTF-8.

#ifndef DECODER_METADATA_TEXT_H_
#define DECODER_METADATA_TEXT_H_

#include <cstddef>
#include <span>
#include <string_view>

#include "decoder/base/bytes.h"
#include "decoder/base/context.h"

namespace sluice {

inline constexpr size_t kMaxUtf8Length = 4;

// RFC 3629 allows no overlong forms, surrogates or values above U+10FFFF.
bool IsUtf8(Bytes bytes);

// Writes one character, or U+FFFD if `code_point` is none, and returns its
// length. `out` must have room for it.
size_t EncodeUtf8(char32_t code_point, std::span<char> out);

// Converts as much big-endian UTF-16 as fits in `out`, up to the first NUL.
std::string_view Utf16ToUtf8(Bytes utf16, std::span<char> out);

// The bytes before the first NUL, without trailing spaces.
Bytes CutAtNul(Bytes raw);

// Emits `field` with `raw` as its value, less trailing NULs: as it is if it is
// UTF-8, and otherwise read as Latin-1. Charges work, but not metadata.
Status EmitText(Context& context, Field field, Bytes raw);

}  // namespace sluice

#endif  // DECODER_METADATA_TEXT_H_
