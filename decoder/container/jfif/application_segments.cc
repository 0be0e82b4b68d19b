#include "decoder/container/jfif/application_segments.h"

#include <algorithm>
#include <limits>
#include <string_view>
#include <utility>

#include "decoder/container/jfif/jfif_segments.h"
#include "decoder/metadata/adobe_rgb.h"
#include "decoder/metadata/exif.h"
#include "decoder/metadata/fields.h"
#include "decoder/metadata/xmp.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {
namespace {

using std::string_view_literals::operator""sv;

// The field index of the next instance of a group.
int32_t NextIndex(uint64_t& count) {
  return static_cast<int32_t>(
      std::min<uint64_t>(count++, std::numeric_limits<int32_t>::max()));
}

}  // namespace

Status ApplicationSegments::Read(const Segment& segment) {
  const auto marker = static_cast<uint8_t>(segment.tag);
  if (marker == jpeg::kSoi) return Ok();
  offset_ = segment.offset;
  size_ = segment.size;
  const Place place = place_;
  place_ = jpeg::IsApplicationMarker(marker) && place != Place::kElsewhere
               ? Place::kAfterApplications
               : Place::kElsewhere;
  ByteReader payload(segment.payload, offset_ + jpeg::kSegmentHeaderSize);
  switch (marker) {
    case jpeg::kApp0:
      return ReadApp0(payload, place);
    case jpeg::kApp1:
      return ReadApp1(payload);
    case jpeg::kApp2:
      return ReadApp2(payload);
    case kAdobeMarker:
      return payload.Consume(kAdobeIdentifier) ? ReadAdobe(payload) : Ok();
    case jpeg::kCom:
      return ReadComment(payload);
    default:
      if (!frame_offset_ &&
          (jpeg::IsFrameMarker(marker) || marker == jpeg::kDhp)) {
        frame_offset_ = offset_;
      }
      return Ok();
  }
}

Status ApplicationSegments::Describe(ImageInfo& info) {
  described_ = true;
  info.color_space =
      ChooseColorSpace(hints_, info, context_.options().inverted_cmyk);
  info.orientation = orientation();
  info.density = ChooseDensity();
  const uint64_t frame_offset = frame_offset_.value_or(offset_);
  if (hints_.jfif) {
    SLUICE_RETURN_IF_ERROR(CheckJfifFrame(context_, info, frame_offset));
  }
  SLUICE_RETURN_IF_ERROR(
      SettleColorSpace(context_, hints_, info, frame_offset));
  SLUICE_RETURN_IF_ERROR(icc_.Report(context_, info.color_space));
  if (icc_.delivered() || !adobe_rgb_offset_) return Ok();
  return ReportAdobeRgbProfile(context_, *adobe_rgb_offset_, info.color_space);
}

Status ApplicationSegments::ReadApp0(ByteReader payload, Place place) {
  if (payload.Consume(kJfifIdentifier)) return ReadJfif(payload, place);
  if (payload.Consume(kJfxxIdentifier)) return ReadJfxx(payload, place);
  return Ok();
}

Status ApplicationSegments::ReadApp1(ByteReader payload) {
  if (ConsumeExifIdentifier(payload)) return ReadExif(payload);
  if (payload.Consume(kXmpIdentifier)) return ReadXmp(payload);
  if (payload.Consume("http://ns.adobe.com/xmp/extension/\0"sv)) {
    return ReadXmpExtension(payload);
  }
  return Ok();
}

Status ApplicationSegments::ReadApp2(ByteReader payload) {
  if (payload.Consume("ICC_PROFILE\0"sv)) {
    return described_ ? NoteLate() : icc_.Add(context_, payload);
  }
  if (!payload.Consume(kMpfIdentifier)) return Ok();
  SLUICE_RETURN_IF_ERROR(HandOver(MetadataKind::kMpf, payload));
  return mpf_.Read(context_, payload);
}

Status ApplicationSegments::ReadJfif(ByteReader payload, Place place) {
  if (hints_.jfif) return context_.Deviation(Code::kJfifRepeated, offset_);
  if (payload.size() < kJfifFieldsSize) {
    return context_.Deviation(
        Code::kJfifLength, offset_,
        {"the JFIF segment is too short, and is ignored"});
  }
  if (place == Place::kAfterApplications) {
    // Exif asks for the first place too, and Android phones give it that.
    SLUICE_RETURN_IF_ERROR(context_.Habit(Code::kJfifNotFirst, offset_));
  } else if (place != Place::kAfterSoi) {
    SLUICE_RETURN_IF_ERROR(context_.Deviation(Code::kJfifNotFirst, offset_));
  }
  if (described_) return Ok();
  hints_.jfif = true;
  place_ = Place::kAfterJfif;
  SLUICE_ASSIGN_OR_RETURN(const JfifSegment jfif,
                          ReadJfifSegment(context_, payload));
  jfif_density_ = jfif.density;
  if (!jfif.thumbnail) return Ok();
  SLUICE_RETURN_IF_ERROR(Charge());
  return thumbnails_.Add("jfif", *jfif.thumbnail);
}

