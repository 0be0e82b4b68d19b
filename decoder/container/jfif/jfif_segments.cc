#include "decoder/container/jfif/jfif_segments.h"

#include <array>

#include "decoder/container/jfif/stream_outline.h"
#include "decoder/metadata/fields.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {
namespace {

constexpr uint8_t kJpegExtension = 0x10;
constexpr uint8_t kPaletteExtension = 0x11;
constexpr uint8_t kRgbExtension = 0x13;

using MaybeThumbnail = std::optional<Thumbnail>;

// Two bytes of size, then the pixels, which must fill the segment.
Result<MaybeThumbnail> ReadRawThumbnail(Context& context, ByteReader payload,
                                        Thumbnail::Kind kind, Code if_wrong) {
  const uint64_t offset = payload.offset();
  const uint32_t width = payload.U8();
  const uint32_t height = payload.U8();
  const uint64_t pixels = uint64_t{width} * height;
  const uint64_t size = kind == Thumbnail::Kind::kRgb ? pixels * kRgbPixelSize
                                                      : pixels + kPaletteSize;
  // An iPhone adds "AMPF" to a photo that further images follow.
  constexpr uint64_t kTagSize = 4;
  if (if_wrong == Code::kJfifLength && payload.size() == size + kTagSize) {
    SLUICE_RETURN_IF_ERROR(context.Habit(
        if_wrong, offset,
        {"the JFIF segment has four more bytes than its fields need"}));
  } else if (!payload.ok() || size != payload.size()) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(
        if_wrong, offset,
        {"the JFIF thumbnail needs {} bytes, but its segment has {}", size,
         payload.size()}));
  }
  const ByteReader data = payload.Split(size);
  if (pixels == 0 || !data.ok()) return MaybeThumbnail();
  return Thumbnail{kind, width, height, data};
}

// T.871 10.3. Null if there is none.
const char* FaultOfJpegThumbnail(const std::optional<StreamOutline>& outline) {
  if (!outline) return "a JFIF extension's thumbnail does not start with SOI";
  if (outline->has_jfif_segment)
    return "a JFIF extension's thumbnail has a JFIF segment of its own";
  if (outline->frame_marker == 0)
    return "a JFIF extension's thumbnail has no frame header";
  if (outline->frame_marker != jpeg::kSof0)
    return "a JFIF extension's thumbnail is not baseline JPEG";
  return nullptr;
}

Result<MaybeThumbnail> ReadJpegThumbnail(Context& context, ByteReader stream) {
  const std::optional<StreamOutline> outline = OutlineStream(stream);
  if (const char* fault = FaultOfJpegThumbnail(outline)) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kJfxxThumbnail, stream.offset(), {fault}));
  }
  if (!outline) return MaybeThumbnail();
  return Thumbnail{.data = stream};
}

Status ReadVersion(Context& context, ByteReader& payload) {
  const uint64_t offset = payload.offset();
  const uint8_t major = payload.U8();
  const uint8_t minor = payload.U8();
  constexpr std::array<std::string_view, 3> kVersions = {"1.00", "1.01",
                                                         "1.02"};
  if (major == 1 && minor < kVersions.size()) {
    return Fields(context, "jfif").Word("version", kVersions[minor]).status();
  }
  return context.Deviation(
      Code::kJfifVersion, offset,
      {"unknown JFIF version: major {}, minor {}", major, minor});
}

Result<Density> ReadDensity(Context& context, ByteReader& payload) {
  constexpr std::array kUnits = {DensityUnit::kAspectRatio,
                                 DensityUnit::kPerInch,
                                 DensityUnit::kPerCentimeter};
  const uint64_t offset = payload.offset();
  const uint8_t units = payload.U8();
  const uint16_t x = payload.U16();
  const uint16_t y = payload.U16();
  const DensityUnit unit =
      units < kUnits.size() ? kUnits[units] : DensityUnit::kUnknown;
  SLUICE_RETURN_IF_ERROR(Fields(context, "jfif")
                             .Word("units", DensityUnitName(unit))
                             .Integer("x_density", x)
                             .Integer("y_density", y)
                             .status());
  if (unit == DensityUnit::kUnknown) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(
        Code::kJfifUnits, offset, {"unknown JFIF density unit {}", units}));
  }
  if (x == 0 || y == 0) {
    SLUICE_RETURN_IF_ERROR(context.Habit(Code::kJfifDensity, offset + 1));
    return Density{};
  }
  // Denser columns are narrower pixels.
  SLUICE_RETURN_IF_ERROR(
      Fields(context, "jfif")
          .Real("pixel_aspect_ratio", static_cast<double>(y) / x)
          .status());
  if (unit == DensityUnit::kUnknown) return Density{};
  return Density{unit, static_cast<double>(x), static_cast<double>(y)};
}

}  // namespace

Result<JfifSegment> ReadJfifSegment(Context& context, ByteReader payload) {
  JfifSegment jfif;
  SLUICE_RETURN_IF_ERROR(ReadVersion(context, payload));
  SLUICE_ASSIGN_OR_RETURN(jfif.density, ReadDensity(context, payload));
  SLUICE_ASSIGN_OR_RETURN(
      jfif.thumbnail, ReadRawThumbnail(context, payload, Thumbnail::Kind::kRgb,
                                       Code::kJfifLength));
  return jfif;
}

Result<MaybeThumbnail> ReadJfxxSegment(Context& context, ByteReader payload) {
  const uint64_t offset = payload.offset();
  const uint8_t extension = payload.U8();
  switch (extension) {
    case kJpegExtension:
      return ReadJpegThumbnail(context, payload);
    case kPaletteExtension:
      return ReadRawThumbnail(context, payload, Thumbnail::Kind::kPalette,
                              Code::kJfxxLength);
    case kRgbExtension:
      return ReadRawThumbnail(context, payload, Thumbnail::Kind::kRgb,
                              Code::kJfxxLength);
    default:
      break;
  }
  SLUICE_RETURN_IF_ERROR(
      payload.ok()
          ? context.Note(Code::kJfxxUnknown, offset,
                         {"unknown JFIF extension {} is skipped", extension})
          : context.Deviation(Code::kJfxxLength, offset));
  return MaybeThumbnail();
}

Status CheckJfifFrame(Context& context, const ImageInfo& info,
                      uint64_t offset) {
  if (info.precision != 8) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kJfifPrecision, offset,
                          {"a JFIF picture must have 8-bit samples, not {}-bit",
                           info.precision}));
  }
  if (info.component_count != 1 && info.component_count != 3) {
    return context.Deviation(
        Code::kJfifComponentCount, offset,
        {"a JFIF picture must have 1 or 3 components, not {}",
         info.component_count});
  }
  for (size_t i = 0; i < info.component_count; ++i) {
    if (info.components[i].id != i + 1) {
      return context.Deviation(Code::kJfifComponentIds, offset);
    }
  }
  return Ok();
}

}  // namespace sluice::jfif
