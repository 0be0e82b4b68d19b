// Character sets, terminators and padding.

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <iconv.h>

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::IsEmpty;

// Empty if the text is not valid.
std::string Iconv(const std::string& charset, std::string text) {
  iconv_t converter = iconv_open("UTF-8", charset.c_str());
  std::array<char, 64> utf8 = {};
  char* in = text.data();
  char* out = utf8.data();
  size_t in_left = text.size();
  size_t out_left = utf8.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  return in_left == 0 ? utf8.data() : "";
}

std::vector<std::string> DecodeTitles(uint8_t charset,
                                      const std::vector<std::string>& texts) {
  SpiffFile file;
  for (const std::string& text : texts)
    file.entries.push_back(StringEntry(6, charset, text));
  std::vector<std::string> titles;
  for (const RecordedField& field : Decode(file.Bytes()).fields) {
    if (field.name == "text")
      titles.push_back(std::get<std::string>(field.value));
  }
  return titles;
}

TEST(SpiffStringTest, EveryByteOfEveryIso8859PartAgreesWithIconv) {
  for (uint8_t part = 1; part <= 16; ++part) {
    if (part == 12) continue;
    std::vector<std::string> texts;
    std::vector<std::string> expected;
    for (int byte = 1; byte < 256; ++byte) {
      texts.emplace_back(1, static_cast<char>(byte));
      const std::string utf8 =
          Iconv("ISO-8859-" + std::to_string(part), texts.back());
      expected.push_back(utf8.empty() ? "\uFFFD" : utf8);
    }
    EXPECT_EQ(DecodeTitles(part, texts), expected) << int{part};
  }
}

TEST(SpiffStringTest, T51AgreesWithIconv) {
  std::vector<std::string> texts;
  std::vector<std::string> expected;
  for (int first = 1; first < 256; ++first) {
    for (char second = ' '; second <= (first >> 4 == 0xC ? '~' : ' ');
         ++second) {
      const std::string text = {static_cast<char>(first), second};
      const std::string utf8 = Iconv("ISO_6937", text);
      if (utf8.empty()) continue;
      texts.push_back(text);
      expected.push_back(utf8);
    }
  }
  EXPECT_GT(texts.size(), 390);
  EXPECT_EQ(DecodeTitles(254, texts), expected);
  EXPECT_THAT(DecodeTitles(254, {"\xC2x", "a\xC2"}),
              ElementsAre("x\u0301", "a\uFFFD"));
}

// Two titles, so that the first is followed by text and the second by nothing.
void ExpectIso10646(const std::string& stored, const std::string& utf8) {
  SpiffEntry unpadded = StringEntry(6, 255, stored, Place::kIndirect);
  unpadded.indirect->resize(stored.size() + 1);
  for (const SpiffEntry& entry :
       {StringEntry(6, 255, stored),
        StringEntry(6, 255, stored, Place::kIndirect), unpadded}) {
    const Recording result =
        DecodeEveryWay(SpiffFile{.entries = {entry, entry}}.Bytes());
    EXPECT_EQ(result.FindField("spiff_title", "text", 0), FieldValue(utf8));
    EXPECT_EQ(result.FindField("spiff_title", "text", 1), FieldValue(utf8));
    EXPECT_EQ(result.warnings.size(), utf8.starts_with("\uFFFD") ? 2 : 0)
        << utf8;
    for (const RecordedSegment& segment : result.segments) {
      EXPECT_NE(segment.kind, SegmentKind::kGap) << utf8;
      EXPECT_NE(segment.kind, SegmentKind::kTrailer) << utf8;
    }
  }
}

TEST(SpiffStringTest, Iso10646InEitherFormEndsWithOneZero) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", ""},
      {"plain", "plain"},
      {"é", "é"},
      {"é\f!", "é\f!"},
      {"\xEF\xBB\xBFМир", "Мир"},
      {"\0A\0B"s, "AB"},
      {"\0A\0B\0C"s, "ABC"},
      {"\0A\x01\x00\0B"s, "AĀB"},
      {"\x01\x00"s, "Ā"},
      {"\x04\x1C\x04\x38", "Ми"},
      {"N-\0!"s, "中!"},
      {"N\0\0!"s, "一!"},
      {"\xFF\xFEH\0i\0"s, "Hi"},
      {"\xFE\xFF\xD8\x3D\xDE\x00"s, "\U0001F600"},
      {"\xD8\x3D\0A"s, "\uFFFDA"}};
  for (const auto& [stored, utf8] : cases) ExpectIso10646(stored, utf8);
}

TEST(SpiffStringTest, RandomIso10646AgreesWithIconv) {
  Random random(5);
  for (int round = 0; round < 40; ++round) {
    // With a space in it, as text has, the two-byte form is never ambiguous.
    std::string wide;
    for (int n = random.Between(1, 6); n > 0; --n) {
      wide += random.Pick<char>({0, 1, 3, 4, 0x30, 0x4E});
      wide += static_cast<char>(random.Between(0x20, 0xFF));
    }
    wide += "\0 "s;
    const std::string utf8 = Iconv("UTF-16BE", wide);
    ExpectIso10646(wide, utf8);
    ExpectIso10646(utf8, utf8);
  }
}

TEST(SpiffStringTest, ASecondFinalZeroDoesNotCostTheText) {
  const Recording result = Decode(
      SpiffFile{.entries = {StringEntry(6, 255, "N-\0A\0B\0"s)}}.Bytes());
  EXPECT_EQ(result.FindField("spiff_title", "text"), FieldValue("中AB"));
  EXPECT_THAT(result.WarningNames(), ElementsAre("spiff-entry-length"));
}

TEST(SpiffStringTest, PaddingMustBeZero) {
  for (const uint8_t charset : {1, 254, 255}) {
    // The entry puts the string at byte 64.
    SpiffFile file = {
        .entries = {StringEntry(6, charset, "a", Place::kIndirect)}};
    const Recording clean = DecodeEveryWay(file.Bytes());
    EXPECT_THAT(clean.WarningNames(), IsEmpty());
    EXPECT_EQ(clean.segments.back().size, 4);
    EXPECT_THAT(clean.segments.back().payload, ElementsAre('a', 0));
    file.entries[0].indirect->back() = 1;
    EXPECT_THAT(DecodeEveryWay(file.Bytes()).WarningNames(),
                ElementsAre("spiff-string"));

    file.entries = {{6, {0, 0, 0, 0, charset, 'a', 0, 1}}};
    const Recording direct = Decode(file.Bytes());
    EXPECT_THAT(direct.WarningNames(), ElementsAre("spiff-entry-padding"));
    EXPECT_EQ(direct.FindField("spiff_title", "text"), FieldValue("a"));
  }
}

}  // namespace
}  // namespace sluice::test
