// What the tests of the Converter have in common.

#ifndef TESTS_REWRITE_CONVERTING_H_
#define TESTS_REWRITE_CONVERTING_H_

#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/rewriting.h"

namespace sluice::test {

inline constexpr std::array kContainers = {Container::kJpeg, Container::kSpiff,
                                           Container::kTiff};

// Fails the test unless the file keeps its standard to the letter.
inline Recording DecodeStrictly(const Blob& file,
                                std::optional<uint32_t> thumbnail = {}) {
  Recording recording = Decode(
      file,
      {.options = {.strict = true, .thumbnail = thumbnail, .pedantic = true},
       .request = {.format = PixelFormat::kRgb16}});
  EXPECT_TRUE(recording.status.ok()) << recording.status.ToString();
  return recording;
}

inline Raster PixelsOf(const Blob& file,
                       std::optional<uint32_t> thumbnail = {}) {
  const Recording recording =
      Decode(file, {.options = {.thumbnail = thumbnail},
                    .request = {.format = PixelFormat::kRgb16}});
  EXPECT_TRUE(recording.status.ok()) << recording.status.ToString();
  return recording.pixels;
}

inline Rewritten ConvertWell(const Blob& file, Container target) {
  Rewritten result = ConvertEveryWay(file, target);
  EXPECT_TRUE(result.status.ok()) << result.status.ToString();
  EXPECT_EQ(result.media_type,
            target == Container::kTiff ? "image/tiff" : "image/jpeg");
  return result;
}

inline Blob Converted(const Blob& file, Container target) {
  return ConvertWell(file, target).bytes;
}

inline std::vector<std::string> Messages(const Rewritten& result, Code code) {
  std::vector<std::string> messages;
  for (const Warning& warning : result.warnings) {
    if (warning.code() == code) messages.push_back(warning.message());
  }
  return messages;
}

inline std::vector<std::string> Losses(const Blob& file, Container target) {
  return Messages(ConvertWell(file, target), Code::kNotCarriedOver);
}

}  // namespace sluice::test

#endif  // TESTS_REWRITE_CONVERTING_H_