Status ApplicationSegments::ReadJfxx(ByteReader payload, Place place) {
  if (place == Place::kAfterJfif) {
    place_ = place;
  } else {
    SLUICE_RETURN_IF_ERROR(context_.Deviation(Code::kJfxxMisplaced, offset_));
  }
  if (described_) return Ok();
  SLUICE_ASSIGN_OR_RETURN(const std::optional<Thumbnail> thumbnail,
                          ReadJfxxSegment(context_, payload));
  if (!thumbnail) return Ok();
  SLUICE_RETURN_IF_ERROR(Charge());
  return thumbnails_.Add("jfxx", *thumbnail);
}

// Editors leave a second Exif segment beside the camera's. Each value comes
// from the first segment that has it.
Status ApplicationSegments::ReadExif(ByteReader payload) {
  SLUICE_RETURN_IF_ERROR(HandOver(MetadataKind::kExif, payload));
  if (described_) {
    SLUICE_RETURN_IF_ERROR(NoteLate());
  } else if (exif_count_ > 0) {
    SLUICE_RETURN_IF_ERROR(context_.Habit(Code::kExifRepeated, offset_));
  }
  const Exif exif = ParseExif(payload);
  if (!exif.fault.ok()) {
    SLUICE_RETURN_IF_ERROR(context_.Warn(Severity::kDeviation, exif.fault));
  }
  if (exif.habit) {
    SLUICE_RETURN_IF_ERROR(context_.Habit(exif.habit->code, exif.habit->offset,
                                          {exif.habit->text}));
  }
  SLUICE_RETURN_IF_ERROR(
      ReportExifFields(context_, exif, NextIndex(exif_count_)));
  if (described_) return Ok();
  if (exif.adobe_rgb && !adobe_rgb_offset_)
    adobe_rgb_offset_ = payload.offset();
  if (!orientation_) orientation_ = exif.orientation;
  if (exif_density_.unit == DensityUnit::kUnknown) exif_density_ = exif.density;
  return exif.thumbnail ? thumbnails_.Add("exif", *exif.thumbnail) : Ok();
}

Status ApplicationSegments::ReadXmp(ByteReader payload) {
  SLUICE_RETURN_IF_ERROR(HandOver(MetadataKind::kXmp, payload));
  return Fields(context_, "xmp", NextIndex(xmp_count_))
      .Integer("size", payload.size())
      .status();
}

// The overflow of a large packet, in portions. It is listed at its first
// portion; the rest is for whoever reads raw segments.
Status ApplicationSegments::ReadXmpExtension(ByteReader payload) {
  constexpr uint64_t kGuidSize = 32;
  const Bytes guid = payload.Take(kGuidSize);
  const uint32_t full_size = payload.U32();
  const uint32_t position = payload.U32();
  if (!payload.ok() || position != 0) return Ok();
  SLUICE_RETURN_IF_ERROR(Charge());
  return Fields(context_, "xmp_extension", NextIndex(xmp_extension_count_))
      .Text("guid", guid)
      .Integer("size", full_size)
      .status();
}

Status ApplicationSegments::ReadAdobe(ByteReader payload) {
  if (described_) return NoteLate();
  const Result<AdobeSegment> adobe = ParseAdobeSegment(payload);
  if (!adobe.ok()) return context_.Warn(Severity::kDeviation, adobe.status());
  // The first is part of the picture, like the JFIF segment.
  if (hints_.adobe) SLUICE_RETURN_IF_ERROR(Charge());
  hints_.adobe = *adobe;
  return Fields(context_, "adobe", NextIndex(adobe_count_))
      .Integer("version", adobe->version)
      .Integer("transform", static_cast<uint64_t>(adobe->transform))
      .status();
}

Status ApplicationSegments::ReadComment(ByteReader payload) {
  SLUICE_RETURN_IF_ERROR(HandOver(MetadataKind::kComment, payload));
  return Fields(context_, "comment", NextIndex(comment_count_))
      .Text("text", payload.rest())
      .status();
}

// The whole segment counts, so that empty ones meet the limit too.
Status ApplicationSegments::Charge() {
  return context_.budget().ChargeMetadata(size_);
}

Status ApplicationSegments::HandOver(MetadataKind kind, ByteReader data) {
  SLUICE_RETURN_IF_ERROR(Charge());
  return context_.Emit(Metadata{kind, data.offset(), data.rest()});
}

Status ApplicationSegments::NoteLate() {
  return context_.Note(Code::kLateMetadata, offset_);
}

// Libraries write a JFIF segment that says only "square pixels" by default;
// Exif knows better than that.
Density ApplicationSegments::ChooseDensity() const {
  const bool jfif_says_little =
      jfif_density_.unit == DensityUnit::kUnknown ||
      (jfif_density_.unit == DensityUnit::kAspectRatio &&
       jfif_density_.x == jfif_density_.y);
  return jfif_says_little && exif_density_.unit != DensityUnit::kUnknown
             ? exif_density_
             : jfif_density_;
}

}  // namespace sluice::jfif
