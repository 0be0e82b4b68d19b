// A big-endian TIFF directory (TIFF 6.0 section 2), as Exif uses it too.

#ifndef REWRITE_METADATA_DIRECTORY_WRITER_H_
#define REWRITE_METADATA_DIRECTORY_WRITER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>

#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/density.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

enum TiffTag : uint16_t {
  kNewSubfileType = 254,
  kImageWidth = 256,
  kImageLength = 257,
  kBitsPerSample = 258,
  kCompression = 259,
  kPhotometric = 262,
  kDocumentName = 269,
  kImageDescription = 270,
  kStripOffsets = 273,
  kOrientation = 274,
  kSamplesPerPixel = 277,
  kRowsPerStrip = 278,
  kStripByteCounts = 279,
  kXResolution = 282,
  kYResolution = 283,
  kPlanarConfiguration = 284,
  kResolutionUnit = 296,
  kArtist = 315,
  kYCbCrCoefficients = 529,
  kYCbCrSubSampling = 530,
  kReferenceBlackWhite = 532,
  kCopyright = 33432,
  kIccProfile = 34675,
};

// The header of a file whose first directory follows at once.
inline constexpr uint32_t kTiffHeaderSize = 8;
void WriteTiffHeader(ByteWriter& out);

// Takes tags in any order, each once.
class DirectoryWriter {
 public:
  void AddShorts(TiffTag tag, std::span<const uint32_t> values);
  void AddShort(TiffTag tag, uint32_t value) {
    AddShorts(tag, std::array{value});
  }
  void AddLong(TiffTag tag, uint32_t value);
  // Numerators and denominators in turn.
  void AddRationals(TiffTag tag, std::span<const uint32_t> values);

  // Neither copies, and neither adds an empty value. Text gets its final zero.
  void AddText(TiffTag tag, Bytes text);
  void AddBytes(TiffTag tag, Bytes bytes);

  void AddOrientation(Orientation orientation);
  void AddDensity(const FineDensity& density);

  bool empty() const { return count_ == 0; }

  // With the values that follow it. Always even.
  uint64_t size() const;

  // The directory lies at `offset`, and the next one at `next`.
  void Write(uint64_t offset, uint64_t next, ByteWriter& out) const;

 private:
  struct Entry {
    uint64_t ValueSize() const;
    void WriteValue(ByteWriter& out) const;

    TiffTag tag = {};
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
