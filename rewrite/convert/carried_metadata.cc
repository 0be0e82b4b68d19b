#include "rewrite/convert/carried_metadata.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <variant>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/spiff_codes.h"
#include "decoder/syntax/tiff_tags.h"
#include "rewrite/convert/tag_losses.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/metadata/icc_rebuilder.h"

namespace sluice::rewrite {
namespace {

using std::string_view_literals::operator""sv;

struct NamedSegment {
  uint8_t marker;
  std::string_view prefix;
  const char* note;
};

constexpr auto kNamedSegments = std::to_array<NamedSegment>({
    {jpeg::kApp0, "JFIF\0"sv, "a stray JFIF segment is not carried over"},
    {jpeg::kApp1, "Exif\0"sv, "Exif data is not carried over"},
    {jpeg::kApp1, "http://ns.adobe.com/x", "XMP data is not carried over"},
    {jpeg::kApp2, "MPF\0"sv,
     "the MPF index of further pictures is not carried over"},
    {jpeg::kApp13, "Photoshop",
     "IPTC data and Photoshop's resources are not carried over"},
    {jpeg::kCom, "", "a comment inside a strip or tile is not carried over"},
});

bool Is(const Segment& segment, uint8_t marker, std::string_view prefix) {
  return segment.tag == marker && AsText(segment.payload).starts_with(prefix);
}

Detail DescribeLostMarker(const Segment& segment) {
  for (const NamedSegment& named : kNamedSegments) {
    if (Is(segment, named.marker, named.prefix)) return {named.note};
  }
  if (!jpeg::IsApplicationMarker(segment.tag)) {
    return {"a segment with marker FF{x} is not carried over", segment.tag};
  }
  return {"an APP{} segment is not carried over", segment.tag - jpeg::kApp0};
}

// Tells padding and fill bytes from bytes that may mean something.
class FillerCheck final : public ByteWriter {
 public:
  bool only_filler() const { return only_filler_; }

 private:
  Status Take(Bytes bytes) override {
    only_filler_ = only_filler_ && std::ranges::all_of(bytes, [](uint8_t byte) {
                     return byte == 0 || byte == 0xFF;
                   });
    return Ok();
  }

