// TIFF 6.0 section 2, and its BigTIFF variant: the header and one directory.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_DIRECTORY_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_DIRECTORY_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/tags.h"

namespace sluice::tiff {

inline constexpr size_t kClassicHeaderSize = 8;
inline constexpr size_t kBigHeaderSize = 16;

struct FileHeader {
  size_t size() const { return big ? kBigHeaderSize : kClassicHeaderSize; }
  size_t offset_size() const { return big ? 8 : 4; }
  size_t entry_count_size() const { return big ? 8 : 2; }
  size_t entry_size() const { return big ? 20 : 12; }

  ByteOrder order = ByteOrder::kLittleEndian;
  bool big = false;
  uint64_t first_directory = 0;
  // Canon's CR2 files add where the directory of their raw data lies.
  std::optional<uint64_t> cr2_directory;
};

// `bytes` is kBigHeaderSize long, unless the file is shorter.
Result<FileHeader> ParseFileHeader(ByteReader bytes);

// How the values of an entry are stored.
struct ValueType {
  enum class Form : uint8_t {
    kUnknown,
    kOpaque,
    kUnsigned,
    kSigned,
    kRational,
    kSignedRational,
    kFloat,
  };

  bool numeric() const { return form > Form::kOpaque; }

  Form form = Form::kUnknown;
  // Zero for an unknown type.
  uint8_t size = 0;
};

// Each reads one value. Nothing if it is not finite or, for an integer, not a
// whole number from zero up.
std::optional<double> ReadReal(ValueType type, ByteReader value);
std::optional<uint64_t> ReadInteger(ValueType type, ByteReader value);

struct IfdEntry {
  Tag tag = {};
  uint16_t type_code = 0;
  ValueType type;
  // Whether the values lie in the entry itself.
  bool is_inline = false;
  uint64_t offset = 0;
  FileRange values;
  // The first value, if it is inline and an integer.
  std::optional<uint64_t> integer;
};

struct Ifd {
  // The inline value of the first entry with that tag.
  std::optional<uint64_t> Integer(Tag tag) const;
  bool Has(Tag tag) const;
  // Whether it holds a smaller copy of another picture.
  bool IsReduced() const;

  FileRange range;
  Vector<IfdEntry> entries;
};

// Takes one entry from `entries`.
IfdEntry ParseEntry(const FileHeader& header, ByteReader& entries);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_DIRECTORY_H_
