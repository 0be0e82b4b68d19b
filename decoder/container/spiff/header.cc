#include "decoder/container/spiff/header.h"

#include <array>
#include <string_view>

#include "decoder/metadata/fields.h"

namespace sluice::spiff {
namespace {

using std::string_view_literals::operator""sv;

// The length field counts all but the magic number.
constexpr uint64_t kMagicSize = 4;
constexpr uint64_t kUsualLength = kHeaderSize - kMagicSize;

constexpr uint64_t kVersionOffset = 12;
constexpr uint64_t kProfileOffset = 14;
constexpr uint64_t kResolutionOffset = 27;

struct Resolution {
  uint8_t unit = 0;
  uint32_t vertical = 0;
  uint32_t horizontal = 0;
};

Density DensityOf(const Resolution& resolution) {
  constexpr std::array kUnits = {DensityUnit::kAspectRatio,
                                 DensityUnit::kPerInch,
                                 DensityUnit::kPerCentimeter};
  // Integers for an aspect ratio, and otherwise 16.16 fixed point.
  const double one = resolution.unit == 0 ? 1 : 65536;
  return {resolution.unit < kUnits.size() ? kUnits[resolution.unit]
                                          : DensityUnit::kUnknown,
          resolution.horizontal / one, resolution.vertical / one};
}

Status ReportHeader(Context& context, const ImageHeader& picture, uint8_t major,
                    uint8_t minor) {
  return Fields(context, "spiff")
      .Integer("major_version", major)
      .Integer("minor_version", minor)
      .Integer("profile", static_cast<uint64_t>(picture.profile))
      .Integer("components", picture.components)
      .Integer("width", picture.width)
      .Integer("height", picture.height)
      .Word("color_space", SpaceName(picture.space))
      .Integer("bits_per_sample", picture.bits)
      .Word("compression", CompressionName(picture.compression))
      .Word("resolution_unit", DensityUnitName(picture.density.unit))
      .Real("horizontal_resolution", picture.density.x)
      .Real("vertical_resolution", picture.density.y)
      .status();
}

// These look as far as the header can tell, and return null for no fault.

const char* FindBaseProfileFault(const ImageHeader& picture) {
  if (picture.compression != Compression::kJpeg) {
    return "SPIFF profile {} needs JPEG data";
  }
  if (picture.bits != 8) return "SPIFF profile {} needs 8 bits per sample";
  if (picture.space == Space::kYCbCrJfif || picture.space == Space::kGray) {
    return nullptr;
  }
  return "SPIFF profile {} needs colour space 3 or 8";
}

const char* FindBilevelFaxProfileFault(const ImageHeader& picture) {
  if (!IsBilevelCoding(picture.compression)) {
    return "SPIFF profile {} needs a bi-level compression";
  }
  if (picture.bits != 1) return "SPIFF profile {} needs 1 bit per sample";
  if (picture.space == Space::kBilevelOneIsBlack) return nullptr;
  return "SPIFF profile {} needs colour space 0";
}

const char* FindColorFaxProfileFault(const ImageHeader& picture) {
  if (picture.compression != Compression::kJpeg) {
    return "SPIFF profile {} needs JPEG data";
  }
  if (picture.bits != 8 && picture.bits != 12) {
    return "SPIFF profile {} needs 8 or 12 bits per sample";
  }
  if (picture.space == Space::kCieLab) return nullptr;
  return "SPIFF profile {} needs colour space 14";
}

const char* FindProfileFault(const ImageHeader& picture) {
  switch (picture.profile) {
    case Profile::kNone:
      return nullptr;
    case Profile::kBase:
    case Profile::kProgressive:
      return FindBaseProfileFault(picture);
    case Profile::kBilevelFax:
      return FindBilevelFaxProfileFault(picture);
    case Profile::kColorFax:
      return FindColorFaxProfileFault(picture);
  }
  return "there is no SPIFF profile {}";
}

const char* FindResolutionFault(const Density& density) {
  if (density.unit == DensityUnit::kUnknown) {
    return "the SPIFF resolution unit is unknown";
  }
  if (density.y == 0) return "the vertical SPIFF resolution is zero";
  return density.x == 0 ? "the horizontal SPIFF resolution is zero" : nullptr;
}

// Drops the values that cannot be used.
Status CheckHeader(Context& context, ImageHeader& picture) {
  SLUICE_RETURN_IF_ERROR(CheckPicture(context, picture));
  if (const char* fault = FindProfileFault(picture)) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kSpiffProfile, kProfileOffset,
                          {fault, static_cast<uint64_t>(picture.profile)}));
  }
  if (picture.profile > Profile::kColorFax) picture.profile = Profile::kNone;
  const char* fault = FindResolutionFault(picture.density);
  if (fault == nullptr) return Ok();
  picture.density = {};
  return context.Deviation(Code::kSpiffResolution, kResolutionOffset, {fault});
}

}  // namespace

Result<Header> ReadHeader(Context& context, ByteReader bytes) {
  const Bytes whole = bytes.rest();
  const bool magic = bytes.Consume("\xFF\xD8\xFF\xE8");
  const uint16_t length = bytes.U16();
  if (!magic || !bytes.Consume("SPIFF\0"sv))
    return Invalid(Code::kUnknownFormat, 0);
  const uint8_t major = bytes.U8();
  const uint8_t minor = bytes.U8();

  ImageHeader picture;
  picture.profile = Profile{bytes.U8()};
  picture.components = bytes.U8();
  picture.height = bytes.U32();
  picture.width = bytes.U32();
  picture.space = Space{bytes.U8()};
  picture.bits = bytes.U8();
  picture.compression = Compression{bytes.U8()};
  picture.density = DensityOf(
      {.unit = bytes.U8(), .vertical = bytes.U32(), .horizontal = bytes.U32()});

  // CharLS marks its JPEG-LS files 2.0, with the same layout. They are read as
  // far as their data, so that the refusal can name it.
  const bool jpeg_ls = picture.compression == Compression::kJpegLs;
  if (major != 1 && !(major == 2 && jpeg_ls)) {
    return Unsupported(Code::kSpiffVersion, kVersionOffset,
                       {"SPIFF version {}.{} is not supported", major, minor});
  }
  const Status bad_length =
      Invalid(Code::kSpiffHeader, kMagicSize,
              {"the SPIFF header's length is {}, not 32", length});
  if (length < kUsualLength) return bad_length;

  SLUICE_RETURN_IF_ERROR(context.Emit(Segment{.kind = SegmentKind::kHeader,
                                              .name = "SPIFF header",
                                              .size = kMagicSize + length,
                                              .payload = whole}));
  SLUICE_RETURN_IF_ERROR(ReportHeader(context, picture, major, minor));
  if (length > kUsualLength && minor == 0) {
    SLUICE_RETURN_IF_ERROR(context.Warn(Severity::kDeviation, bad_length));
  }
  SLUICE_RETURN_IF_ERROR(CheckHeader(context, picture));
  return Header{picture, length - kUsualLength};
}

}  // namespace sluice::spiff
