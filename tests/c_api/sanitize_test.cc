// The sanitizer's options and pauses, through the C API.

#include <gtest/gtest.h>

#include <vector>

#include "sluice/sluice.h"
#include "tests/c_api/host.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/rewrite/uploads.h"

namespace sluice::test {
namespace {

struct SanitizedInC {
  sluice_status status = SLUICE_OK;
  Blob bytes;
  sluice_report report = Sized<sluice_report>();
  int pauses = 0;
};

SanitizedInC SanitizeInC(const Blob& file,
                         const sluice_sanitize_options& options) {
  SanitizedInC result;
  auto callbacks = Sized<sluice_file_callbacks>();
  callbacks.user = &result.bytes;
  callbacks.on_bytes = AppendToBlob;
  sluice_sanitizer* sanitizer = nullptr;
  result.status = sluice_sanitizer_create(&options, &callbacks, &sanitizer);
  if (result.status != SLUICE_OK) return result;
  for (size_t done = 0; done < file.size();
       done += sluice_sanitizer_taken(sanitizer)) {
    sluice_sanitizer_push(sanitizer, &file[done], file.size() - done);
    result.pauses += sluice_sanitizer_paused(sanitizer);
  }
  result.status = sluice_sanitizer_finish(sanitizer);
  for (; sluice_sanitizer_paused(sanitizer) != 0; ++result.pauses)
    result.status = sluice_sanitizer_resume(sanitizer);
  sluice_sanitizer_report(sanitizer, &result.report);
  sluice_sanitizer_destroy(sanitizer);
  return result;
}

TEST(CSanitizer, TakesTheOptionsAndReportsTheContent) {
  const Blob file = PhotoWith({.width = 64, .height = 40},
                              {OrientationPiece(6), PanoramaPiece(),
                               TextPiece(marker::kCom, "text")})
                        .Bytes();
  auto options = Sized<sluice_sanitize_options>();
  options.upright = SLUICE_UPRIGHT_TRIM;
  options.keep = SLUICE_CONTENT_PANORAMA;
  const sluice_report trimmed = SanitizeInC(file, options).report;
  EXPECT_TRUE(trimmed.output_width == 32 && trimmed.output_height == 64 &&
              trimmed.lossless);
  EXPECT_EQ(trimmed.kept_content, SLUICE_CONTENT_PANORAMA);
  EXPECT_STREQ(sluice_content_name(trimmed.removed_content), "comment");
  EXPECT_EQ(sluice_content_name(3), nullptr);

  options.fit_width = 10;
  options.fit_height = 99;
  const Blob small = SanitizeInC(file, options).bytes;
  EXPECT_EQ(DecodeWithLibjpeg(small).pixels.height, 16);
  options.quality = 10;
  EXPECT_LT(SanitizeInC(file, options).bytes.size(), small.size());

  options = Sized<sluice_sanitize_options>();
  options.drop = SLUICE_CONTENT_ORIENTATION;
  options.reencode = options.refuse_damaged = 1;
  const sluice_report reencoded = SanitizeInC(file, options).report;
  EXPECT_TRUE(reencoded.output_size > 0 && !reencoded.lossless &&
              reencoded.kept_content == 0);
  EXPECT_EQ(SanitizeInC({file.begin(), file.end() - 50}, options).status,
            SLUICE_INVALID);
}

TEST(CSanitizer, RefusesValuesOutOfRange) {
  using Options = sluice_sanitize_options;
  for (const auto& [member, value] :
       std::vector<std::pair<uint32_t Options::*, uint32_t>>{
           {&Options::upright, 3},
           {&Options::fit_width, 1},
           {&Options::quality, 101},
           {&Options::keep, SLUICE_CONTENT_GPS},
           {&Options::drop, SLUICE_CONTENT_DATE}}) {
    auto options = Sized<Options>();
    options.*member = value;
    EXPECT_EQ(SanitizeInC({}, options).status, SLUICE_MISUSE);
  }
}

TEST(CSanitizer, PausesByWorkPerCall) {
  const Blob file = BuildJpeg({.width = 200, .height = 200}).Bytes();
  auto decode = Sized<sluice_options>();
  auto options = Sized<sluice_sanitize_options>();
  options.decode = &decode;
  const SanitizedInC at_once = SanitizeInC(file, options);
  decode.work_per_call = 5000;
  const SanitizedInC paused = SanitizeInC(file, options);
  EXPECT_EQ(at_once.pauses, 0);
  EXPECT_GT(paused.pauses, 10);
  EXPECT_TRUE(paused.status == SLUICE_OK && !paused.bytes.empty() &&
              paused.bytes == at_once.bytes);
}

}  // namespace
}  // namespace sluice::test
