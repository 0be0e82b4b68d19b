#include "decoder/container/tiff/page/color.h"

#include <array>
#include <optional>

#include "decoder/output/input_color.h"

namespace sluice::tiff {
namespace {

bool Within(double value, double target, double tolerance) {
  return value >= target - tolerance && value <= target + tolerance;
}

template <size_t N>
std::optional<std::array<double, N>> ReadReals(const PageTags& tags, Tag tag) {
  std::array<double, N> values = {};
  for (size_t i = 0; i < N; ++i) {
    const std::optional<double> value = tags.Real(tag, i);
    if (!value) return std::nullopt;
    values[i] = *value;
  }
  return values;
}

bool IsSensibleLuma(const std::array<double, 3>& luma) {
  constexpr double kSlack = 0.01;
  return luma[0] >= kSlack && luma[1] >= kSlack && luma[2] >= kSlack &&
         Within(luma[0] + luma[1] + luma[2], 1, kSlack);
}

// Tells headroom and footroom from zeros, from fractions of one, from codes of
// another depth, and from TIFF's default, which suits only RGB.
bool IsSensibleReference(const std::array<double, 6>& codes, int precision) {
  const auto range = static_cast<double>(1 << precision);
  const auto spans_chroma = [range](double zero, double full) {
    return Within(zero, range / 2, range / 8) &&
           Within(full, range, range * 3 / 8);
  };
  return Within(codes[0], 0, range / 4) && Within(codes[1], range, range / 2) &&
         spans_chroma(codes[2], codes[3]) && spans_chroma(codes[4], codes[5]);
}

Status ReadLuma(Context& context, const PageTags& tags, YCbCrEncoding& ycbcr) {
  if (!tags.Has(Tag::kYCbCrCoefficients)) return Ok();
  const auto luma = ReadReals<3>(tags, Tag::kYCbCrCoefficients);
  if (!luma || !IsSensibleLuma(*luma)) {
    return context.Deviation(
        Code::kTiffSenselessYCbCr, tags.OffsetOf(Tag::kYCbCrCoefficients),
        {"YCbCrCoefficients makes no sense, so JFIF's values are used"});
  }
  // JFIF's values often come rounded through a float or a short fraction.
  constexpr double kRounding = 2e-4;
  if (!Within((*luma)[0], ycbcr.luma[0], kRounding) ||
      !Within((*luma)[2], ycbcr.luma[2], kRounding)) {
    ycbcr.luma = *luma;
  }
  return Ok();
}

Status ReadReference(Context& context, const PageTags& tags,
                     const PageFormat& page, ImageInfo& info) {
  constexpr Tag kTag = Tag::kReferenceBlackWhite;
  if (!tags.Has(kTag)) {
    if (page.old_style || page.photometric != Photometric::kYCbCr) return Ok();
    // Scanners leave it out, and readers take JFIF's values.
    return context.Habit(Code::kTiffNoReferenceBlackWhite, tags.OffsetOf(kTag));
  }
  const auto codes = ReadReals<6>(tags, kTag);
  if (!codes || !IsSensibleReference(*codes, info.precision)) {
    return context.Deviation(
        Code::kTiffSenselessYCbCr, tags.OffsetOf(kTag),
        {"ReferenceBlackWhite makes no sense, so JFIF's values are used"});
  }
  const auto half = static_cast<double>(1 << (info.precision - 1));
  const double top = 2 * half - 1;
  if (*codes != std::array<double, 6>{0, top, half, top, half, top}) {
    info.ycbcr.reference = *codes;
  }
  return Ok();
}

bool HasSubsampledChroma(const ImageInfo& info) {
  const auto area = [&info](size_t index) {
    return info.components[index].horizontal * info.components[index].vertical;
  };
  return area(1) < area(0) && area(2) < area(0);
}

// Guesses the space of three components that the tags do not explain.
ColorSpace GuessFromFrame(const ImageInfo& info) {
  const bool named_rgb = info.components[0].id == 'R' &&
                         info.components[1].id == 'G' &&
                         info.components[2].id == 'B';
  return named_rgb || info.coding == Coding::kLossless ? ColorSpace::kRgb
                                                       : ColorSpace::kYCbCr;
}

ColorSpace ChooseForThreeOrMore(const PageTags& tags, const PageFormat& page,
                                const ImageInfo& info) {
  constexpr uint64_t kCmykInks = 1;
  switch (page.photometric) {
    case Photometric::kRgb:
      return HasSubsampledChroma(info) ? ColorSpace::kYCbCr : ColorSpace::kRgb;
    case Photometric::kYCbCr:
      return ColorSpace::kYCbCr;
    case Photometric::kSeparated:
      if (tags.Integer(Tag::kInkSet).value_or(kCmykInks) != kCmykInks) break;
      return info.component_count == 3 ? ColorSpace::kCmy : ColorSpace::kCmyk;
    case Photometric::kCieLab:
      return ColorSpace::kCieLabSigned;
    case Photometric::kItuLab:
      return ColorSpace::kCieLab;
    default:
      break;
  }
  return ColorSpace::kUnknown;
}

ColorSpace ChooseColorSpace(const PageTags& tags, const PageFormat& page,
                            const ImageInfo& info) {
  const bool unexplained = page.samples < 3 || !tags.Has(Tag::kPhotometric);
  if (info.component_count == 3 && unexplained && !page.planar() &&
      page.photometric != Photometric::kRgb) {
    return GuessFromFrame(info);
  }
  switch (page.photometric) {
    case Photometric::kWhiteIsZero:
      return ColorSpace::kGrayInverted;
    case Photometric::kBlackIsZero:
    case Photometric::kPalette:
    case Photometric::kMask:
      return ColorSpace::kGray;
    case Photometric::kRgb:
    case Photometric::kYCbCr:
    case Photometric::kCieLab:
    case Photometric::kItuLab:
      if (info.component_count < 3) return ColorSpace::kGray;
      break;
    default:
      if (info.component_count < 3) return ColorSpace::kUnknown;
  }
  return ChooseForThreeOrMore(tags, page, info);
}

int ColorChannels(ColorSpace color_space) {
  if (color_space == ColorSpace::kCmyk) return 4;
  const bool gray = color_space == ColorSpace::kGray ||
                    color_space == ColorSpace::kGrayInverted;
  return gray ? 1 : 3;
}

Alpha ChooseAlpha(const PageTags& tags, const ImageInfo& info) {
  constexpr uint64_t kAssociated = 1;
  constexpr uint64_t kUnassociated = 2;
  const int extras = info.component_count - ColorChannels(info.color_space);
  if (extras <= 0 || info.color_space == ColorSpace::kUnknown) {
    return Alpha::kNone;
  }
  // A lone extra sample that is not described at all is nearly always alpha.
  const uint64_t meaning = tags.Integer(Tag::kExtraSamples)
                               .value_or(extras == 1 ? kUnassociated : 0);
  if (meaning == kAssociated) return Alpha::kPremultiplied;
  return meaning == kUnassociated ? Alpha::kStraight : Alpha::kNone;
}

Status WarnOfColor(Context& context, const PageTags& tags,
                   const PageFormat& page, const ImageInfo& info) {
  const uint64_t offset = tags.OffsetOf(Tag::kPhotometric);
  if (page.photometric == Photometric::kMask) {
    return context.Deviation(Code::kTiffForbiddenPhotometric, offset,
                             {"TIFF forbids JPEG for masks"});
  }
  if (page.photometric == Photometric::kPalette) {
    return context.Damage(Code::kTiffForbiddenPhotometric, offset,
                          {"TIFF forbids JPEG for palette pictures; the "
                           "indices are shown as grey"});
  }
  if (info.color_space != ColorSpace::kUnknown ||
      HasInputColor(context.options()))
    return Ok();
  return context.Note(Code::kTiffUnknownColor, offset);
}

}  // namespace

Status DescribeColor(Context& context, const PageTags& tags,
                     const PageFormat& page, ImageInfo& info) {
  info.color_space = ChooseColorSpace(tags, page, info);
  info.alpha = ChooseAlpha(tags, info);
  SLUICE_RETURN_IF_ERROR(WarnOfColor(context, tags, page, info));
  if (info.color_space == ColorSpace::kYCbCr) {
    SLUICE_RETURN_IF_ERROR(ReadLuma(context, tags, info.ycbcr));
    SLUICE_RETURN_IF_ERROR(ReadReference(context, tags, page, info));
  }
  return ApplyInputColor(context.options(), tags.OffsetOf(Tag::kPhotometric),
                         info);
}

}  // namespace sluice::tiff
