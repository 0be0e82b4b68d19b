#include "tests/support/rewrite/profiles.h"

#include <lcms2.h>

#include <array>
#include <string>

#include "tests/support/random.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

void AddTable(cmsHPROFILE profile, cmsTagSignature tag, uint32_t in,
              uint32_t out) {
  constexpr uint32_t kGrid = 3;
  Random random(tag);
  size_t entries = out;
  for (uint32_t i = 0; i < in; ++i) entries *= kGrid;
  std::vector<uint16_t> grid(entries);
  for (uint16_t& entry : grid) entry = random.Between(20000, 45000);

  cmsToneCurve* curve = cmsBuildGamma(nullptr, 1.25);
  const std::array<uint16_t, 3> points = {0, 30000, 65535};
  cmsToneCurve* sampled =
      cmsBuildTabulatedToneCurve16(nullptr, 3, points.data());
  const bool staged = cmsGetProfileVersion(profile) >= 4;
  std::vector<cmsToneCurve*> before(in, sampled);
  std::vector<cmsToneCurve*> after(out, staged ? curve : sampled);
  cmsPipeline* pipeline = cmsPipelineAlloc(nullptr, in, out);
  for (cmsStage* stage :
       {cmsStageAllocToneCurves(nullptr, in, before.data()),
        cmsStageAllocCLut16bit(nullptr, kGrid, in, out, grid.data()),
        cmsStageAllocToneCurves(nullptr, out, after.data())}) {
    cmsPipelineInsertStage(pipeline, cmsAT_END, stage);
  }
  // lut8Type, for one table of a version 2 profile.
  if (tag == cmsSigBToA1Tag && !staged) {
    cmsPipelineFree(pipeline);
    pipeline = cmsPipelineAlloc(nullptr, in, out);
    cmsPipelineInsertStage(
        pipeline, cmsAT_END,
        cmsStageAllocCLut16bit(nullptr, kGrid, in, out, grid.data()));
    cmsPipelineSetSaveAs8bitsFlag(pipeline, TRUE);
  }
  Require(cmsWriteTag(profile, tag, pipeline) != 0, "lcms2 refuses a table");
  cmsPipelineFree(pipeline);
  cmsFreeToneCurve(curve);
  cmsFreeToneCurve(sampled);
}

cmsHPROFILE TableProfile(uint32_t channels, int version) {
  cmsHPROFILE profile = cmsCreateProfilePlaceholder(nullptr);
  cmsSetProfileVersion(profile, version);
  cmsSetDeviceClass(profile,
                    channels == 4 ? cmsSigOutputClass : cmsSigInputClass);
  cmsSetColorSpace(profile, channels == 4 ? cmsSigCmykData : cmsSigRgbData);
  cmsSetPCS(profile, cmsSigLabData);
  const cmsCIEXYZ paper = {0.85, 0.88, 0.74};
  cmsWriteTag(profile, cmsSigMediaWhitePointTag, &paper);
  for (const auto tag : {cmsSigAToB0Tag, cmsSigAToB1Tag, cmsSigAToB2Tag}) {
    AddTable(profile, tag, channels, 3);
  }
  for (const auto tag : {cmsSigBToA0Tag, cmsSigBToA1Tag}) {
    AddTable(profile, tag, 3, channels);
  }
  return profile;
}

cmsHPROFILE CurveProfile(bool gray, int version) {
  const cmsCIExyY white = {0.3127, 0.3290, 1};
  const cmsCIExyYTRIPLE p3 = {
      {0.68, 0.32, 1}, {0.265, 0.69, 1}, {0.15, 0.06, 1}};
  const std::array<double, 5> parameters = {2.4, 0.948, 0.052, 0.077, 0.04};
  cmsToneCurve* common =
      cmsBuildParametricToneCurve(nullptr, 4, parameters.data());
  cmsToneCurve* blue = cmsBuildGamma(nullptr, 1.8);
  const std::array<cmsToneCurve*, 3> curves = {common, common, blue};
  cmsHPROFILE profile = gray ? cmsCreateGrayProfile(&white, blue)
                             : cmsCreateRGBProfile(&white, &p3, curves.data());
  cmsSetProfileVersion(profile, version);
  cmsFreeToneCurve(common);
  cmsFreeToneCurve(blue);
  return profile;
}

}  // namespace

std::vector<uint8_t> MakeProfile(ProfileKind kind, int version,
                                 std::string_view text) {
  cmsHPROFILE profile =
      kind >= ProfileKind::kRgbTable
          ? TableProfile(kind == ProfileKind::kCmykTable ? 4 : 3, version)
          : CurveProfile(kind == ProfileKind::kGray, version);
  cmsMLU* words = cmsMLUalloc(nullptr, 1);
  cmsMLUsetASCII(words, "en", "US", std::string(text).c_str());
  cmsWriteTag(profile, cmsSigProfileDescriptionTag, words);
  cmsWriteTag(profile, cmsSigCopyrightTag, words);
  cmsMLUfree(words);
  cmsWriteRawTag(profile, cmsSigDataTag, text.data(), text.size());

  cmsUInt32Number size = 0;
  Require(cmsSaveProfileToMem(profile, nullptr, &size) != 0,
          "lcms2 cannot save");
  std::vector<uint8_t> bytes(size);
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  // The time of day would make seeds differ from run to run.
  std::fill_n(bytes.begin() + 24, 12, 1);
  return bytes;
}

std::vector<uint16_t> ColorsThrough(std::span<const uint8_t> profile) {
  constexpr size_t kColors = 100;
  cmsHPROFILE source = cmsOpenProfileFromMem(profile.data(), profile.size());
  if (source == nullptr) return {};
  cmsHPROFILE srgb = cmsCreate_sRGBProfile();
  const std::vector<uint8_t> input = Random(1).Bytes(4 * kColors);
  std::vector<uint16_t> colors;
  for (uint32_t way = 0; way < 8; ++way) {
    cmsHTRANSFORM transform = cmsCreateTransform(
        source, cmsFormatterForColorspaceOfProfile(source, 1, FALSE), srgb,
        TYPE_RGB_16, way / 2,
        cmsFLAGS_NOOPTIMIZE | way % 2 * cmsFLAGS_BLACKPOINTCOMPENSATION);
    if (transform == nullptr) continue;
    colors.resize(colors.size() + 3 * kColors);
    cmsDoTransform(transform, input.data(),
                   &colors[colors.size() - 3 * kColors], kColors);
    cmsDeleteTransform(transform);
  }
  cmsCloseProfile(source);
  cmsCloseProfile(srgb);
  return colors;
}

std::vector<uint8_t> InSrgb(std::span<const uint8_t> profile,
                            std::span<const uint8_t> pixels) {
  cmsHPROFILE source = cmsOpenProfileFromMem(profile.data(), profile.size());
  cmsHPROFILE srgb = cmsCreate_sRGBProfile();
  const cmsUInt32Number format =
      cmsFormatterForColorspaceOfProfile(source, 1, FALSE);
  cmsHTRANSFORM transform = cmsCreateTransform(
      source, format, srgb, TYPE_RGB_8, INTENT_PERCEPTUAL, cmsFLAGS_NOOPTIMIZE);
  Require(transform != nullptr, "lcms2 cannot use the profile");
  const size_t count = pixels.size() / T_CHANNELS(format);
  std::vector<uint8_t> converted(3 * count);
  cmsDoTransform(transform, pixels.data(), converted.data(), count);
  cmsDeleteTransform(transform);
  cmsCloseProfile(source);
  cmsCloseProfile(srgb);
  return converted;
}

}  // namespace sluice::test
