// Colour and depth, against the formulas of docs/pixels.md and Little CMS.

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <lcms2.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "tests/output/output_rig.h"

namespace sluice::test {
namespace {

using enum PixelFormat;
using ::testing::ElementsAre;
using Pixel = std::vector<int64_t>;

// More than one run of the converter, and not a whole number of them.
constexpr Size kColorSize = {70, 1};

int64_t Ratio(int64_t value, int64_t times, int64_t over) {
  return (2 * value * times + over) / (2 * over);
}

Pixel JfifRgb(const Pixel& p, int64_t max) {
  const int64_t u = p[1] - (max + 1) / 2;
  const int64_t r = p[2] - (max + 1) / 2;
  const auto channel = [&](int64_t sum) {
    return std::clamp<int64_t>(p[0] + ((sum + 32768) >> 16), 0, max);
  };
  return {channel(91881 * r), channel(-22554 * u - 46802 * r),
          channel(116130 * u)};
}

Pixel ExpectedInk(ColorSpace space, Pixel p, int64_t max) {
  if (space == ColorSpace::kYcck || space == ColorSpace::kYcckInverted) {
    const Pixel rgb = JfifRgb(p, max);
    p = {max - rgb[0], max - rgb[1], max - rgb[2], p[3]};
  }
  if (space == ColorSpace::kCmyk || space == ColorSpace::kYcck) return p;
  return {max - p[0], max - p[1], max - p[2], max - p[3]};
}

Pixel ExpectedRgb(ColorSpace space, const Pixel& p, int64_t max) {
  switch (space) {
    case ColorSpace::kUnknown:
    case ColorSpace::kGray:
      return {p[0], p[0], p[0]};
    case ColorSpace::kGrayInverted:
      return {max - p[0], max - p[0], max - p[0]};
    case ColorSpace::kRgb:
      return p;
    case ColorSpace::kYCbCr:
      return JfifRgb(p, max);
    case ColorSpace::kCmy:
      return {max - p[0], max - p[1], max - p[2]};
    default:
      const Pixel ink = ExpectedInk(space, p, max);
      const auto light = [&](int c) {
        return Ratio(max - ink[c], max - ink[3], max);
      };
      return {light(0), light(1), light(2)};
  }
}

// In the stored range.
Pixel ExpectedPixel(ColorSpace space, PixelFormat format, const Pixel& p,
                    int64_t max) {
  if (format == kStored8 || format == kStored16) return p;
  if (format == kCmyk8 || format == kCmyk16) return ExpectedInk(space, p, max);
  const Pixel rgb = ExpectedRgb(space, p, max);
  if (format == kRgb8 || format == kRgb16) return {rgb[0], rgb[1], rgb[2]};
  if (format == kRgba8 || format == kRgba16)
    return {rgb[0], rgb[1], rgb[2], max};
  if (format == kBgra8) return {rgb[2], rgb[1], rgb[0], max};
  if (space == ColorSpace::kYCbCr) return {p[0]};
  return {(19595 * rgb[0] + 38470 * rgb[1] + 7471 * rgb[2] + 32768) >> 16};
}

Samples ExpectedSamples(const StoredPicture& picture, const Request& request) {
  const int64_t max = (1 << picture.info.precision) - 1;
  const int64_t full = Is16Bit(request.format) ? 65535 : 255;
  const int64_t target = request.keep_range ? std::min(max, full) : full;
  const int step = picture.info.component_count;
  Samples expected;
  for (auto p = picture.samples.begin(); p != picture.samples.end();
       p += step) {
    for (const int64_t value :
         ExpectedPixel(picture.info.color_space, request.format,
                       Pixel(p, p + step), max)) {
      expected.push_back(Ratio(value, target, max));
    }
  }
  return expected;
}

StoredPicture RowOf(ColorSpace space, int components, int precision,
                    const Samples& samples) {
  StoredPicture picture =
      RandomPicture(space, components, precision,
                    {static_cast<uint32_t>(samples.size() / components), 1});
  picture.samples = samples;
  return picture;
}

double LargestError(const Samples& actual,
                    const std::vector<double>& expected) {
  EXPECT_EQ(actual.size(), expected.size());
  double largest = 0;
  for (size_t i = 0; i < actual.size(); ++i) {
    largest = std::max(largest, std::abs(actual[i] - expected.at(i)));
  }
  return largest;
}

TEST(ColorTest, EveryFormatFromEveryExactSpaceAndPrecision) {
  using enum ColorSpace;
  const std::vector<std::pair<ColorSpace, int>> spaces = {
      {kUnknown, 2},      {kUnknown, 5}, {kGray, 1},        {kGrayInverted, 1},
      {kRgb, 3},          {kYCbCr, 3},   {kCmy, 3},         {kCmyk, 4},
      {kCmykInverted, 4}, {kYcck, 4},    {kYcckInverted, 4}};
  for (const auto& [space, components] : spaces) {
    for (int precision = 1; precision <= 16; ++precision) {
      const StoredPicture picture =
          RandomPicture(space, components, precision, kColorSize);
      for (int number = 0; number < static_cast<int>(kBilevel); ++number) {
        const auto format = static_cast<PixelFormat>(number);
        if ((format == kCmyk8 || format == kCmyk16) && components != 4)
          continue;
        for (const bool keep_range : {false, true}) {
          const Request request = {.format = format, .keep_range = keep_range};
          ASSERT_EQ(RenderSamples(picture, request),
                    ExpectedSamples(picture, request))
              << "space " << static_cast<int>(space) << ", " << precision
              << " bits, format " << number << ", keep_range " << keep_range;
        }
      }
    }
  }
}

TEST(ColorTest, EverySixteenBitValueRoundsToTheNearestByte) {
  Samples all(65536);
  for (size_t i = 0; i < all.size(); ++i) all[i] = i;
  const StoredPicture picture = RowOf(ColorSpace::kGray, 1, 16, all);
  EXPECT_EQ(RenderSamples(picture, {.format = kGray8}),
            ExpectedSamples(picture, {.format = kGray8}));
}

TEST(ColorTest, SpeltOutOrUselessEncodingsAreJfif) {
  StoredPicture picture = RandomPicture(ColorSpace::kYCbCr, 3, 8, kColorSize);
  const Samples expected = ExpectedSamples(picture, {.format = kRgb8});
  const double nan = std::numeric_limits<double>::quiet_NaN();
  for (const YCbCrEncoding& encoding :
       {YCbCrEncoding{{0.299F, 0.587F, 0.114F}, {0, 255, 128, 255, 128, 255}},
        YCbCrEncoding{{1, 0, 0}, {7, 7, 128, 255, 128, 255}},
        YCbCrEncoding{{nan, 1, 1}, {0, 1e300, 0, 1, 0, 1}}}) {
    picture.info.ycbcr = encoding;
    EXPECT_EQ(RenderSamples(picture, {.format = kRgb8}), expected);
    EXPECT_EQ(OutputRig(picture.info, {.format = kGray8})->demand().components,
              1);
  }
}

TEST(ColorTest, OtherYCbCrFollowsTiffSection21) {
  for (const int precision : {8, 12, 16}) {
    StoredPicture picture =
        RandomPicture(ColorSpace::kYCbCr, 3, precision, kColorSize);
    const double step = 1 << (precision - 8);
    const double max = 256 * step - 1;
    picture.info.ycbcr = {{0.2126, 0.7152, 0.0722},
                          {16 * step, 235 * step, 128 * step, 240 * step,
                           120 * step, 230 * step}};
    std::vector<double> expected;
    for (size_t x = 0; x < kColorSize.width; ++x) {
      const double y = (picture.at(x, 0, 0) / step - 16) * max / 219;
      const double cb =
          (picture.at(x, 0, 1) / step - 128) * (128 * step - 1) / 112;
      const double cr =
          (picture.at(x, 0, 2) / step - 120) * (128 * step - 1) / 110;
      const double red = y + cr * 1.5748;
      const double blue = y + cb * 1.8556;
      for (const double value :
           {red, (y - 0.0722 * blue - 0.2126 * red) / 0.7152, blue}) {
        expected.push_back(std::clamp(value, 0.0, max));
      }
    }
    EXPECT_LE(LargestError(RenderSamples(
                               picture, {.format = kRgb16, .keep_range = true}),
                           expected),
              0.54);
    EXPECT_EQ(OutputRig(picture.info, {.format = kGray8})->demand().components,
              3);
  }
}

TEST(ColorTest, PhotoYccUndoesKodaksEncoding) {
  Random random(3);
  Samples coded;
  std::vector<double> expected;
  for (int i = 0; i < 100; ++i) {
    const std::array<double, 3> rgb = {random.Below(256) / 255.0,
                                       random.Below(256) / 255.0,
                                       random.Below(256) / 255.0};
    const double y = 0.299 * rgb[0] + 0.587 * rgb[1] + 0.114 * rgb[2];
    for (const double code : {255 / 1.402 * y, 111.40 * (rgb[2] - y) + 156,
                              135.64 * (rgb[0] - y) + 137}) {
      coded.push_back(std::lround(code * 257));
    }
    for (const double value : rgb) expected.push_back(value * 255);
  }
  EXPECT_EQ(
      LargestError(RenderSamples(RowOf(ColorSpace::kPhotoYcc, 3, 16, coded),
                                 {.format = kRgb8}),
                   expected),
      0);
}

std::vector<double> LabByLittleCms(const std::vector<double>& lab) {
  cmsHPROFILE from = cmsCreateLab4Profile(nullptr);
  cmsHPROFILE to = cmsCreate_sRGBProfile();
  cmsHTRANSFORM transform =
      cmsCreateTransform(from, TYPE_Lab_DBL, to, TYPE_RGB_DBL,
                         INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE);
  std::vector<double> rgb(lab.size());
  cmsDoTransform(transform, lab.data(), rgb.data(), lab.size() / 3);
  cmsDeleteTransform(transform);
  cmsCloseProfile(from);
  cmsCloseProfile(to);
  for (double& value : rgb) value = std::clamp(value, 0.0, 1.0) * 255;
  return rgb;
}

TEST(ColorTest, CieLabAgreesWithLittleCms) {
  for (const ColorSpace space :
       {ColorSpace::kCieLab, ColorSpace::kCieLabSigned}) {
    for (const int precision : {8, 12, 16}) {
      const StoredPicture picture =
          RandomPicture(space, 3, precision, {500, 1});
      const double step = 1 << (precision - 8);
      const double max = 256 * step - 1;
      const auto as_signed = [&](double code) {
        return code / step - (code >= 128 * step ? 256 : 0);
      };
      std::vector<double> lab;
      for (size_t x = 0; x < picture.info.width; ++x) {
        const double a = picture.at(x, 0, 1);
        const double b = picture.at(x, 0, 2);
        const bool t42 = space == ColorSpace::kCieLab;
        lab.insert(lab.end(),
                   {picture.at(x, 0, 0) * 100 / max,
                    t42 ? 170 * (a - 128 * step) / max : as_signed(a),
                    t42 ? 200 * (b - 96 * step) / max : as_signed(b)});
      }
      EXPECT_LE(LargestError(RenderSamples(picture, {.format = kRgb8}),
                             LabByLittleCms(lab)),
                1);
    }
  }
  EXPECT_THAT(RenderSamples(
                  RowOf(ColorSpace::kCieLab, 3, 8, {255, 128, 96, 0, 128, 96}),
                  {.format = kRgb16}),
              ElementsAre(65535, 65535, 65535, 0, 0, 0));
}

TEST(ColorTest, AFaxGamutAgreesWithLittleCms) {
  Random random(3);
  for (const int precision : {8, 12, 8, 12}) {
    StoredPicture picture =
        RandomPicture(ColorSpace::kCieLab, 3, precision, {500, 1});
    LabEncoding& gamut = picture.info.lab;
    for (size_t c = 0; c < 3; ++c) {
      gamut.offset[c] =
          c == 0 ? random.Between(-20, -1) : random.Between(100, 150);
      gamut.range[c] = random.Between(50, c == 0 ? 90 : 200);
    }
    std::vector<double> lab;
    for (size_t x = 0; x < picture.info.width; ++x) {
      for (size_t c = 0; c < 3; ++c) {
        const double zero = gamut.offset[c] * (1 << (precision - 8));
        lab.push_back((picture.at(x, 0, c) - zero) * gamut.range[c] /
                      ((1 << precision) - 1));
      }
    }
    EXPECT_LE(LargestError(RenderSamples(picture, {.format = kRgb8}),
                           LabByLittleCms(lab)),
              1);
  }
}

TEST(ColorTest, AlphaComesOutStraight) {
  StoredPicture picture =
      RowOf(ColorSpace::kRgb, 4, 8, {10, 20, 60, 51, 9, 9, 9, 0});
  EXPECT_THAT(RenderSamples(picture, {.format = kRgba8}),
              ElementsAre(10, 20, 60, 255, 9, 9, 9, 255));
  picture.info.alpha = Alpha::kStraight;
  EXPECT_THAT(RenderSamples(picture, {.format = kBgra8}),
              ElementsAre(60, 20, 10, 51, 9, 9, 9, 0));
  EXPECT_THAT(RenderSamples(picture, {.format = kRgb8}),
              ElementsAre(10, 20, 60, 9, 9, 9));
  picture.info.alpha = Alpha::kPremultiplied;
  EXPECT_THAT(RenderSamples(picture, {.format = kRgba8}),
              ElementsAre(50, 100, 255, 51, 0, 0, 0, 0));
  EXPECT_THAT(RenderSamples(picture, {.format = kRgb8}),
              ElementsAre(50, 100, 255, 0, 0, 0));
  EXPECT_EQ(RenderSamples(picture, {.format = kStored8}), picture.samples);

  StoredPicture gray = RowOf(ColorSpace::kGray, 2, 4, {1, 2});
  gray.info.alpha = Alpha::kStraight;
  EXPECT_THAT(RenderSamples(gray, {.format = kRgba16}),
              ElementsAre(0x1111, 0x1111, 0x1111, 0x2222));
}

TEST(ColorTest, MissingComponentsAreNeverRead) {
  StoredPicture picture = RowOf(ColorSpace::kYcck, 1, 8, {7});
  picture.info.alpha = Alpha::kStraight;
  EXPECT_THAT(RenderSamples(picture, {.format = kRgba8}),
              ElementsAre(7, 7, 7, 255));
}

TEST(ColorTest, BilevelRowsInBothPolarities) {
  const std::array<uint8_t, 2> bits = {0b1100'0001, 0b0101'1111};
  const auto render = [&](ColorSpace space, const Request& request) {
    OutputRig rig(RandomPicture(space, 1, 1, {10, 1}).info, request);
    EXPECT_TRUE(rig->WriteBits(bits).ok());
    const Raster pixels = rig.End();
    return request.want == Want::kPlanes ? rig.recording().planes.at(0).bytes
                                         : pixels.bytes;
  };
  EXPECT_THAT(render(ColorSpace::kGrayInverted, {.format = kBilevel}),
              ElementsAre(0b1100'0001, 0b0100'0000));
  EXPECT_THAT(render(ColorSpace::kGray, {.format = kBilevel}),
              ElementsAre(0b0011'1110, 0b1000'0000));
  EXPECT_THAT(render(ColorSpace::kGrayInverted,
                     {.format = kBilevel, .region = Region{1, 0, 9, 1}}),
              ElementsAre(0b1000'0010, 0b1000'0000));
  EXPECT_THAT(render(ColorSpace::kGrayInverted, {.format = kGray8}),
              ElementsAre(0, 0, 255, 255, 255, 255, 255, 0, 255, 0));
  EXPECT_THAT(
      render(ColorSpace::kGray, {.format = kGray8, .scale = Scale::kHalf}),
      ElementsAre(255, 0, 0, 128, 128));
  EXPECT_THAT(render(ColorSpace::kGray, {.want = Want::kPlanes}),
              ElementsAre(1, 1, 0, 0, 0, 0, 0, 1, 0, 1));
  EXPECT_THAT(
      Render(RowOf(ColorSpace::kGray, 1, 1, {0, 1, 0}), {.format = kBilevel})
          .bytes,
      ElementsAre(0b1010'0000));
}

TEST(ColorTest, MissingRowsAreMidGreyOrWhite) {
  const auto made_up = [](ColorSpace space, int components, int precision,
                          PixelFormat format) {
    OutputRig rig(RandomPicture(space, components, precision, {2, 1}).info,
                  {.format = format});
    return SamplesOf(rig.End(), format);
  };
  EXPECT_THAT(made_up(ColorSpace::kYCbCr, 3, 8, kBgra8),
              ElementsAre(128, 128, 128, 255, 128, 128, 128, 255));
  EXPECT_THAT(made_up(ColorSpace::kCmyk, 4, 8, kCmyk8),
              ElementsAre(0, 0, 0, 127, 0, 0, 0, 127));
  EXPECT_THAT(made_up(ColorSpace::kGray, 1, 12, kGray16),
              ElementsAre(32776, 32776));
  EXPECT_THAT(made_up(ColorSpace::kGrayInverted, 1, 1, kGray8),
              ElementsAre(255, 255));
  EXPECT_THAT(made_up(ColorSpace::kGrayInverted, 1, 1, kStored8),
              ElementsAre(0, 0));
  EXPECT_THAT(made_up(ColorSpace::kGray, 1, 1, kBilevel), ElementsAre(0));
}

}  // namespace
}  // namespace sluice::test
