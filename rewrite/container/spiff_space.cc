#include "rewrite/container/spiff_space.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "rewrite/container/color_code.h"
#include "rewrite/container/jfif_segments.h"

namespace sluice::rewrite {
namespace {

using spiff::Space;

bool Within(std::span<const double> a, std::span<const double> b,
            double tolerance) {
  return std::ranges::equal(a, b, [tolerance](double x, double y) {
    return std::abs(x - y) <= tolerance;
  });
}

// At 8 bits, chroma's code 240 stands for one half, and ReferenceBlackWhite
// gives the code of 127/255, which is 239.56. Most TIFF writers put 240 there
// all the same, and mean the same range.
std::optional<SpiffSpace> FindStudioSpace(const ImageInfo& info) {
  constexpr double kExact = 1e-9;
  constexpr double kLumaRounding = 2e-4;
  const double codes = 1U << info.precision;
  const double step = codes / 256;
  const auto reference = [step](double full) {
    return std::array{16 * step,   235 * step, 128 * step,
                      full * step, 128 * step, full * step};
  };
  const bool exact_range =
      Within(info.ycbcr.reference,
             reference(128 + 112 * (codes - 2) / (codes - 1)), kExact);
  if (!exact_range && !Within(info.ycbcr.reference, reference(240), step / 2)) {
    return std::nullopt;
  }
  for (const Space space : {Space::kYCbCr601, Space::kYCbCr709}) {
    const std::array<double, 3> luma = space == Space::kYCbCr601
                                           ? YCbCrEncoding().luma
                                           : std::array{0.2126, 0.7152, 0.0722};
    if (!Within(info.ycbcr.luma, luma, kLumaRounding)) continue;
    return SpiffSpace{space,
                      exact_range && Within(info.ycbcr.luma, luma, kExact)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<SpiffSpace> FindSpiffSpace(const ImageInfo& info) {
  constexpr auto kCodes = std::to_array<ColorCode<Space>>(
      {{ColorSpace::kGray, 1, Space::kGray},
       {ColorSpace::kPhotoYcc, 3, Space::kPhotoYcc},
       {ColorSpace::kRgb, 3, Space::kRgb},
       {ColorSpace::kCmy, 3, Space::kCmy},
       {ColorSpace::kCmyk, 4, Space::kCmyk},
       {ColorSpace::kYcck, 4, Space::kYcck},
       {ColorSpace::kCieLab, 3, Space::kCieLab}});
  // With 1, 3 or 4 components, a reader would guess a color space.
  if (info.color_space == ColorSpace::kUnknown &&
      (info.component_count == 2 || info.component_count > 4)) {
    return SpiffSpace{Space::kUnspecified};
  }
  if (info.color_space == ColorSpace::kYCbCr && info.component_count == 3) {
    if (HasPlainJpegColor(info)) return SpiffSpace{Space::kYCbCrJfif};
    return FindStudioSpace(info);
  }
  const std::optional<Space> code = FindColorCode(kCodes, info);
  if (!code) return std::nullopt;
  return SpiffSpace{*code};
}

}  // namespace sluice::rewrite
