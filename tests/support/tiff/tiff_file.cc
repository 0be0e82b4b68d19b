#include "tests/support/tiff/tiff_file.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "tests/support/require.h"

namespace sluice::test {
namespace {

// Of one TiffValue.
size_t NumberSize(TiffType type) {
  switch (type) {
    case TiffType::kShort:
      return 2;
    case TiffType::kLong:
    case TiffType::kRational:
      return 4;
    case TiffType::kLong8:
      return 8;
    default:
      return 1;
  }
}

// Sizes do not depend on offsets, so a first pass finds the offsets that a
// second one writes.
class TiffWriter {
 public:
  explicit TiffWriter(const TiffFile& file)
      : file_(file),
        word_(file.bigtiff ? 8 : 4),
        directories_(file.pages.size() + 1),
        blobs_(file.pages.size()) {}

  std::vector<uint8_t> Write() {
    out_.assign(2, file_.big_endian ? 'M' : 'I');
    Put(out_, file_.bigtiff ? 43 : 42, 2);
    if (file_.bigtiff) {
      Put(out_, 8, 2);
      Put(out_, 0, 2);
    }
    Put(out_, directories_[0], word_);
    for (size_t i = 0; i < file_.pages.size(); ++i) {
      blobs_[i].resize(file_.pages[i].blobs.size());
      if (!file_.directory_first) WriteBlobs(i);
      WriteDirectory(i);
      if (file_.directory_first) WriteBlobs(i);
    }
    return std::move(out_);
  }

 private:
  void Put(std::vector<uint8_t>& to, uint64_t value, size_t size) const {
    for (size_t i = 0; i < size; ++i) {
      to.push_back(value >> 8 * (file_.big_endian ? size - 1 - i : i));
    }
  }

  void WriteBlobs(size_t index) {
    const TiffPage& page = file_.pages[index];
    std::vector<size_t> order = page.blob_order;
    if (order.empty()) {
      order.resize(page.blobs.size());
      std::iota(order.begin(), order.end(), 0);
    }
    for (const size_t blob : order) {
      blobs_[index][blob] = out_.size();
      out_.insert(out_.end(), page.blobs[blob].begin(), page.blobs[blob].end());
    }
  }

  std::vector<uint8_t> Encode(size_t index, const TiffEntry& entry) const {
    std::vector<uint8_t> bytes;
    for (const TiffValue& value : entry.values) {
      uint64_t number = value.number;
      if (value.offset_of) number += blobs_[index][*value.offset_of];
      if (value.size_of) {
        number += file_.pages[index].blobs[*value.size_of].size();
      }
      Put(bytes, number, NumberSize(entry.type));
    }
    return bytes;
  }

  void WriteDirectory(size_t index) {
    const TiffPage& page = file_.pages[index];
    out_.resize(out_.size() + out_.size() % 2);
    directories_[index] = out_.size();
    Put(out_, page.entries.size(), file_.bigtiff ? 8 : 2);
    const size_t end =
        out_.size() + page.entries.size() * (4 + 2 * word_) + word_;
    std::vector<uint8_t> values;
    for (const TiffEntry& entry : page.entries) {
      const size_t parts = entry.type == TiffType::kRational ? 2 : 1;
      Put(out_, entry.tag, 2);
      Put(out_, static_cast<uint16_t>(entry.type), 2);
      Put(out_, entry.count.value_or(entry.values.size() / parts), word_);
      std::vector<uint8_t> bytes = Encode(index, entry);
      const bool fits = bytes.size() <= word_;
      if (!fits) Put(out_, end + values.size(), word_);
      bytes.resize(fits ? word_ : bytes.size() + bytes.size() % 2);
      std::vector<uint8_t>& to = fits ? out_ : values;
      to.insert(to.end(), bytes.begin(), bytes.end());
    }
    Put(out_, directories_[page.next_page.value_or(index + 1)], word_);
    out_.insert(out_.end(), values.begin(), values.end());
  }

  const TiffFile& file_;
  size_t word_;
  std::vector<uint8_t> out_;
  // Offsets. The directory after the last is at zero.
  std::vector<uint64_t> directories_;
  std::vector<std::vector<uint64_t>> blobs_;
};

}  // namespace

TiffPage& TiffPage::Set(TiffEntry entry) {
  Remove(entry.tag);
  const auto later = std::find_if(
      entries.begin(), entries.end(),
      [&](const TiffEntry& other) { return other.tag > entry.tag; });
  entries.insert(later, std::move(entry));
  return *this;
}

TiffPage& TiffPage::SetShorts(uint16_t tag, const std::vector<int>& values) {
  TiffEntry entry = {tag, TiffType::kShort};
  for (const uint64_t value : values) entry.values.push_back({value});
  return Set(entry);
}

TiffPage& TiffPage::SetLong(uint16_t tag, uint64_t value) {
  return Set({tag, TiffType::kLong, {{value}}});
}

TiffPage& TiffPage::SetRationals(uint16_t tag,
                                 std::initializer_list<double> values) {
  constexpr uint64_t kDenominator = 10000;
  TiffEntry entry = {tag, TiffType::kRational};
  for (const double value : values) {
    entry.values.push_back(
        {static_cast<uint64_t>(value * 2 * kDenominator + 1) / 2});
    entry.values.push_back({kDenominator});
  }
  return Set(entry);
}

TiffPage& TiffPage::SetBytes(uint16_t tag, std::span<const uint8_t> bytes) {
  TiffEntry entry = {tag, TiffType::kUndefined};
  for (const uint8_t byte : bytes) entry.values.push_back({byte});
  return Set(entry);
}

TiffPage& TiffPage::SetText(uint16_t tag, std::string_view text) {
  TiffEntry entry = {tag, TiffType::kAscii};
  for (const char c : text) entry.values.push_back({static_cast<uint8_t>(c)});
  entry.values.push_back({0});
  return Set(entry);
}

TiffPage& TiffPage::Remove(uint16_t tag) {
  std::erase_if(entries,
                [tag](const TiffEntry& entry) { return entry.tag == tag; });
  return *this;
}

TiffPage& TiffPage::ListSegments(bool tiled, size_t first_blob) {
  TiffEntry offsets = {tiled ? tiff_tag::kTileOffsets
                             : tiff_tag::kStripOffsets};
  TiffEntry counts = {tiled ? tiff_tag::kTileByteCounts
                            : tiff_tag::kStripByteCounts};
  for (size_t i = first_blob; i < blobs.size(); ++i) {
    offsets.values.push_back({.offset_of = i});
    counts.values.push_back({.size_of = i});
  }
  return Set(offsets).Set(counts);
}

TiffEntry& TiffPage::Find(uint16_t tag) {
  for (TiffEntry& entry : entries) {
    if (entry.tag == tag) return entry;
  }
  Fail("the page has no such entry");
}

std::vector<uint8_t> TiffPage::Bytes() const {
  return TiffFile{{*this}}.Bytes();
}

std::vector<uint8_t> TiffFile::Bytes() const {
  TiffWriter writer(*this);
  writer.Write();
  return writer.Write();
}

}  // namespace sluice::test
