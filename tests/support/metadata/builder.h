// Writes Exif, MPF, ICC and JFIF data for tests and seeds.

#ifndef TESTS_SUPPORT_METADATA_BUILDER_H_
#define TESTS_SUPPORT_METADATA_BUILDER_H_

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/support/jpeg/jpeg_file.h"
#include "tests/support/jpeg/spec.h"

namespace sluice::test {

using Blob = std::vector<uint8_t>;

Blob Ascii(std::string_view text);
Blob Join(std::initializer_list<Blob> parts);
Blob BigEndian(uint64_t value, int size);

// TIFF 6.0 section 2.
namespace field_type {
inline constexpr uint16_t kByte = 1;
inline constexpr uint16_t kAscii = 2;
inline constexpr uint16_t kShort = 3;
inline constexpr uint16_t kLong = 4;
inline constexpr uint16_t kRational = 5;
inline constexpr uint16_t kUndefined = 7;
inline constexpr uint16_t kSignedShort = 8;
inline constexpr uint16_t kSignedLong = 9;
inline constexpr uint16_t kFloat = 11;
inline constexpr uint16_t kDouble = 12;
}  // namespace field_type

struct Tag {
  uint16_t tag = 0;
  uint16_t type = field_type::kShort;
  // Two for each rational; the bits of each float.
  std::vector<uint64_t> values = {};
  // Stored apart, with their offset as the one value.
  Blob pointee = {};
};

Tag TextTag(uint16_t tag, std::string_view text);

struct ExifSpec {
  bool big_endian = true;
  std::vector<Tag> picture = {};
  // The Exif directory, and the thumbnail's; each is left out if empty.
  std::vector<Tag> shot = {};
  std::vector<Tag> thumbnail = {};
  // Overrides the first directory's link to the next.
  std::optional<uint32_t> link = std::nullopt;
  // The interoperability directory, to which `shot` points.
  std::vector<Tag> interoperability = {};
};

// From the TIFF header on. The first directory is at offset 8.
Blob BuildExif(const ExifSpec& spec);
std::vector<Tag> JpegThumbnailTags(const Blob& stream);
std::vector<Tag> RgbThumbnailTags(int width, int height, const Blob& pixels);

// `units` are those of TIFF 6.0 section 21.
std::vector<Tag> YCbCrThumbnailTags(int width, int height, Sampling subsampling,
                                    const Blob& units);
// What a camera writes for a photo in Adobe RGB.
ExifSpec AdobeRgbExif();

// An index of the picture and one preview, `distance` after the TIFF header.
Blob BuildMpf(uint32_t distance, uint32_t size, uint32_t type = 0x010001);
// `first` with an index, then `gap`, and then `second`, which has that type.
Blob BuildMpo(JpegFile first, const Blob& gap, const Blob& second,
              uint32_t type = 0);

// The header, the tag table and a description, but no colour data.
Blob BuildIccProfile(std::string_view color_space = "RGB ", int version = 2);

JpegPiece ExifPiece(const ExifSpec& spec);
JpegPiece IccPiece(uint8_t number, uint8_t count, const Blob& chunk);
JpegPiece MpfPiece(const Blob& index);
JpegPiece XmpPiece(std::string_view packet);
// The parameters of ISO 21496-1: `numbers` are numerators and denominators.
JpegPiece IsoGainMapPiece(uint8_t flags, const std::vector<int32_t>& numbers);
// An iPhone's maker note with the tags 33 and 48, both in thousandths.
JpegPiece AppleExifPiece(int headroom, int gain);
// `fields` follow the identifier.
JpegPiece JfifWith(const Blob& fields);
JpegPiece JfxxWith(const Blob& fields);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_METADATA_BUILDER_H_
