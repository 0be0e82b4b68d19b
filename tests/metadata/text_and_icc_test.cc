#include <gtest/gtest.h>
#include <iconv.h>
#include <lcms2.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "decoder/metadata/adobe_rgb.h"
#include "decoder/metadata/icc_chunks.h"
#include "decoder/metadata/icc_profile.h"
#include "decoder/metadata/text.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/random.h"
#include "tests/support/recording_sink.h"

namespace sluice::test {
namespace {

using std::string_view_literals::operator""sv;
using Names = std::vector<std::string_view>;

// The C library's conversion, or nothing if it finds the input invalid.
std::optional<std::string> Iconv(const char* from, const char* to, Blob input) {
  iconv_t converter = iconv_open(to, from);
  std::string output(input.size() * 4, '\0');
  char* in = reinterpret_cast<char*>(input.data());
  char* out = output.data();
  size_t in_left = input.size();
  size_t out_left = output.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  return output.substr(0, output.size() - out_left);
}

TEST(Text, IsUtf8OrLatin1AsTheCLibraryReadsThem) {
  Random random(1);
  int valid = 0;
  for (int round = 0; round < 20000; ++round) {
    Blob raw(random.Between(1, 4));
    for (uint8_t& byte : raw) {
      byte = random.Pick<uint8_t>({'a', 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF,
                                   0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF5});
    }
    const bool is_utf8 = Iconv("UTF-8", "UTF-16BE", raw).has_value();
    valid += is_utf8 ? 1 : 0;
    RecordingSink sink;
    Context context({}, sink);
    ASSERT_TRUE(EmitText(context, {"g", "n"}, Join({raw, {0, 0}})).ok());
    ASSERT_EQ(sink.recording().FindField("g", "n"),
              FieldValue(*Iconv(is_utf8 ? "UTF-8" : "LATIN1", "UTF-8", raw)));
  }
  EXPECT_GT(valid, 500);
}

TEST(Text, Utf16JoinsPairsReplacesStraysAndFits) {
  std::array<char, 16> out = {};
  EXPECT_EQ(Utf16ToUtf8(Ascii("\0A\x20\xAC\xD8\x3D\xDE\x00"sv), out), "A€😀");
  EXPECT_EQ(Utf16ToUtf8(Ascii("\xD8\x3D\0A\xDE\x00\0"sv), out),
            "\uFFFDA\uFFFD");
  EXPECT_EQ(Utf16ToUtf8(Blob(100, 0x4E), out), "乎乎乎乎乎");
}

Blob LcmsProfile(double version) {
  cmsHPROFILE profile = cmsCreate_sRGBProfile();
  cmsSetProfileVersion(profile, version);
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  Blob bytes(size);
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  return bytes;
}

Recording ReportProfile(const Blob& profile, ColorSpace color_space) {
  RecordingSink sink;
  Context context({}, sink);
  EXPECT_TRUE(ReportIccProfile(context, {profile, 0}, color_space).ok());
  return sink.recording();
}

TEST(IccProfile, ReadsWhatLcmsWritesAndCutsPadding) {
  for (const int major : {2, 4}) {
    const Blob profile = LcmsProfile(major + 0.3);
    const Recording seen =
        ReportProfile(Join({profile, Blob(7)}), ColorSpace::kYCbCr);
    ASSERT_EQ(seen.metadata.size(), 1U);
    EXPECT_EQ(seen.metadata[0].data, profile);
    EXPECT_EQ(seen.FindField("icc", "major_version"), FieldValue(major));
    EXPECT_EQ(seen.FindField("icc", "minor_version"), FieldValue(3));
    EXPECT_EQ(seen.FindField("icc", "color_space"), FieldValue("RGB"));
    EXPECT_EQ(seen.FindField("icc", "description"),
              FieldValue("sRGB built-in"));
  }
}

TEST(IccProfile, RefusesEveryCut) {
  const Blob profile = LcmsProfile(4.3);
  for (size_t size = 0; size < profile.size(); ++size) {
    EXPECT_FALSE(ParseIccProfile({std::span(profile).first(size), 0}).ok());
  }
}

TEST(IccProfile, DropsABrokenHeaderOrTagTable) {
  const std::vector<std::pair<size_t, uint32_t>> edits = {
      {36, 0},   {128, 0},          {128, 0x15555556},
      {136, 40}, {136, 0xFFFFFFFF}, {140, 0xFFFFFFF0}};
  for (const auto& [at, word] : edits) {
    Blob profile = BuildIccProfile();
    std::ranges::copy(BigEndian(word, 4), &profile[at]);
    const Recording seen = ReportProfile(profile, ColorSpace::kRgb);
    EXPECT_EQ(seen.WarningNames(), Names{"icc-profile"}) << at << " " << word;
    EXPECT_TRUE(seen.metadata.empty());
  }
}

TEST(IccProfile, HarmlessFaultsAreMended) {
  const Blob profile = LcmsProfile(2.1);
  const size_t color = std::ranges::search(std::span(profile).subspan(128),
                                           Ascii("XYZ \0\0\0\0"sv))
                           .begin() -
                       std::span(profile).begin();
  const std::vector<std::pair<size_t, uint64_t>> edits = {
      {0, 0},
      {0, profile.size() - 2},
      {0, profile.size() + 3},
      {64, 0x00010000},
      {color, 0x17A505B8}};
  for (const auto& [at, word] : edits) {
    Blob faulty = profile;
    std::ranges::copy(BigEndian(word, 4), &faulty[at]);
    const Recording seen = ReportProfile(faulty, ColorSpace::kRgb);
    ASSERT_EQ(seen.WarningNames(), Names{"icc-header"}) << at << " " << word;
    EXPECT_TRUE(seen.warnings[0].ordinary());
    EXPECT_EQ(seen.metadata.at(0).data, profile);
  }
  Blob swapped = profile;
  swapped[64] = 1;
  EXPECT_EQ(ReportProfile(swapped, ColorSpace::kRgb).metadata.at(0).data[67],
            1);
}

TEST(IccProfile, IsKeptWithoutALostTagWhereLcmsUsesIt) {
  const Blob profile = LcmsProfile(4.3);
  cmsHPROFILE srgb = cmsCreate_sRGBProfile();
  int kept = 0;
  for (size_t tag = 0; tag < profile[131]; ++tag) {
    Blob faulty = profile;
    faulty[132 + 12 * tag + 9] = 1;  // The tag grows by 65536 bytes.
    cmsHPROFILE opened = cmsOpenProfileFromMem(faulty.data(), faulty.size());
    cmsHTRANSFORM transform =
        cmsCreateTransform(opened, TYPE_RGB_8, srgb, TYPE_RGB_8, 0, 0);
    const Recording seen = ReportProfile(faulty, ColorSpace::kRgb);
    EXPECT_EQ(seen.metadata.size(), transform != nullptr ? 1U : 0U) << tag;
    EXPECT_EQ(seen.warnings.at(0).severity(), Severity::kDeviation);
    kept += static_cast<int>(seen.metadata.size());
    if (transform != nullptr) cmsDeleteTransform(transform);
    cmsCloseProfile(opened);
  }
  cmsCloseProfile(srgb);
  EXPECT_EQ(kept, profile[131] - 6);
}

TEST(IccProfile, AdobeRgbHasTheColorantsThatLcmsDerives) {
  const cmsCIExyY d65 = {0.3127, 0.3290, 1};
  const cmsCIExyYTRIPLE primaries = {
      {0.64, 0.33, 1}, {0.21, 0.71, 1}, {0.15, 0.06, 1}};
  cmsHPROFILE expected = cmsCreateRGBProfile(&d65, &primaries, nullptr);
  RecordingSink sink;
  Context context({.strict = true, .pedantic = true}, sink);
  ASSERT_TRUE(ReportAdobeRgbProfile(context, 0, ColorSpace::kYCbCr).ok());
  const Blob bytes = sink.recording().metadata.at(0).data;
  cmsHPROFILE ours = cmsOpenProfileFromMem(bytes.data(), bytes.size());
  for (const cmsTagSignature tag :
       {cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag}) {
    const auto* a = static_cast<const cmsCIEXYZ*>(cmsReadTag(ours, tag));
    const auto* b = static_cast<const cmsCIEXYZ*>(cmsReadTag(expected, tag));
    EXPECT_LT(std::hypot(a->X - b->X, a->Y - b->Y, a->Z - b->Z), 1e-4);
  }
  const auto* curve =
      static_cast<const cmsToneCurve*>(cmsReadTag(ours, cmsSigBlueTRCTag));
  EXPECT_NEAR(cmsEvalToneCurveFloat(curve, 0.5F), std::pow(0.5, 2 + 51.0 / 256),
              1e-5);
  cmsCloseProfile(ours);
  cmsCloseProfile(expected);
}

TEST(IccProfile, MustSuitThePicture) {
  const std::vector<std::pair<std::string_view, ColorSpace>> pairs = {
      {"GRAY", ColorSpace::kGray},
      {"RGB ", ColorSpace::kYCbCr},
      {"CMYK", ColorSpace::kYcckInverted},
      {"Lab ", ColorSpace::kCieLab}};
  for (const auto& [signature, its_space] : pairs) {
    for (const auto& [unused, space] : pairs) {
      const Recording seen = ReportProfile(BuildIccProfile(signature), space);
      const bool suits = space == its_space ||
                         (signature == "RGB " && space == ColorSpace::kGray);
      EXPECT_EQ(seen.metadata.size(), suits ? 1U : 0U);
      EXPECT_EQ(seen.WarningNames(), suits ? Names{} : Names{"icc-unsuitable"});
    }
  }
}

TEST(IccChunks, JoinWhateverCanBeJoined) {
  struct Case {
    // Number, count, and which third of the profile.
    std::vector<std::array<uint8_t, 3>> chunks;
    bool kept;
    Names warnings;
  };
  const std::vector<Case> cases = {
      {{{1, 3, 0}, {2, 3, 1}, {3, 3, 2}}, true, {}},
      {{{3, 3, 2}, {1, 3, 0}, {2, 3, 1}}, true, {}},
      {{{1, 3, 0}, {2, 3, 1}, {2, 3, 0}, {3, 3, 2}}, true, {"icc-chunks"}},
      {{{0, 3, 0}, {1, 3, 1}, {2, 3, 2}}, true, {"icc-chunks"}},
      {{{1, 0, 0}, {2, 0, 1}, {3, 0, 2}}, true, {"icc-chunks"}},
      {{{1, 4, 0}, {2, 4, 1}, {4, 4, 2}}, false, {"icc-chunks"}},
      {{{1, 3, 0}, {2, 3, 1}}, false, {"icc-chunks", "icc-profile"}},
  };
  const Blob profile = LcmsProfile(4.3);
  for (const Case& c : cases) {
    SCOPED_TRACE(&c - cases.data());
    RecordingSink sink;
    Context context({}, sink);
    IccChunks chunks;
    for (const auto& [number, count, third] : c.chunks) {
      const Blob payload =
          Join({{number, count},
                Blob(profile.data() + profile.size() * third / 3,
                     profile.data() + profile.size() * (third + 1) / 3)});
      ASSERT_TRUE(chunks.Add(context, {payload, 0}).ok());
    }
    ASSERT_TRUE(chunks.Report(context, ColorSpace::kRgb).ok());
    const Recording& seen = sink.recording();
    EXPECT_EQ(seen.WarningNames(), c.warnings);
    ASSERT_EQ(seen.metadata.size(), c.kept ? 1U : 0U);
    if (c.kept) {
      EXPECT_EQ(seen.metadata[0].data, profile);
    }
    EXPECT_EQ(context.budget().memory(), 0U);
  }
}

}  // namespace
}  // namespace sluice::test
