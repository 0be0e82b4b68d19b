#include "rewrite/container/shared_reviews.h"

#include <array>
#include <cmath>

namespace sluice::rewrite {
namespace {

struct ColorRefusal {
  ColorSpace color_space;
  uint8_t components;
  // The text is null for a color space that every container has.
  const char* text;
};

constexpr auto kColorRefusals = std::to_array<ColorRefusal>({
    {ColorSpace::kGray, 1, nullptr},
    {ColorSpace::kRgb, 3, nullptr},
    {ColorSpace::kYCbCr, 3, nullptr},
    {ColorSpace::kGrayInverted, 1,
     "the target format cannot hold grey in which zero is white"},
    {ColorSpace::kCmy, 3, "the target format cannot hold CMY"},
    {ColorSpace::kCmyk, 4,
     "the target format cannot hold CMYK in which zero is no ink"},
    {ColorSpace::kCmykInverted, 4,
     "the target format cannot hold Adobe's inverted CMYK"},
    {ColorSpace::kYcck, 4,
     "the target format cannot hold YCCK in which zero is no ink"},
    {ColorSpace::kYcckInverted, 4,
     "the target format cannot hold Adobe's inverted YCCK"},
    {ColorSpace::kPhotoYcc, 3, "the target format cannot hold PhotoYCC"},
    {ColorSpace::kCieLab, 3, "the target format cannot hold T.42's CIELab"},
    {ColorSpace::kCieLabSigned, 3,
     "the target format cannot hold TIFF's signed CIELab"},
});

bool NearlyEqual(double a, double b) { return std::abs(a - b) <= a * 1e-9; }

bool SameDensity(const Density& density, const FineDensity& stored) {
  const double x = static_cast<double>(stored.x) / stored.divisor;
  const double y = static_cast<double>(stored.y) / stored.divisor;
  if (density.unit == DensityUnit::kAspectRatio) {
    return NearlyEqual(density.x * y, density.y * x);
  }
  const bool now_per_inch =
      density.unit == DensityUnit::kPerCentimeter && stored.unit == 1;
  const double scale = now_per_inch ? 2.54 : 1;
  return stored.unit != 0 && NearlyEqual(x, density.x * scale) &&
         NearlyEqual(y, density.y * scale);
}

}  // namespace

Detail RefuseColor(const ImageInfo& info) {
  for (const ColorRefusal& refusal : kColorRefusals) {
    if (refusal.color_space != info.color_space) continue;
    if (refusal.text != nullptr && refusal.components == info.component_count) {
      return {refusal.text};
    }
    return {"the picture has {} components, and its colour space only {}",
            info.component_count, refusal.components};
  }
  return {"the picture's colour space is unknown"};
}

void ReviewDensity(const Density& density, const FineDensity& stored,
                   NoteList& notes) {
  if (density.unit == DensityUnit::kUnknown || SameDensity(density, stored)) {
    return;
  }
  const bool lost =
      stored.unit == 0 && density.unit != DensityUnit::kAspectRatio;
  notes.Lose(0, {lost ? "the density is out of the target format's range, and "
                        "is not carried over"
                      : "the density is rounded to what the target format "
                        "can hold"});
}

void NoteSpiffOnlyTexts(std::span<const Text> texts, NoteList& notes) {
  for (const Text& text : texts) {
    if (!IsSpiffOnly(text)) continue;
    notes.Lose(text.offset,
               {text.role == TextRole::kVersion
                    ? "the SPIFF version entry is not carried over"
                    : "the SPIFF contact entry is not carried over"});
  }
}

}  // namespace sluice::rewrite
