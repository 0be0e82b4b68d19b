#include "rewrite/convert/tag_losses.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "decoder/syntax/tiff_tags.h"

namespace sluice::rewrite {
namespace {

using tiff::Tag;

struct NamedTag {
  Tag tag;
  const char* note;
};

constexpr auto kNamedTags = std::to_array<NamedTag>({
    {Tag::kDocumentName, "the tag DocumentName is not carried over"},
    {Tag::kMake, "the tag Make is not carried over"},
    {Tag::kModel, "the tag Model is not carried over"},
    {Tag::kPageName, "the tag PageName is not carried over"},
    {Tag::kSoftware, "the tag Software is not carried over"},
    {Tag::kDateTime, "the tag DateTime is not carried over"},
    {Tag::kHostComputer, "the tag HostComputer is not carried over"},
    {Tag::kSubIfds, "the pictures in SubIFDs are not carried over"},
    {Tag::kYCbCrPositioning,
     "the co-siting of chroma that Exif states is not carried over"},
    {Tag::kXmp, "XMP data is not carried over"},
    {Tag::kIptc, "IPTC data is not carried over"},
    {Tag::kPhotoshop, "Photoshop's resources are not carried over"},
    {Tag::kExifIfd,
     "Exif's data on the shot (its time, exposure and the like) is not "
     "carried over"},
    {Tag::kGpsIfd, "Exif's GPS data is not carried over"},
});

// These are carried over from TIFF and from Exif alike.
constexpr std::array kCarriedTags = {
    Tag::kImageDescription, Tag::kOrientation, Tag::kXResolution,
    Tag::kYResolution,      Tag::kArtist,      Tag::kResolutionUnit,
    Tag::kCopyright};

// These are carried over from TIFF alone, or tell how its picture is stored.
constexpr std::array kPageTags = {
    Tag::kNewSubfileType,   Tag::kSubfileType,         Tag::kImageWidth,
    Tag::kImageLength,      Tag::kBitsPerSample,       Tag::kCompression,
    Tag::kPhotometric,      Tag{266} /* FillOrder */,  Tag::kDocumentName,
    Tag::kStripOffsets,     Tag::kSamplesPerPixel,     Tag::kRowsPerStrip,
    Tag::kStripByteCounts,  Tag::kPlanarConfiguration, Tag::kTileWidth,
    Tag::kTileLength,       Tag::kTileOffsets,         Tag::kTileByteCounts,
    Tag::kInkSet,           Tag::kExtraSamples,        Tag::kSampleFormat,
    Tag::kJpegTables,       Tag::kYCbCrCoefficients,   Tag::kYCbCrSubSampling,
    Tag::kYCbCrPositioning, Tag::kReferenceBlackWhite, Tag::kIccProfile};

void NoteTag(Tag tag, uint64_t offset, const char* by_number, NoteList& notes) {
  if (std::ranges::count(kCarriedTags, tag) != 0) return;
  const auto named = std::ranges::find(kNamedTags, tag, &NamedTag::tag);
  notes.Lose(offset, named != kNamedTags.end()
                         ? Detail{named->note}
                         : Detail{by_number, static_cast<uint16_t>(tag)});
}

// Exif's Copyright may name a photographer and then an editor.
bool HasTwoStrings(Bytes value) {
  constexpr std::string_view kBlank = {" \0", 2};
  const std::string_view text = AsText(value);
  const size_t end = text.find('\0', text.find_first_not_of(kBlank));
  return text.find_first_not_of(kBlank, end) != std::string_view::npos;
}

}  // namespace

void NoteTiffTag(uint32_t tag, uint64_t offset, NoteList& notes) {
  const auto known = static_cast<Tag>(tag);
  const bool old_style = known >= Tag::kJpegProc && known <= Tag::kJpegAcTables;
  if (old_style || std::ranges::count(kPageTags, known) != 0) return;
  NoteTag(known, offset, "TIFF tag {} is not carried over", notes);
}

bool NoteExifTags(ByteReader exif, NoteList& notes) {
  constexpr uint16_t kCentered = 1;
  if (AsText(exif.rest()).starts_with("II")) {
    exif.set_order(ByteOrder::kLittleEndian);
  }
  ByteReader header = exif;
  const bool is_tiff =
      header.Consume({"II*\0", 4}) || header.Consume({"MM\0*", 4});
  ByteReader directory = exif;
  directory.Skip(header.U32());
  bool seen_copyright = false;
  for (int left = is_tiff ? directory.U16() : 0; left > 0; --left) {
    ByteReader entry = directory.Split(12);
    if (!entry.ok()) break;
    const uint64_t offset = entry.offset();
    const Tag tag{entry.U16()};
    entry.Skip(2);
    const uint32_t count = entry.U32();
    if (tag == Tag::kYCbCrPositioning && entry.U16() == kCentered) continue;
    NoteTag(tag, offset, "Exif tag {} is not carried over", notes);
    if (tag != Tag::kCopyright || seen_copyright || count <= 4) continue;
    seen_copyright = true;
    if (HasTwoStrings(exif.Slice(entry.U32(), count).rest())) {
      notes.Lose(offset, {"the editor's part of Exif's Copyright is not "
                          "carried over"});
    }
  }
  if (is_tiff && header.ok() && directory.ok()) return directory.U32() != 0;
  notes.Lose(exif.offset(), {"unreadable Exif data is not carried over"});
  return false;
}

}  // namespace sluice::rewrite
