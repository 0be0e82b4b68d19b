#include "rewrite/metadata/directory_writer.h"

#include <numeric>

namespace sluice::rewrite {
namespace {

constexpr uint16_t kAscii = 2;
constexpr uint16_t kShort = 3;
constexpr uint16_t kLong = 4;
constexpr uint16_t kRational = 5;
constexpr uint16_t kUndefined = 7;

constexpr uint64_t kInlineSize = 4;

// A table is the count, the entries and the link to the next directory.
uint64_t TableSize(size_t entries) { return 2 + 12 * entries + 4; }

// Returns the room that a value takes after the table.
uint64_t OutsideSize(uint64_t size) {
  return size > kInlineSize ? size + size % 2 : 0;
}

std::array<uint32_t, 2> LowestTerms(uint32_t numerator, uint32_t denominator) {
  const uint32_t common = std::gcd(numerator, denominator);
  return {numerator / common, denominator / common};
}

}  // namespace

void WriteTiffHeader(ByteWriter& out) {
  out.Text("MM");
  out.U16(42);
  out.U32(kTiffHeaderSize);
}

void DirectoryWriter::AddShorts(tiff::Tag tag,
                                std::span<const uint32_t> values) {
  AddNumbers({tag, kShort, values.size()}, values);
}

void DirectoryWriter::AddLong(tiff::Tag tag, uint32_t value) {
  AddNumbers({tag, kLong, 1}, std::array{value});
}

void DirectoryWriter::AddRationals(tiff::Tag tag,
                                   std::span<const uint32_t> values) {
  AddNumbers({tag, kRational, values.size() / 2}, values);
}

void DirectoryWriter::AddText(tiff::Tag tag, Bytes text) {
  if (!text.empty()) Insert({tag, kAscii, text.size() + 1, {}, text});
}

void DirectoryWriter::AddBytes(tiff::Tag tag, Bytes bytes) {
  if (!bytes.empty()) Insert({tag, kUndefined, bytes.size(), {}, bytes});
}

void DirectoryWriter::AddOrientation(Orientation orientation) {
  if (orientation == Orientation::kUpright) return;
  AddShort(tiff::Tag::kOrientation, static_cast<uint32_t>(orientation));
}

void DirectoryWriter::AddDensity(const FineDensity& density) {
  AddRationals(tiff::Tag::kXResolution,
               LowestTerms(density.x, density.divisor));
  AddRationals(tiff::Tag::kYResolution,
               LowestTerms(density.y, density.divisor));
  AddShort(tiff::Tag::kResolutionUnit, density.unit + 1U);
}

uint64_t DirectoryWriter::size() const {
  uint64_t total = TableSize(count_);
  for (const Entry& entry : std::span(entries_).first(count_)) {
    total += OutsideSize(entry.ValueSize());
  }
  return total;
}

void DirectoryWriter::Write(uint64_t offset, uint64_t next,
                            ByteWriter& out) const {
  const auto entries = std::span(entries_).first(count_);
  uint64_t value_offset = offset + TableSize(count_);
  out.U16(count_);
  for (const Entry& entry : entries) {
    out.U16(static_cast<uint16_t>(entry.tag));
    out.U16(entry.type);
    out.U32(entry.count);
    if (entry.ValueSize() > kInlineSize) {
      out.U32(value_offset);
      value_offset += OutsideSize(entry.ValueSize());
    } else {
      entry.WriteValue(out);
      out.Zeros(static_cast<size_t>(kInlineSize - entry.ValueSize()));
    }
  }
  out.U32(next);
  for (const Entry& entry : entries) {
    if (entry.ValueSize() <= kInlineSize) continue;
    entry.WriteValue(out);
    out.Zeros(static_cast<size_t>(entry.ValueSize() % 2));
  }
}

uint64_t DirectoryWriter::Entry::ValueSize() const {
  if (!bytes.empty()) return count;
  if (type == kShort) return count * 2;
  return count * (type == kLong ? 4 : 8);
}

void DirectoryWriter::Entry::WriteValue(ByteWriter& out) const {
  if (!bytes.empty()) {
    out.Write(bytes);
    out.Zeros(count - bytes.size());
    return;
  }
  for (const uint32_t number :
       std::span(numbers).first(type == kRational ? 2 * count : count)) {
    type == kShort ? out.U16(number) : out.U32(number);
  }
}

void DirectoryWriter::AddNumbers(Entry entry,
                                 std::span<const uint32_t> values) {
  CopyTo(values, std::span(entry.numbers));
  Insert(entry);
}

void DirectoryWriter::Insert(const Entry& entry) {
  size_t index = count_++;
  for (; index > 0 && entries_[index - 1].tag > entry.tag; --index) {
    entries_[index] = entries_[index - 1];
  }
  entries_[index] = entry;
}

}  // namespace sluice::rewrite
