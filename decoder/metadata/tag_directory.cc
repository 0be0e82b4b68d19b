#include "decoder/metadata/tag_directory.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace sluice {
namespace {

constexpr uint16_t kMagic = 42;
constexpr uint32_t kTiffHeaderSize = 8;
constexpr uint64_t kEntrySize = 12;
constexpr uint64_t kInlineSize = 4;

uint64_t SizeOf(TagType type) {
  switch (type) {
    case TagType::kByte:
    case TagType::kAscii:
    case TagType::kSignedByte:
    case TagType::kUndefined:
    case TagType::kUtf8:
      return 1;
    case TagType::kShort:
    case TagType::kSignedShort:
      return 2;
    case TagType::kLong:
    case TagType::kSignedLong:
    case TagType::kFloat:
    case TagType::kDirectory:
      return 4;
    case TagType::kRational:
    case TagType::kSignedRational:
    case TagType::kDouble:
      return 8;
  }
  return 0;
}

template <typename Part>
std::optional<double> ReadFraction(ByteReader& values) {
  const auto numerator = static_cast<Part>(values.U32());
  const auto denominator = static_cast<Part>(values.U32());
  if (denominator == 0) return std::nullopt;
  return static_cast<double>(numerator) / static_cast<double>(denominator);
}

std::optional<double> ReadNumber(TagType type, ByteReader& values) {
  switch (type) {
    case TagType::kByte:
    case TagType::kUndefined:
      return values.U8();
    case TagType::kShort:
      return values.U16();
    case TagType::kLong:
    case TagType::kDirectory:
      return values.U32();
    case TagType::kSignedByte:
      return static_cast<int8_t>(values.U8());
    case TagType::kSignedShort:
      return static_cast<int16_t>(values.U16());
    case TagType::kSignedLong:
      return static_cast<int32_t>(values.U32());
    case TagType::kRational:
      return ReadFraction<uint32_t>(values);
    case TagType::kSignedRational:
      return ReadFraction<int32_t>(values);
    case TagType::kFloat:
      return std::bit_cast<float>(values.U32());
    case TagType::kDouble:
      return std::bit_cast<double>(values.U64());
    case TagType::kAscii:
    case TagType::kUtf8:
      break;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> TagEntry::Number() const {
  ByteReader reader = values;
  const std::optional<double> number = ReadNumber(type, reader);
  if (!number || !reader.ok() || !std::isfinite(*number)) return std::nullopt;
  return number;
}

std::optional<uint32_t> TagEntry::Integer() const {
  const double number = Number().value_or(-1);
  if (number < 0 || number > std::numeric_limits<uint32_t>::max()) {
    return std::nullopt;
  }
  const auto whole = static_cast<uint32_t>(number);
  return whole == number ? std::optional(whole) : std::nullopt;
}

std::optional<TagHeader> ParseTagHeader(ByteReader data) {
  ByteReader header = data;
  if (header.Consume("II")) {
    header.set_order(ByteOrder::kLittleEndian);
  } else if (header.Consume("MM")) {
    header.set_order(ByteOrder::kBigEndian);
  } else {
    return std::nullopt;
  }
  data.set_order(header.order());
  const uint16_t magic = header.U16();
  const uint32_t first_directory = header.U32();
  if (!header.ok() || magic != kMagic) return std::nullopt;
  return TagHeader{data, first_directory};
}

TagDirectory::TagDirectory(const TagHeader& header, uint32_t position)
    : data_(header.data) {
  if (position < kTiffHeaderSize) return;
  ByteReader reader = data_;
  reader.Skip(position);
  const uint64_t size = reader.U16() * kEntrySize;
  entries_ = reader.Slice(0, std::min<uint64_t>(size, reader.size()));
  reader.Skip(size);
  whole_ = reader.ok();
  next_directory_ = reader.U32();
}

std::optional<TagEntry> TagDirectory::Next() {
  if (entries_.size() < kEntrySize) return std::nullopt;
  TagEntry entry;
  entry.offset = entries_.offset();
  entry.tag = entries_.U16();
  entry.type = static_cast<TagType>(entries_.U16());
  entry.count = entries_.U32();
  ByteReader field = entries_.Split(kInlineSize);
  const uint64_t size = SizeOf(entry.type) * entry.count;
  entry.values =
      size <= kInlineSize ? field.Split(size) : data_.Slice(field.U32(), size);
  return entry;
}

TagEntry TagDirectory::Find(uint16_t tag) const {
  TagDirectory rest = *this;
  while (const std::optional<TagEntry> entry = rest.Next()) {
    if (entry->tag == tag) return *entry;
  }
  return {};
}

}  // namespace sluice
