#include "rewrite/sanitize/content_log.h"

#include <algorithm>
#include <span>
#include <utility>
#include <variant>

#include "decoder/metadata/gain_map.h"
#include "decoder/metadata/tag_directory.h"
#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/tiff_tags.h"
#include "rewrite/metadata/panorama.h"

namespace sluice::rewrite {
namespace {

using ContentName = std::pair<std::string_view, Content>;

// These count in any group of fields.
constexpr auto kContentOfFields = std::to_array<ContentName>({
    {"make", Content::kCamera},
    {"model", Content::kCamera},
    {"copyright", Content::kCopyright},
    {"date", Content::kDate},
    {"date_time", Content::kDate},
    {"date_time_original", Content::kDate},
});

constexpr auto kContentOfGroups = std::to_array<ContentName>({
    {"comment", Content::kComment},
    {"gain_map", Content::kGainMap},
    {"spiff_copyright", Content::kCopyright},
});

constexpr auto kContentOfXmp = std::to_array<ContentName>({
    {"GPSLatitude", Content::kGps},
    {"GpsLatitude", Content::kGps},
    {"SerialNumber", Content::kSerialNumber},
    {"dc:rights", Content::kCopyright},
    {":DateTimeOriginal", Content::kDate},
    {":DateCreated", Content::kDate},
    {":CreateDate", Content::kDate},
    {kPanoramaNamespace, Content::kPanorama},
});

// TIFF and Exif number their tags alike.
constexpr auto kContentOfTags = std::to_array<std::pair<uint32_t, Content>>({
    {0x8825, Content::kGps},
    {0x927C, Content::kMakerNotes},
    {0xA431, Content::kSerialNumber},  // The body's.
    {0xA435, Content::kSerialNumber},  // The lens's.
    {0xC62F, Content::kSerialNumber},  // DNG's.
    {0xCD41, Content::kC2pa},
});

template <typename Table, typename Key>
void AddMatch(const Table& table, Key key, ContentSet& found) {
  for (const auto& [known, content] : table) {
    if (known == key) found.Add(content);
  }
}

// C2PA is a JUMBF box in APP11 segments, whose label is near the start.
bool StartsC2pa(const Segment& segment) {
  const std::string_view start = AsText(segment.payload).substr(0, 64);
  return segment.tag == jpeg::kApp0 + 11U && start.starts_with("JP") &&
         start.find("c2pa") != std::string_view::npos;
}

// HEIF and AVIF pictures start with the same box as a video.
bool IsStillBrand(std::string_view brand) {
  return brand.starts_with("hei") || brand == "mif1" || brand == "avif";
}

}  // namespace

void ContentLog::Read(const Field& field) {
  // Cameras whose clock is not set fill the date with zeros or spaces.
  const auto* text = std::get_if<std::string_view>(&field.value);
  if (text != nullptr &&
      text->find_first_not_of(" :0") == std::string_view::npos)
    return;
  AddMatch(kContentOfFields, field.name, found_);
  AddMatch(kContentOfGroups, field.group, found_);
}

void ContentLog::Read(const Metadata& metadata) {
  if (metadata.kind == MetadataKind::kExif) ReadExif(metadata.data);
  if (metadata.kind == MetadataKind::kXmp) ReadXmp(AsText(metadata.data));
  if (metadata.kind == MetadataKind::kMpf) expects_gain_map_ = true;
}

void ContentLog::Read(const Segment& segment) {
  if (segment.kind == SegmentKind::kTrailer) trailer_offset_ = segment.offset;
  if (segment.kind == SegmentKind::kEntry)
    AddMatch(kContentOfTags, segment.tag, found_);
  if (segment.kind != SegmentKind::kMarker) return;
  if (StartsC2pa(segment)) found_.Add(Content::kC2pa);
  const std::string_view payload = AsText(segment.payload);
  if (payload.starts_with(kIsoGainMapIdentifier)) expects_gain_map_ = true;
  if (payload.starts_with("http://ns.adobe.com/xmp/extension/"))
    ReadXmp(payload);
}

void ContentLog::ReadExif(Bytes exif) {
  const std::optional<TagHeader> header = ParseTagHeader({exif, 0});
  if (!header) return;
  const TagDirectory picture(*header, header->first_directory);
  const TagEntry link =
      picture.Find(static_cast<uint16_t>(tiff::Tag::kExifIfd));
  for (TagDirectory directory :
       {picture, TagDirectory(*header, link.Integer().value_or(0))}) {
    while (const std::optional<TagEntry> entry = directory.Next())
      AddMatch(kContentOfTags, uint32_t{entry->tag}, found_);
  }
}

void ContentLog::ReadXmp(std::string_view packet) {
  for (const auto& [name, content] : kContentOfXmp) {
    if (packet.find(name) != std::string_view::npos) found_.Add(content);
  }
  if (packet.find(kUltraHdrNamespace) != std::string_view::npos)
    expects_gain_map_ = true;
}

void ContentLog::Scan(Bytes bytes) {
  const std::string_view text = AsText(bytes);
  const std::span<char> seam = seam_;
  const std::string_view head = text.substr(0, kBoxHeadSize);
  CopyTo(head, seam.subspan(kBoxHeadSize));
  const std::string_view joined(seam.data(), kBoxHeadSize + head.size());
  FindVideo(joined, scanned_);
  FindVideo(text, scanned_ + kBoxHeadSize);
  const std::string_view longer = text.size() > kBoxHeadSize ? text : joined;
  CopyTo(longer.substr(longer.size() - kBoxHeadSize), seam);
  scanned_ += text.size();
}

// `offset` is kBoxHeadSize more than that of `bytes`, so it is never negative.
// The box is short, so its size starts with three zeros.
void ContentLog::FindVideo(std::string_view bytes, uint64_t offset) {
  for (size_t at = bytes.find("ftyp", 4);
       at != std::string_view::npos && at + 8 <= bytes.size();
       at = bytes.find("ftyp", at + 1)) {
    if (bytes.substr(at - 4, 3) == std::string_view("\0\0\0", 3) &&
        !IsStillBrand(bytes.substr(at + 4, 4)))
      last_video_offset_ = offset + at - kBoxHeadSize;
  }
}

void ContentLog::Finish() {
  if (trailer_offset_ && last_video_offset_ >= trailer_offset_)
    found_.Add(Content::kMotionVideo);
}

}  // namespace sluice::rewrite
