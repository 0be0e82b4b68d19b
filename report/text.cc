#include "report/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <memory>
#include <optional>

namespace sluice::report {
namespace {

struct Character {
  // Empty for a byte that starts no well-formed sequence.
  std::optional<uint32_t> code;
  std::string_view bytes;
};

bool IsContinuation(char byte) {
  return (static_cast<uint8_t>(byte) & 0xC0) == 0x80;
}

Character FirstCharacter(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text.front());
  if (lead < 0x80) return {lead, text.substr(0, 1)};
  const Character invalid = {std::nullopt, text.substr(0, 1)};
  const auto length = static_cast<size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || length > text.size()) return invalid;
  uint32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!IsContinuation(byte)) return invalid;
    code = code << 6 | (static_cast<uint8_t>(byte) & 0x3FU);
  }
  constexpr std::array<uint32_t, 3> kSmallest = {0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < kSmallest[length - 2] || code > 0x10FFFF || surrogate) {
    return invalid;
  }
  return {code, text.substr(0, length)};
}

Character TakeCharacter(std::string_view& text) {
  const Character character = FirstCharacter(text);
  text.remove_prefix(character.bytes.size());
  return character;
}

// C0 and C1 controls, line separators and the marks that reorder text.
bool IsControl(uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || code == 0x061C ||
         code == 0x200E || code == 0x200F ||
         (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

void AppendHex(std::string_view prefix, uint32_t value, int digits,
               std::string& out) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  out.append(prefix);
  while (digits-- > 0) out.push_back(kDigits[value >> (4 * digits) & 15]);
}

// The escapes that terminal text and JSON have in common.
void AppendEscaped(uint32_t code, std::string_view bytes, std::string& out) {
  if (code == '\\') {
    out.append("\\\\");
  } else if (code == '\n') {
    out.append("\\n");
  } else if (code == '\t') {
    out.append("\\t");
  } else if (IsControl(code)) {
    AppendHex("\\u", code, 4, out);
  } else {
    out.append(bytes);
  }
}

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    if (!TakeCharacter(text).code) return false;
  }
  return true;
}

}  // namespace

std::string FormatReal(double value) {
  std::array<char, 32> digits = {};
  return {
      digits.data(),
      std::to_chars(digits.data(), std::to_address(digits.end()), value).ptr};
}

std::string ToUtf8(std::string_view bytes) {
  if (IsUtf8(bytes)) return std::string(bytes);
  std::string out;
  for (const char byte : bytes) {
    const auto code = static_cast<uint8_t>(byte);
    if (code < 0x80) {
      out.push_back(byte);
    } else {
      out.push_back(static_cast<char>(0xC0 | code >> 6));
      out.push_back(static_cast<char>(0x80 | (code & 0x3F)));
    }
  }
  return out;
}

std::string_view Prefix(std::string_view text, size_t size) {
  if (text.size() <= size) return text;
  const size_t shortest = size - std::min<size_t>(size, 3);
  while (size > shortest && IsContinuation(text[size])) --size;
  return text.substr(0, size);
}

std::string EscapeForTerminal(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto [code, bytes] = TakeCharacter(text);
    if (code) {
      AppendEscaped(*code, bytes, out);
    } else {
      AppendHex("\\x", static_cast<uint8_t>(bytes.front()), 2, out);
    }
  }
  return out;
}

std::string QuoteForJson(std::string_view text) {
  std::string out = "\"";
  while (!text.empty()) {
    const auto [code, bytes] = TakeCharacter(text);
    if (!code) {
      out.append("\\ufffd");
    } else if (*code == '"') {
      out.append("\\\"");
    } else {
      AppendEscaped(*code, bytes, out);
    }
  }
  return out.append("\"");
}

}  // namespace sluice::report
