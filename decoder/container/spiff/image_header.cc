#include "decoder/container/spiff/image_header.h"

#include <bit>
#include <cstddef>

namespace sluice::spiff {
namespace {

struct SpaceFacts {
  std::string_view name;
  ColorSpace meaning;
  uint8_t components;
};

constexpr SpaceFacts kReservedSpace = {"reserved", ColorSpace::kUnknown, 0};

constexpr std::array<SpaceFacts, 16> kSpaces = {{
    {"bilevel-one-is-black", ColorSpace::kGrayInverted, 1},
    {"ycbcr-bt709", ColorSpace::kYCbCr, 3},
    {"unspecified", ColorSpace::kUnknown, 0},
    {"ycbcr-jfif", ColorSpace::kYCbCr, 3},
    {"ycbcr-bt601", ColorSpace::kYCbCr, 3},
    kReservedSpace,
    kReservedSpace,
    kReservedSpace,
    {"gray", ColorSpace::kGray, 1},
    {"photoycc", ColorSpace::kPhotoYcc, 3},
    {"rgb", ColorSpace::kRgb, 3},
    {"cmy", ColorSpace::kCmy, 3},
    {"cmyk", ColorSpace::kCmyk, 4},
    {"ycck", ColorSpace::kYcck, 4},
    {"cielab", ColorSpace::kCieLab, 3},
    {"bilevel-one-is-white", ColorSpace::kGray, 1},
}};

const SpaceFacts& FactsOf(Space space) {
  const auto code = static_cast<size_t>(space);
  return code < kSpaces.size() ? kSpaces[code] : kReservedSpace;
}

// F.1.2.4: a continuous-tone fax may be gray, and then has only L*.
bool IsGrayFax(const ImageHeader& picture) {
  return picture.space == Space::kCieLab && picture.components == 1;
}

// Null if there is none. The message takes the space, then the components.
const char* FindColorFault(const ImageHeader& picture) {
  const uint8_t needed = ComponentsOf(picture.space);
  const bool bilevel = picture.space == Space::kBilevelOneIsBlack ||
                       picture.space == Space::kBilevelOneIsWhite;
  if (needed == 0 && picture.space != Space::kUnspecified) {
    return "SPIFF colour space {} is reserved";
  }
  if (picture.components < needed && !IsGrayFax(picture)) {
    return "SPIFF colour space {} has more components than the picture's {}";
  }
  if (needed != 0 && picture.components > needed) {
    return "SPIFF colour space {} has fewer components than the picture's {}";
  }
  if (bilevel && picture.bits != 1) {
    return "SPIFF colour space {} needs 1 bit per sample";
  }
  if (bilevel && picture.compression == Compression::kJpeg) {
    return "SPIFF colour space {} is bi-level, which JPEG data cannot be";
  }
  if (!bilevel && IsBilevelCoding(picture.compression)) {
    return "SPIFF colour space {} is not bi-level, as fax and JBIG data must "
           "be";
  }
  return nullptr;
}

// This serves a header that names no space the picture can be in.
ColorSpace GuessColorSpace(const ImageInfo& info) {
  if (info.component_count == 1) {
    return info.precision == 1 ? ColorSpace::kGrayInverted : ColorSpace::kGray;
  }
  if (info.component_count != 3) return ColorSpace::kUnknown;
  const bool named_rgb = info.components[0].id == 'R' &&
                         info.components[1].id == 'G' &&
                         info.components[2].id == 'B';
  const bool exact =
      info.coding == Coding::kUncompressed || info.coding == Coding::kLossless;
  return named_rgb || exact ? ColorSpace::kRgb : ColorSpace::kYCbCr;
}

// BT.601 and BT.709: luma from 16 to 235 and chroma 128 +- 112, shifted left
// for more than 8 bits.
std::array<double, 6> StudioReference(int precision) {
  const double codes = 1U << precision;
  const double step = codes / 256;
  // The full code is that of 127/255, just short of the half that 240 codes.
  const double full = (128 + 112 * (codes - 2) / (codes - 1)) * step;
  return {16 * step, 235 * step, 128 * step, full, 128 * step, full};
}

}  // namespace

std::string_view CompressionName(Compression compression) {
  constexpr std::array<std::string_view, 7> kNames = {
      "uncompressed", "mh", "mr", "mmr", "jbig", "jpeg", "jpeg-ls"};
  const auto code = static_cast<size_t>(compression);
  return code < kNames.size() ? kNames[code] : "unknown";
}

std::string_view SpaceName(Space space) { return FactsOf(space).name; }

uint8_t ComponentsOf(Space space) { return FactsOf(space).components; }

Status CheckPicture(Context& context, const ImageHeader& picture) {
  const bool usual_bits =
      picture.bits == 12 ||
      (picture.bits <= 16 && std::has_single_bit(picture.bits));
  if (!usual_bits) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(
        Code::kSpiffHeader, picture.offset,
        {"SPIFF allows 1, 2, 4, 8, 12 or 16 bits per sample, not {}",
         picture.bits}));
  }
  if (const char* fault = FindColorFault(picture)) {
    return context.Deviation(
        Code::kSpiffColorSpace, picture.offset,
        {fault, static_cast<uint64_t>(picture.space), picture.components});
  }
  if (!IsGrayFax(picture)) return Ok();
  return context.Note(Code::kSpiffFaxColor, picture.offset,
                      {"the lightness of a grey fax is shown as it is stored"});
}

void Describe(const ImageHeader& picture, ImageInfo& info) {
  info.container = Container::kSpiff;
  info.density = picture.density;
  info.orientation = picture.orientation;
  info.transfer = picture.transfer;
  info.default_transfer = picture.default_transfer;
  const SpaceFacts& space = FactsOf(picture.space);
  const bool bilevel = picture.space == Space::kBilevelOneIsBlack ||
                       picture.space == Space::kBilevelOneIsWhite;
  const bool suits = bilevel ? info.component_count == 1 && info.precision == 1
                             : !IsBilevelCoding(picture.compression);
  if (!suits || space.components == 0 ||
      info.component_count < space.components) {
    info.color_space = GuessColorSpace(info);
    return;
  }
  info.color_space = space.meaning;
  if (picture.space == Space::kYCbCr709)
    info.ycbcr.luma = {0.2126, 0.7152, 0.0722};
  if (picture.space == Space::kYCbCr709 || picture.space == Space::kYCbCr601) {
    info.ycbcr.reference = StudioReference(info.precision);
  }
}

}  // namespace sluice::spiff
