#include <gtest/gtest.h>
#include <iconv.h>
#include <lcms2.h>

#include <array>
#include <string>
#include <vector>

#include "decoder/metadata/icc_chunks.h"
#include "decoder/metadata/icc_profile.h"
#include "decoder/metadata/text.h"
#include "tests/metadata/builder.h"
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
      {0, 100},          {0, 163},  {36, 0},           {128, 0},
      {128, 0x15555556}, {136, 40}, {136, 0xFFFFFFFF}, {140, 0xFFFFFFF0}};
  for (const auto& [at, word] : edits) {
    Blob profile = BuildIccProfile();
    std::ranges::copy(BigEndian(word, 4), &profile[at]);
    const Recording seen = ReportProfile(profile, ColorSpace::kRgb);
    EXPECT_EQ(seen.WarningNames(), Names{"icc-profile"}) << at << " " << word;
    EXPECT_TRUE(seen.metadata.empty());
  }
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
      EXPECT_EQ(seen.metadata.size(), space == its_space ? 1U : 0U);
      EXPECT_EQ(seen.WarningNames(),
                space == its_space ? Names{} : Names{"icc-unsuitable"});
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
