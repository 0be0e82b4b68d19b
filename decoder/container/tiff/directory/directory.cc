#include "decoder/container/tiff/directory/directory.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

namespace sluice::tiff {
namespace {

using Form = ValueType::Form;

constexpr uint16_t kClassicVersion = 42;
constexpr uint16_t kBigVersion = 43;

constexpr auto kTypes = std::to_array<ValueType>({
    {},
    {Form::kUnsigned, 1},        // BYTE
    {Form::kOpaque, 1},          // ASCII
    {Form::kUnsigned, 2},        // SHORT
    {Form::kUnsigned, 4},        // LONG
    {Form::kRational, 8},        // RATIONAL
    {Form::kSigned, 1},          // SBYTE
    {Form::kOpaque, 1},          // UNDEFINED
    {Form::kSigned, 2},          // SSHORT
    {Form::kSigned, 4},          // SLONG
    {Form::kSignedRational, 8},  // SRATIONAL
    {Form::kFloat, 4},           // FLOAT
    {Form::kFloat, 8},           // DOUBLE
    {Form::kUnsigned, 4},        // IFD
    {},
    {},
    {Form::kUnsigned, 8},  // LONG8
    {Form::kSigned, 8},    // SLONG8
    {Form::kUnsigned, 8},  // IFD8
});

double ReadWhole(ByteReader& value, size_t size, bool is_signed) {
  const uint64_t bits = value.Unsigned(size);
  if (!is_signed) return static_cast<double>(bits);
  const size_t unused = 64 - 8 * size;
  return static_cast<double>(static_cast<int64_t>(bits << unused) >> unused);
}

std::optional<double> ReadFraction(ByteReader value, bool is_signed) {
  const double numerator = ReadWhole(value, 4, is_signed);
  const double denominator = ReadWhole(value, 4, is_signed);
  if (denominator == 0) return std::nullopt;
  return numerator / denominator;
}

std::optional<double> ReadFloat(ByteReader value, size_t size) {
  const double number = size == 4 ? std::bit_cast<float>(value.U32())
                                  : std::bit_cast<double>(value.U64());
  constexpr double kLargest = std::numeric_limits<double>::max();
  if (number >= -kLargest && number <= kLargest) return number;
  return std::nullopt;
}

}  // namespace

Result<FileHeader> ParseFileHeader(ByteReader bytes) {
  const uint64_t end = bytes.size();
  FileHeader header;
  if (bytes.Consume("MM")) {
    header.order = ByteOrder::kBigEndian;
  } else if (!bytes.Consume("II")) {
    return Invalid(Code::kTiffBadHeader, 0,
                   {"the TIFF header names no byte order"});
  }
  bytes.set_order(header.order);
  const uint16_t version = bytes.U16();
  header.big = version == kBigVersion;
  if (end < header.size()) return Invalid(Code::kTruncated, end);
  if (!header.big && version != kClassicVersion) {
    return Invalid(Code::kTiffBadHeader, 2,
                   {"there is no TIFF version {}", version});
  }
  if (header.big && bytes.U16() != header.offset_size()) {
    return Invalid(Code::kTiffBadHeader, 4,
                   {"the BigTIFF header's offset size is not 8"});
  }
  if (header.big && bytes.U16() != 0) {
    return Invalid(Code::kTiffBadHeader, 6,
                   {"the BigTIFF header's reserved field is not zero"});
  }
  const uint64_t pointer = bytes.offset();
  header.first_directory = bytes.Unsigned(header.offset_size());
  if (header.first_directory == 0) {
    return Invalid(Code::kTiffBadHeader, pointer,
                   {"the TIFF header points to no directory"});
  }
  if (header.first_directory >= kBigHeaderSize && bytes.Consume("CR\x02")) {
    bytes.Skip(1);  // The minor version.
    header.cr2_directory = bytes.U32();
  }
  return header;
}

std::optional<double> ReadReal(ValueType type, ByteReader value) {
  switch (type.form) {
    case Form::kUnsigned:
    case Form::kSigned:
      return ReadWhole(value, type.size, type.form == Form::kSigned);
    case Form::kRational:
    case Form::kSignedRational:
      return ReadFraction(value, type.form == Form::kSignedRational);
    case Form::kFloat:
      return ReadFloat(value, type.size);
    case Form::kUnknown:
    case Form::kOpaque:
      break;
  }
  return std::nullopt;
}

std::optional<uint64_t> ReadInteger(ValueType type, ByteReader value) {
  if (type.form == Form::kUnsigned) return value.Unsigned(type.size);
  constexpr double kLargestExact = 0x1p53;
  const std::optional<double> real = ReadReal(type, value);
  if (!real || *real < 0 || *real > kLargestExact) return std::nullopt;
  const auto integer = static_cast<uint64_t>(*real);
  if (static_cast<double>(integer) != *real) return std::nullopt;
  return integer;
}

std::optional<uint64_t> Ifd::Integer(Tag tag) const {
  for (const IfdEntry& entry : entries) {
    if (entry.tag == tag) return entry.integer;
  }
  return std::nullopt;
}

bool Ifd::Has(Tag tag) const {
  return std::ranges::count(entries.span(), tag, &IfdEntry::tag) > 0;
}

bool Ifd::IsReduced() const {
  constexpr uint64_t kOldReduced = 2;
  if (const auto type = Integer(Tag::kNewSubfileType)) return (*type & 1) != 0;
  return Integer(Tag::kSubfileType) == kOldReduced;
}

IfdEntry ParseEntry(const FileHeader& header, ByteReader& entries) {
  IfdEntry entry;
  entry.offset = entries.offset();
  entry.tag = static_cast<Tag>(entries.U16());
  entry.type_code = entries.U16();
  if (entry.type_code < kTypes.size()) entry.type = kTypes[entry.type_code];
  const CheckedSize count = entries.Unsigned(header.offset_size());
  entry.values.size = (count * entry.type.size).value();
  ByteReader field = entries.Split(header.offset_size());
  entry.is_inline = entry.values.size <= field.size();
  if (!entry.is_inline) {
    entry.values.offset = field.Unsigned(field.size());
    return entry;
  }
  entry.values.offset = field.offset();
  if (entry.values.size > 0) entry.integer = ReadInteger(entry.type, field);
  return entry;
}

}  // namespace sluice::tiff
