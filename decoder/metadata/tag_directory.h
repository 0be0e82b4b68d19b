// The TIFF structure that Exif and MPF borrow, read from bytes held in memory.

#ifndef DECODER_METADATA_TAG_DIRECTORY_H_
#define DECODER_METADATA_TAG_DIRECTORY_H_

#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"

namespace sluice {

// TIFF 6.0 section 2, with IFD from its supplement and UTF-8 from Exif 3.0.
enum class TagType : uint16_t {
  kByte = 1,
  kAscii = 2,
  kShort = 3,
  kLong = 4,
  kRational = 5,
  kSignedByte = 6,
  kUndefined = 7,
  kSignedShort = 8,
  kSignedLong = 9,
  kSignedRational = 10,
  kFloat = 11,
  kDouble = 12,
  kDirectory = 13,
  kUtf8 = 129,
};

struct TagEntry {
  // The first value, whatever its numeric type, if it is finite.
  std::optional<double> Number() const;
  // The same, if it is a whole number that fits.
  std::optional<uint32_t> Integer() const;

  uint16_t tag = 0;
  TagType type = TagType::kUndefined;
  uint32_t count = 0;
  // Where the entry itself lies in the file.
  uint64_t offset = 0;
  // Empty for an unknown type; not ok() if the values lie outside the data.
  ByteReader values;
};

struct TagHeader {
  // The data starts at the header, as offsets do, and has its byte order.
  ByteReader data;
  uint32_t first_directory = 0;
};

std::optional<TagHeader> ParseTagHeader(ByteReader data);

// Yields as many entries as lie inside the data.
class TagDirectory {
 public:
  TagDirectory(const TagHeader& header, uint32_t position);

  std::optional<TagEntry> Next();
  // Looks among the entries still to come. One that is absent has no values.
  TagEntry Find(uint16_t tag) const;

  // Whether every declared entry is there.
  bool whole() const { return whole_; }
  // Zero if there is none.
  uint32_t next_directory() const { return next_directory_; }

 private:
  ByteReader data_;
  ByteReader entries_;
  bool whole_ = false;
  uint32_t next_directory_ = 0;
};

}  // namespace sluice

#endif  // DECODER_METADATA_TAG_DIRECTORY_H_
