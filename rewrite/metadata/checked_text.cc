#include "rewrite/metadata/checked_text.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <span>
#include <utility>

#include "decoder/base/bytes.h"
#include "decoder/metadata/text.h"
#include "rewrite/io/active_content.h"

namespace sluice::rewrite {
namespace {

std::optional<uint32_t> ParseDigits(std::string_view digits, uint32_t base) {
  if (digits.empty() || digits.size() > 7) return std::nullopt;
  uint32_t number = 0;
  for (const char digit : digits) {
    const size_t value = std::string_view("0123456789abcdefABCDEF").find(digit);
    const size_t plain = value < 16 ? value : value - 6;
    if (plain >= base) return std::nullopt;
    number = number * base + static_cast<uint32_t>(plain);
  }
  return number;
}

// `name` is what stands between "&" and ";".
std::optional<char32_t> XmlEntity(std::string_view name) {
  constexpr auto kNamed = std::to_array<std::pair<std::string_view, char32_t>>(
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}});
  for (const auto& [known, character] : kNamed) {
    if (name == known) return character;
  }
  if (name.starts_with("#x")) return ParseDigits(name.substr(2), 16);
  return name.starts_with('#') ? ParseDigits(name.substr(1), 10) : std::nullopt;
}

// A byte that starts no character is taken as a space.
char32_t TakeCharacter(std::string_view& text, CheckedText::Source source) {
  constexpr size_t kLongestEntity = 10;
  const size_t end = text.substr(0, kLongestEntity).find(';');
  if (source == CheckedText::Source::kXml && text[0] == '&' &&
      end != std::string_view::npos) {
    if (const std::optional<char32_t> entity =
            XmlEntity(text.substr(1, end - 1))) {
      text.remove_prefix(end + 1);
      return *entity;
    }
  }
  const int ones = std::countl_one(static_cast<uint8_t>(text[0]));
  const Bytes bytes = AsBytes(text.substr(0, std::max(ones, 1)));
  const bool valid = IsUtf8(bytes);
  text.remove_prefix(valid ? bytes.size() : 1);
  if (!valid) return ' ';
  char32_t character = bytes[0] & (0x7F >> ones);
  for (const uint8_t byte : bytes.subspan(1))
    character = character << 6 | (byte & 0x3F);
  return character;
}

// These are the control characters, and those that reorder or break a line.
bool IsInvisible(char32_t character) {
  return character <= ' ' || (character >= 0x7F && character <= 0x9F) ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069);
}

// Reads three numbers such as "12:34:56", of which the first has `width`
// digits. One that cannot be read is too large for any date.
std::array<uint32_t, 3> ReadThreeNumbers(std::string_view text, size_t width) {
  constexpr uint32_t kUnreadable = 99999;
  if (text.size() < width + 6) return {kUnreadable, kUnreadable, kUnreadable};
  return {ParseDigits(text.substr(0, width), 10).value_or(kUnreadable),
          ParseDigits(text.substr(width + 1, 2), 10).value_or(kUnreadable),
          ParseDigits(text.substr(width + 4, 2), 10).value_or(kUnreadable)};
}

uint32_t DaysInMonth(uint32_t year, uint32_t month) {
  if (month == 2)
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
  return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

}  // namespace

bool CheckedText::Append(std::string_view piece) {
  if (piece.size() > kMaxSize - size_) return false;
  CopyTo(piece, std::span(text_).subspan(size_));
  size_ += piece.size();
  return true;
}

CheckedText CheckedText::Line(std::string_view text, Source source) {
  CheckedText line;
  for (bool fits = true; fits && !text.empty();) {
    char32_t character = TakeCharacter(text, source);
    if (IsInvisible(character)) {
      if (!line.empty() && !line.view().ends_with(' ')) fits = line.Append(" ");
      continue;
    }
    if (character == '<') character = '(';
    if (character == '>') character = ')';
    std::array<char, kMaxUtf8Length> encoded = {};
    const size_t length = EncodeUtf8(character, encoded);
    fits = line.Append(std::string_view(encoded.data(), length));
  }
  if (line.view().ends_with(' ')) --line.size_;
  ActiveContentScanner scanner;
  scanner.Scan(AsBytes(line.view()), line.size_, 0);
  return scanner.count() == 0 ? line : CheckedText();
}

CheckedText CheckedText::Date(std::string_view date, std::string_view time) {
  const auto [year, month, day] = ReadThreeNumbers(date, 4);
  const auto [hour, minute, second] = ReadThreeNumbers(time, 2);
  CheckedText checked;
  if (year < 1800 || year > 2200 || month < 1 || month > 12 || day < 1 ||
      day > DaysInMonth(year, month) || hour > 23 || minute > 59 ||
      second > 60) {
    return checked;
  }
  checked.Append(date.substr(0, 10));
  checked.Append(" ");
  checked.Append(time.substr(0, 8));
  for (const size_t separator : {4, 7, 13, 16}) checked.text_[separator] = ':';
  return checked;
}

}  // namespace sluice::rewrite
