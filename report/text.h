// Making bytes from a file safe to show.

#ifndef REPORT_TEXT_H_
#define REPORT_TEXT_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace sluice::report {

inline std::string_view AsText(std::span<const uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

// The shortest form that reads back as the same value, in any locale.
std::string FormatReal(double value);

// UTF-8 as it is; anything else is read as ISO 8859-1, which loses no byte.
std::string ToUtf8(std::string_view bytes);

// The longest prefix of at most `size` bytes that splits no UTF-8 character.
std::string_view Prefix(std::string_view text, size_t size);

// One line that cannot steer a terminal: control characters, direction
// overrides and bytes that are not UTF-8 become backslash escapes.
std::string EscapeForTerminal(std::string_view text);

// A quoted JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string QuoteForJson(std::string_view text);

}  // namespace sluice::report

#endif  // REPORT_TEXT_H_
