// A big-endian TIFF directory (TIFF 6.0 section 2), as Exif uses it too.

#ifndef REWRITE_METADATA_DIRECTORY_WRITER_H_
#define REWRITE_METADATA_DIRECTORY_WRITER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>

#include "decoder/syntax/tiff_tags.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/density.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// The header of a file whose first directory follows at once.
inline constexpr uint32_t kTiffHeaderSize = 8;
void WriteTiffHeader(ByteWriter& out);

// Takes tags in any order, each once.
class DirectoryWriter {
 public:
  void AddShorts(tiff::Tag tag, std::span<const uint32_t> values);
  void AddShort(tiff::Tag tag, uint32_t value) {
    AddShorts(tag, std::array{value});
  }
  void AddLong(tiff::Tag tag, uint32_t value);
  // `values` holds numerators and denominators in turn.
  void AddRationals(tiff::Tag tag, std::span<const uint32_t> values);

  // Neither copies, and neither adds an empty value. Text gets its final zero.
  void AddText(tiff::Tag tag, Bytes text);
  void AddBytes(tiff::Tag tag, Bytes bytes);

  void AddOrientation(Orientation orientation);
  void AddDensity(const FineDensity& density);

  bool empty() const { return count_ == 0; }

  // The size includes the values that follow the table, and is always even.
  uint64_t size() const;

  // The directory lies at `offset`, and the next one at `next`.
  void Write(uint64_t offset, uint64_t next, ByteWriter& out) const;

 private:
  struct Entry {
    uint64_t ValueSize() const;
    void WriteValue(ByteWriter& out) const;

    tiff::Tag tag = {};
    uint16_t type = 0;
    size_t count = 0;
    std::array<uint32_t, 12> numbers = {};
    Bytes bytes = {};
  };

  void AddNumbers(Entry entry, std::span<const uint32_t> values);
  void Insert(const Entry& entry);

  std::array<Entry, 24> entries_ = {};
  size_t count_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_DIRECTORY_WRITER_H_
