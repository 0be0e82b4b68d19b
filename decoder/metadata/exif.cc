#include "decoder/metadata/exif.h"

#include <cstddef>

#include "decoder/metadata/exif_thumbnail.h"
#include "decoder/metadata/fields.h"
#include "decoder/metadata/tag_directory.h"
#include "decoder/metadata/text.h"

namespace sluice {
namespace {

constexpr uint16_t kOrientation = 0x0112;
constexpr uint16_t kXResolution = 0x011A;
constexpr uint16_t kYResolution = 0x011B;
constexpr uint16_t kResolutionUnit = 0x0128;
constexpr uint16_t kExifDirectory = 0x8769;
constexpr uint16_t kGpsDirectory = 0x8825;
constexpr uint16_t kColorSpace = 0xA001;
constexpr uint16_t kInteroperabilityDirectory = 0xA005;
constexpr uint16_t kInteroperabilityIndex = 0x0001;

// Of a tag that comes twice, the first usable value counts.
class ExifParser {
 public:
  explicit ExifParser(const TagHeader& header) : header_(header) {}

  Exif Parse();

 private:
  TagDirectory Open(uint32_t position);
  void ReadPictureTags(TagDirectory directory);
  void ReadPictureTag(const TagEntry& entry);
  void ReadOrientation(const TagEntry& entry);
  void ReadResolution(const TagEntry& entry, double& resolution);
  void ReadThumbnail(TagDirectory directory);
  bool NamesAdobeRgb() const;
  Density MakeDensity() const;
  void Fault(Code code, uint64_t offset, Detail detail) {
    if (exif_.fault.ok()) exif_.fault = Invalid(code, offset, detail);
  }

  void NoteHabit(Code code, uint64_t offset, const char* text) {
    if (!exif_.habit) exif_.habit = {code, offset, text};
  }

