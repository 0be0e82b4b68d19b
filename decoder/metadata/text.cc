#include "decoder/metadata/text.h"

#include <array>
#include <bit>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"

namespace sluice {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr char32_t kHighSurrogate = 0xD800;
constexpr char32_t kLowSurrogate = 0xDC00;
constexpr char32_t kAfterSurrogates = 0xE000;
constexpr uint64_t kWorkPerByte = 4;

bool IsCharacter(char32_t value) {
  return value < kHighSurrogate ||
         (value >= kAfterSurrogates && value <= 0x10FFFF);
}

size_t Utf8Length(char32_t value) {
  if (value < 0x80) return 1;
  if (value < 0x800) return 2;
  return value < 0x10000 ? 3 : 4;
}

// The length of the multi-byte character that `bytes` starts with, or zero.
size_t SequenceLength(Bytes bytes) {
  const auto length = static_cast<size_t>(std::countl_one(bytes[0]));
  if (length < 2 || length > kMaxUtf8Length || length > bytes.size()) return 0;
  char32_t value = bytes[0] & (0x7FU >> length);
  for (const uint8_t byte : bytes.subspan(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    value = value << 6 | (byte & 0x3FU);
  }
  return IsCharacter(value) && Utf8Length(value) == length ? length : 0;
}

char32_t ReadUtf16(ByteReader& units) {
  const char32_t high = units.U16();
  if (high < kHighSurrogate || high >= kLowSurrogate) return high;
  const char32_t low = ByteReader(units).U16();
  if (low < kLowSurrogate || low >= kAfterSurrogates) return kReplacement;
  units.Skip(2);
  return 0x10000 + ((high - kHighSurrogate) << 10) + (low - kLowSurrogate);
}

Bytes TrimEnd(Bytes bytes, char padding) {
  // With nothing but padding, npos + 1 is zero.
  return bytes.first(AsText(bytes).find_last_not_of(padding) + 1);
}

}  // namespace

bool IsUtf8(Bytes bytes) {
  for (size_t at = 0; at < bytes.size();) {
    const size_t length =
        bytes[at] < 0x80 ? 1 : SequenceLength(bytes.subspan(at));
    if (length == 0) return false;
    at += length;
  }
  return true;
}

size_t EncodeUtf8(char32_t code_point, std::span<char> out) {
  constexpr std::array<uint8_t, kMaxUtf8Length> kLead = {0, 0xC0, 0xE0, 0xF0};
  char32_t value = IsCharacter(code_point) ? code_point : kReplacement;
  const size_t length = Utf8Length(value);
  for (size_t i = length - 1; i > 0; --i) {
    out[i] = static_cast<char>(0x80 | (value & 0x3F));
    value >>= 6;
  }
  out[0] = static_cast<char>(kLead[length - 1] | value);
  return length;
}

std::string_view Utf16ToUtf8(Bytes utf16, std::span<char> out) {
  ByteReader units(utf16, 0);
  size_t size = 0;
  while (out.size() - size >= kMaxUtf8Length) {
    const char32_t character = ReadUtf16(units);
    if (character == 0) break;
    size += EncodeUtf8(character, out.subspan(size));
  }
  return AsText(AsBytes(out.first(size)));
}

Bytes CutAtNul(Bytes raw) {
  const std::string_view text = AsText(raw);
  return TrimEnd(AsBytes(text.substr(0, text.find('\0'))), ' ');
}

Status EmitText(Context& context, Field field, Bytes raw) {
  Budget& budget = context.budget();
  SLUICE_RETURN_IF_ERROR(
      budget.ChargeWork(CheckedSize(raw.size()) * kWorkPerByte));
  const Bytes text = TrimEnd(raw, '\0');
  if (IsUtf8(text)) {
    field.value = AsText(text);
    return context.Emit(field);
  }
  Buffer<char> utf8;
  SLUICE_RETURN_IF_ERROR(
      utf8.AllocateUninitialized(budget, CheckedSize(text.size()) * 2));
  size_t size = 0;
  for (const uint8_t byte : text) {
    size += EncodeUtf8(byte, utf8.span().subspan(size));
  }
  field.value = AsText(AsBytes(utf8.span().first(size)));
  return context.Emit(field);
}

}  // namespace sluice