  bool only_filler_ = true;
};

}  // namespace

CarriedMetadata::CarriedMetadata(Budget& budget, Container target,
                                 const Spool& input, NoteList& notes)
    : budget_(&budget),
      target_(target),
      input_(&input),
      notes_(&notes),
      texts_(budget, notes),
      spiff_entries_(budget, target == Container::kSpiff, texts_, notes),
      fax_segments_(budget) {}

Status CarriedMetadata::Read(const Segment& segment, Container source) {
  CloseThumbnail();
  if (source == Container::kSpiff && segment.kind != SegmentKind::kHeader) {
    SLUICE_RETURN_IF_ERROR(spiff_entries_.Read(segment));
  }
  if (segment.kind == SegmentKind::kMarker) return ReadMarker(segment, source);
  if (segment.kind == SegmentKind::kGap) ReadGap(segment);
  if (segment.kind == SegmentKind::kTrailer) {
    notes_->Lose(segment.offset, {"trailing data is not carried over"});
  }
  if (segment.kind == SegmentKind::kEntry && source == Container::kTiff) {
    if (segment.tag == static_cast<uint32_t>(tiff::Tag::kIccProfile)) {
      profile_offset_ = segment.offset;
    }
    NoteTiffTag(segment.tag, segment.offset, *notes_);
  }
  return Ok();
}

Status CarriedMetadata::ReadMarker(const Segment& segment, Container source) {
  const auto marker = static_cast<uint8_t>(segment.tag);
  if (IsCodingMarker(marker) || jpeg::StandsAlone(marker) ||
      Is(segment, jpeg::kApp14, "Adobe") ||
      (marker == jpeg::kCom && source != Container::kTiff)) {
    return Ok();
  }
  if (Is(segment, jpeg::kApp0, "JFIF\0"sv)) {
    // In another container's stream it is a habit of the encoder, unless it is
    // long enough for a thumbnail.
    constexpr size_t kPlainSize = 14;
    if (source == Container::kJpeg
            ? !std::exchange(has_jfif_, true) && !picture_begun_
            : segment.payload.size() <= kPlainSize) {
      return Ok();
    }
  } else if (Is(segment, jpeg::kApp0, "JFXX\0"sv)) {
    awaited_thumbnail_ = segment.offset;
    return Ok();
  } else if (Is(segment, jpeg::kApp1, "Exif\0"sv) &&
             source == Container::kJpeg) {
    ByteReader exif(segment.payload, segment.offset + jpeg::kSegmentHeaderSize);
    exif.Skip("Exif\0\0"sv.size());
    if (NoteExifTags(exif, *notes_)) awaited_thumbnail_ = segment.offset;
    return Ok();
  } else if (Is(segment, jpeg::kApp1, "G3FAX") && !picture_begun_) {
    // Number 0 gives the resolution; the others give the gamut and illuminant.
    has_fax_colors_ = has_fax_colors_ || !Is(segment, marker, "G3FAX\0"sv);
    BeginSegment(marker, segment.payload.size(), fax_segments_);
    fax_segments_.Write(segment.payload);
    return fax_segments_.status();
  } else if (Is(segment, jpeg::kApp2, "ICC_PROFILE\0"sv) &&
             source != Container::kTiff && !picture_begun_) {
    if (!profile_offset_) profile_offset_ = segment.offset;
    return Ok();
  }
  notes_->Lose(segment.offset, DescribeLostMarker(segment));
  return Ok();
}

void CarriedMetadata::ReadGap(const Segment& gap) {
  FillerCheck check;
  input_->CopyRange(gap.offset, gap.size, check);
  if (check.only_filler()) return;
  notes_->Lose(gap.offset,
               {"stray bytes between segments are not carried over"});
}

Status CarriedMetadata::Read(const Field& field) {
  if (field.group == "spiff" && field.name == "color_space") {
    says_cielab_ = field.value == decltype(field.value)("cielab"sv);
  }
  if (const auto* number = std::get_if<int64_t>(&field.value)) {
    if (field.group == "spiff" && field.name == "profile") {
      color_fax_ = *number == static_cast<int64_t>(spiff::Profile::kColorFax);
    } else if (field.group == "exif" && field.name == "orientation") {
      ReadOrientation(static_cast<Orientation>(*number));
    }
  }
  return texts_.Read(field);
}

void CarriedMetadata::ReadOrientation(Orientation orientation) {
  if (!orientation_) orientation_ = orientation;
  if (orientation == orientation_) return;
  notes_->Lose(budget_->position(),
               {"the orientation in a late or second Exif segment is not "
                "carried over"});
}

Status CarriedMetadata::Read(const Metadata& metadata) {
  // The other kinds have been seen as segments or fields.
  if (metadata.kind != MetadataKind::kIccProfile) return Ok();
  if (!profile_offset_) profile_offset_ = metadata.offset;
  if (metadata.data.size() > kMaxIccProfileSize) return Ok();
  SLUICE_RETURN_IF_ERROR(
      profile_.AllocateUninitialized(*budget_, metadata.data.size()));
  CopyTo(metadata.data, profile_.span());
  return Ok();
}

void CarriedMetadata::Read(const ThumbnailInfo& /*thumbnail*/) {
  awaited_thumbnail_.reset();
}

void CarriedMetadata::Read(const Warning& warning) {
  spiff_entries_.Read(warning);
  if (warning.code() == Code::kSpiffFaxSegment && !picture_begun_) {
    notes_->Break({"a malformed G3FAX segment is carried over as it is"},
                  warning.offset());
  }
}

std::optional<Detail> CarriedMetadata::BeginPicture(const ImageInfo& info,
                                                    bool of_thumbnail) {
  picture_begun_ = true;
  orientation_ = info.orientation;
  gray_is_lightness_ =
      says_cielab_ && info.color_space == ColorSpace::kGray && !of_thumbnail;
  if (gray_is_lightness_ && target_ != Container::kSpiff) {
    notes_->Lose(0,
                 {"that the grey is CIELab's lightness is not carried over"});
  }
  if (fax_segments_.size() != 0 && target_ == Container::kTiff) {
    return Detail{"TIFF has no place for a colour fax's G3FAX segments"};
  }
  if (info.lab != LabEncoding() && !has_fax_colors_) {
    return Detail{"the G3FAX segments of a thumbnail cannot be carried over"};
  }
  if (has_fax_colors_ && info.container == Container::kTiff &&
      info.color_space == ColorSpace::kCieLab) {
    return Detail{
        "the G3FAX segments, which mean nothing in TIFF, would "
        "change the colours in SPIFF"};
  }
  return std::nullopt;
}

Contents CarriedMetadata::Finish() {
  CloseThumbnail();
  texts_.Finish();
  if (profile_offset_ && profile_.empty()) {
    notes_->Lose(*profile_offset_, {"the colour profile is unusable or too "
                                    "large, and is not carried over"});
  }
  return {.profile = profile_.span(),
          .texts = texts_.texts(),
          .fax_segments = fax_segments_.bytes(),
          .spiff_entries = spiff_entries_.copies(),
          .color_fax = color_fax_,
          .gray_is_lightness = gray_is_lightness_};
}

void CarriedMetadata::CloseThumbnail() {
  if (!awaited_thumbnail_) return;
  notes_->Lose(*awaited_thumbnail_,
               {"a thumbnail that cannot be read is not carried over"});
  awaited_thumbnail_.reset();
}

}  // namespace sluice::rewrite