  TagHeader header_;
  Exif exif_;
  double x_resolution_ = 0;
  double y_resolution_ = 0;
  std::optional<uint32_t> resolution_unit_;
  std::optional<uint32_t> color_space_;
  std::optional<uint32_t> exif_directory_;
  std::optional<uint32_t> interoperability_directory_;
};

Exif ExifParser::Parse() {
  const uint32_t first = header_.first_directory;
  const TagDirectory picture = Open(first);
  ReadPictureTags(picture);
  // Some writers put the orientation here, beside the date of the shot.
  if (exif_directory_) ReadPictureTags(Open(*exif_directory_));
  exif_.density = MakeDensity();
  exif_.adobe_rgb = NamesAdobeRgb();

  const uint32_t second = picture.next_directory();
  if (second == first || exif_directory_ == first) {
    Fault(Code::kExifStructure, header_.data.offset(),
          {"the Exif directories form a loop"});
  }
  if (second != 0 && second != first) ReadThumbnail(Open(second));
  return exif_;
}

TagDirectory ExifParser::Open(uint32_t position) {
  const TagDirectory directory(header_, position);
  if (!directory.whole()) {
    Fault(Code::kExifStructure, header_.data.offset(),
          {"the Exif directory at {} lies outside the Exif data", position});
  }
  return directory;
}

void ExifParser::ReadPictureTags(TagDirectory directory) {
  while (const std::optional<TagEntry> entry = directory.Next()) {
    if (entry->values.ok()) {
      ReadPictureTag(*entry);
    } else {
      Fault(
          Code::kExifStructure, entry->offset,
          {"the value of Exif tag {} lies outside the Exif data", entry->tag});
    }
  }
}

void ExifParser::ReadPictureTag(const TagEntry& entry) {
  switch (entry.tag) {
    case kOrientation:
      ReadOrientation(entry);
      break;
    case kXResolution:
      ReadResolution(entry, x_resolution_);
      break;
    case kYResolution:
      ReadResolution(entry, y_resolution_);
      break;
    case kResolutionUnit:
      if (!resolution_unit_) resolution_unit_ = entry.Integer();
      break;
    case kExifDirectory:
      if (!exif_directory_) exif_directory_ = entry.Integer();
      break;
    case kColorSpace:
      if (!color_space_) color_space_ = entry.Integer();
      break;
    case kInteroperabilityDirectory:
      if (!interoperability_directory_)
        interoperability_directory_ = entry.Integer();
      break;
    case kGpsDirectory:
      exif_.has_gps = true;
      break;
    default:
      for (size_t i = 0; i < kExifTextTags.size(); ++i) {
        if (kExifTextTags[i].tag == entry.tag && exif_.texts[i].empty()) {
          exif_.texts[i] = entry.values.rest();
        }
      }
  }
}

void ExifParser::ReadOrientation(const TagEntry& entry) {
  // Some phones write zero for a picture that needs no turning.
  if (entry.Integer() == 0) {
    NoteHabit(Code::kExifValue, entry.offset,
              "the Exif orientation is zero, and is ignored");
    return;
  }
  const uint32_t value = entry.Integer().value_or(0);
  if (value < static_cast<uint32_t>(Orientation::kUpright) ||
      value > static_cast<uint32_t>(Orientation::kRotate270)) {
    Fault(Code::kExifValue, entry.offset,
          {"the Exif orientation is not one of 1 to 8, and is ignored"});
    return;
  }
  if (entry.type != TagType::kShort || entry.count != 1) {
    Fault(Code::kExifValue, entry.offset,
          {"the Exif orientation is not stored as one SHORT"});
  }
  if (!exif_.orientation) exif_.orientation = static_cast<Orientation>(value);
}

void ExifParser::ReadResolution(const TagEntry& entry, double& resolution) {
  if (entry.type != TagType::kRational) {
    NoteHabit(Code::kExifValue, entry.offset,
              "an Exif resolution is not stored as a RATIONAL");
  }
  // What a RATIONAL can hold, so that callers need not fear 1e308.
  constexpr double kLargest = 0xFFFFFFFF;
  const double value = entry.Number().value_or(0);
  if (resolution == 0 && value >= 1 / kLargest && value <= kLargest) {
    resolution = value;
  }
}

Density ExifParser::MakeDensity() const {
  if (x_resolution_ == 0 || y_resolution_ == 0) return {};
  switch (resolution_unit_.value_or(2)) {
    case 1:
      return {DensityUnit::kAspectRatio, x_resolution_, y_resolution_};
    case 2:
      return {DensityUnit::kPerInch, x_resolution_, y_resolution_};
    case 3:
      return {DensityUnit::kPerCentimeter, x_resolution_, y_resolution_};
    default:
      return {};
  }
}

// DCF marks Adobe RGB as uncalibrated, with the interoperability index "R03".
// Some cameras write the unassigned color space 2.
bool ExifParser::NamesAdobeRgb() const {
  constexpr uint32_t kUncalibrated = 0xFFFF;
  if (color_space_ == 2) return true;
  if (color_space_ != kUncalibrated || !interoperability_directory_)
    return false;
  const TagEntry index = TagDirectory(header_, *interoperability_directory_)
                             .Find(kInteroperabilityIndex);
  return AsText(index.values.rest()).starts_with("R03");
}

void ExifParser::ReadThumbnail(TagDirectory directory) {
  const ExifThumbnail found = FindExifThumbnail(header_, directory);
  exif_.thumbnail = found.thumbnail;
  if (found.fit == ExifThumbnail::Fit::kLengthTooLarge) {
    NoteHabit(Code::kExifStructure, found.offset,
              "the Exif thumbnail is shorter than its directory says");
  } else if (found.fit == ExifThumbnail::Fit::kMisplaced) {
    Fault(Code::kExifStructure, found.offset,
          {"the Exif thumbnail is not where its directory says"});
  }
}

}  // namespace

bool ConsumeExifIdentifier(ByteReader& payload) {
  if (!payload.Consume({"Exif\0", 5})) return false;
  payload.Skip(1);  // A second zero, which some cameras write as FF.
  return true;
}

Exif ParseExif(ByteReader data) {
  if (const std::optional<TagHeader> header = ParseTagHeader(data)) {
    return ExifParser(*header).Parse();
  }
  Exif exif;
  exif.fault = Invalid(Code::kExifStructure, data.offset(),
                       {"the Exif data has no TIFF header"});
  return exif;
}

Status ReportExifFields(Context& context, const Exif& exif, int32_t index) {
  Fields fields(context, "exif", index);
  if (exif.orientation) {
    fields.Integer("orientation", static_cast<uint64_t>(*exif.orientation));
  }
  if (exif.density.unit != DensityUnit::kUnknown) {
    fields.Real("x_resolution", exif.density.x)
        .Real("y_resolution", exif.density.y)
        .Word("resolution_unit", DensityUnitName(exif.density.unit));
  }
  for (size_t i = 0; i < kExifTextTags.size(); ++i) {
    Bytes text = CutAtNul(exif.texts[i]);
    // Copyright has two parts, and the photographer's may be blank.
    const size_t nul = AsText(exif.texts[i]).find('\0');
    if (text.empty() && kExifTextTags[i].field_name == "copyright" &&
        nul != std::string_view::npos) {
      text = CutAtNul(exif.texts[i].subspan(nul + 1));
    }
    if (!text.empty()) fields.Text(kExifTextTags[i].field_name, text);
  }
  if (exif.adobe_rgb) fields.Word("color_space", "adobe-rgb");
  return fields.Flag("has_gps", exif.has_gps).status();
}

}  // namespace sluice
