#include "decoder/metadata/exif_thumbnail.h"

#include <string_view>

#include "decoder/base/checked_size.h"
#include "decoder/syntax/tiff_tags.h"

namespace sluice {
namespace {

// The tags that matter, with the defaults of TIFF 6.0.
struct ThumbnailTags {
  void Read(const TagEntry& entry);

  uint32_t jpeg_offset = 0;
  uint32_t jpeg_length = 0;
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t compression = 1;
  uint32_t photometric = 0;
  uint32_t planar_configuration = 1;
  uint32_t subsampling_x = 2;
  uint32_t subsampling_y = 2;
  std::optional<TagEntry> strip_offsets;
  std::optional<TagEntry> strip_sizes;
};

// The entry with its first value left out.
TagEntry WithoutFirst(TagEntry entry) {
  if (entry.count != 0) entry.values.Skip(entry.values.size() / entry.count--);
  return entry;
}

void ThumbnailTags::Read(const TagEntry& entry) {
  const uint32_t value = entry.Integer().value_or(0);
  switch (static_cast<tiff::Tag>(entry.tag)) {
    case tiff::Tag::kImageWidth:
      width = value;
      break;
    case tiff::Tag::kImageLength:
      height = value;
      break;
    case tiff::Tag::kCompression:
      compression = value;
      break;
    case tiff::Tag::kPhotometric:
      photometric = value;
      break;
    case tiff::Tag::kStripOffsets:
      strip_offsets = entry;
      break;
    case tiff::Tag::kStripByteCounts:
      strip_sizes = entry;
      break;
    case tiff::Tag::kPlanarConfiguration:
      planar_configuration = value;
      break;
    case tiff::Tag::kJpegInterchangeFormat:
      jpeg_offset = value;
      break;
    case tiff::Tag::kJpegInterchangeFormatLength:
      jpeg_length = value;
      break;
    case tiff::Tag::kYCbCrSubSampling:
      subsampling_x = value;
      subsampling_y = WithoutFirst(entry).Integer().value_or(0);
      break;
    default:
      break;
  }
}

ExifThumbnail FindJpegThumbnail(ByteReader data, const ThumbnailTags& tags) {
  data.Skip(tags.jpeg_offset);
  ExifThumbnail found = {.fit = ExifThumbnail::Fit::kMisplaced,
                         .offset = data.offset()};
  const Bytes stream = data.TakeUpTo(tags.jpeg_length);
  if (!AsText(stream).starts_with("\xFF\xD8")) return found;
  found.thumbnail = Thumbnail{.data = {stream, found.offset}};
  if (stream.size() == tags.jpeg_length) {
    found.fit = ExifThumbnail::Fit::kExact;
  } else if (AsText(stream).rfind("\xFF\xD9") != std::string_view::npos) {
    found.fit = ExifThumbnail::Fit::kLengthTooLarge;
  }
  return found;
}

// The offset of the first strip, if each further one follows the one before.
std::optional<uint32_t> StartOfJoinedStrips(const ThumbnailTags& tags) {
  if (!tags.strip_offsets) return std::nullopt;
  TagEntry offsets = *tags.strip_offsets;
  TagEntry sizes = tags.strip_sizes.value_or(TagEntry());
  const std::optional<uint32_t> start = offsets.Integer();
  while (offsets.count > 1) {
    const std::optional<uint32_t> offset = offsets.Integer();
    const std::optional<uint32_t> size = sizes.Integer();
    offsets = WithoutFirst(offsets);
    sizes = WithoutFirst(sizes);
    if (!offset || !size || offsets.Integer() != uint64_t{*offset} + *size)
      return std::nullopt;
  }
  return start;
}

ExifThumbnail FindRawThumbnail(ByteReader data, const ThumbnailTags& tags) {
  constexpr uint32_t kPhotometricRgb = 2;
  constexpr uint32_t kPhotometricYCbCr = 6;
  const std::optional<uint32_t> start = StartOfJoinedStrips(tags);
  if (!start || tags.compression != 1 || tags.planar_configuration != 1 ||
      tags.width == 0 || tags.height == 0) {
    return {};
  }
  Thumbnail thumbnail = {.kind = Thumbnail::Kind::kRgb,
                         .width = tags.width,
                         .height = tags.height};
  CheckedSize size = CheckedSize(tags.width) * tags.height * kRgbPixelSize;
  if (tags.photometric == kPhotometricYCbCr) {
    const uint32_t x = tags.subsampling_x;
    const uint32_t y = tags.subsampling_y;
    if (x < 1 || x > 4 || y < 1 || y > 4) return {};
    thumbnail.kind = Thumbnail::Kind::kYCbCr;
    thumbnail.unit_width = x;
    thumbnail.unit_height = y;
    size = CheckedSize(CeilDiv(tags.width, x)) * CeilDiv(tags.height, y) *
           (x * y + 2);
  } else if (tags.photometric != kPhotometricRgb) {
    return {};
  }
  thumbnail.data = data.Slice(*start, size.value());
  if (thumbnail.data.ok()) return {.thumbnail = thumbnail};
  return {.fit = ExifThumbnail::Fit::kMisplaced,
          .offset = thumbnail.data.offset()};
}

}  // namespace

ExifThumbnail FindExifThumbnail(const TagHeader& header,
                                TagDirectory directory) {
  ThumbnailTags tags;
  while (const std::optional<TagEntry> entry = directory.Next())
    tags.Read(*entry);
  return tags.jpeg_offset != 0 && tags.jpeg_length != 0
             ? FindJpegThumbnail(header.data, tags)
             : FindRawThumbnail(header.data, tags);
}

}  // namespace sluice
