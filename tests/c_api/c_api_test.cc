#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstddef>
#include <cstring>
#include <string>
#include <vector>

#include "sluice/sluice.h"
#include "tests/c_api/host.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(CApi, GivesLibjpegsPixelsInEachFormatAndScale) {
  const Blob file = BuildJpeg().Bytes();
  const std::vector<std::pair<uint32_t, PixelFormat>> formats = {
      {SLUICE_FORMAT_RGBA8, PixelFormat::kRgba8},
      {SLUICE_FORMAT_BGRA8, PixelFormat::kBgra8},
      {SLUICE_FORMAT_RGB8, PixelFormat::kRgb8},
      {SLUICE_FORMAT_GRAY8, PixelFormat::kGray8},
      {SLUICE_FORMAT_BGR8, PixelFormat::kBgr8},
      {SLUICE_FORMAT_ARGB8, PixelFormat::kArgb8},
      {SLUICE_FORMAT_ABGR8, PixelFormat::kAbgr8},
      {SLUICE_FORMAT_RGB565, PixelFormat::kRgb565}};
  for (const auto& [c_format, format] : formats) {
    for (const uint8_t scale : {1, 2, 8}) {
      const Raster expected =
          DecodeWithLibjpeg(file, {.format = format, .scale = Scale{scale}})
              .pixels;
      Host host;
      host.request.format = c_format;
      host.request.scale = scale;
      ASSERT_EQ(host.Decode(file), SLUICE_OK);
      EXPECT_EQ(host.pixels, expected.bytes);
      auto layout = Sized<sluice_layout>();
      ASSERT_EQ(sluice_output_layout(&host.info, &host.request, &layout),
                SLUICE_OK);
      EXPECT_EQ(layout.height, expected.height);
      EXPECT_EQ(layout.row_bytes, expected.row_bytes);
    }
  }
}

TEST(CApi, WritesARegionIntoTheCallersBuffer) {
  const Blob file = BuildJpeg().Bytes();
  const Raster gray =
      DecodeWithLibjpeg(file, {.format = PixelFormat::kGray8}).pixels;
  Blob buffer(5, 0xEE);
  Host host;
  host.request.format = SLUICE_FORMAT_GRAY8;
  host.request.region_x = 9;
  host.request.region_y = 17;
  host.request.region_width = host.request.region_height = 2;
  host.request.buffer = buffer.data();
  host.request.buffer_size = buffer.size();
  host.request.stride = 3;
  ASSERT_EQ(host.Decode(file), SLUICE_OK);
  EXPECT_EQ(buffer, (Blob{gray.row(17)[9], gray.row(17)[10], 0xEE,
                          gray.row(18)[9], gray.row(18)[10]}));
}

TEST(CApi, ReportsTheHeaderEventsAndPreviews) {
  JpegFile file = BuildJpeg({.process = Process::kProgressive});
  file.InsertAfter(marker::kSoi, TextPiece(marker::kCom, "hi"));
  const Blob bytes = file.Bytes();
  auto options = Sized<sluice_options>();
  options.pedantic = 1;
  Host host(&options);
  sluice_decoder_push(host.decoder, bytes.data(), bytes.size() * 3 / 4);
  EXPECT_EQ(sluice_decoder_draw_preview(host.decoder), SLUICE_OK);
  EXPECT_EQ(host.preview.size(), 32U * 24 * 4);
  EXPECT_EQ(host.info.coding, SLUICE_CODING_PROGRESSIVE);
  EXPECT_EQ(host.info.color_space, SLUICE_COLOR_YCBCR);
  EXPECT_EQ(host.info.horizontal_sampling[0], 2);
  for (const char* line : {"COM2", "comment.text=hi", "jfif.x_density=1"}) {
    EXPECT_THAT(host.log, Contains(line));
  }
  EXPECT_THAT(host.log, Contains(HasSubstr("1jfif-not-first T.871 ")));
  uint64_t count = 0;
  sluice_decoder_warning_count(host.decoder, host.last_code, &count);
  EXPECT_EQ(count, 1U);
  EXPECT_EQ(sluice_decoder_finish(host.decoder), SLUICE_OK);
  auto summary = Sized<sluice_summary>();
  sluice_decoder_summary(host.decoder, &summary);
  EXPECT_TRUE(summary.done && summary.damaged);
}

TEST(CApi, ReportsTheDefaultsOfSpiffAndT42) {
  Host host;
  ASSERT_EQ(host.Decode(SpiffOfJpeg().Bytes()), SLUICE_OK);
  EXPECT_EQ(host.info.transfer, SLUICE_TRANSFER_UNSPECIFIED);
  EXPECT_EQ(host.info.default_transfer, SLUICE_TRANSFER_BT709);
  EXPECT_THAT(host.info.lab_offset, ElementsAre(0, 128, 96));
  EXPECT_THAT(host.info.lab_range, ElementsAre(100, 170, 200));
  EXPECT_THAT(host.info.lab_illuminant, ElementsAre(0, 'D', '5', '0'));
}

TEST(CApi, PlaysEveryFrameOfAStream) {
  const Blob first = BuildJpeg().Bytes();
  const Blob second = BuildJpeg({.width = 9}).Bytes();
  Blob stream = first;
  stream.insert(stream.end(), second.begin(), second.end());
  Blob expected = DecodeWithLibjpeg(first, {}).pixels.bytes;
  const Blob later = DecodeWithLibjpeg(second, {}).pixels.bytes;
  expected.insert(expected.end(), later.begin(), later.end());
  // A third frame is cut short.
  stream.insert(stream.end(), first.begin(), first.end() - 30);

  auto options = Sized<sluice_options>();
  options.all_pages = 1;
  Host host(&options);
  host.in_event = [&] { return host.Pause(); };
  ASSERT_EQ(host.DecodeThroughPauses(stream), SLUICE_OK);
  host.pixels.resize(expected.size());
  EXPECT_EQ(host.pixels, expected);
  ASSERT_EQ(host.ends.size(), 3U);
  EXPECT_EQ(host.ends[1].index, 1U);
  EXPECT_EQ(host.ends[1].offset, first.size());
  EXPECT_EQ(host.ends[1].end_offset, first.size() + second.size());
  EXPECT_FALSE(host.ends[1].damaged);
  EXPECT_TRUE(host.ends[2].damaged);
}

TEST(CApi, EachOptionTakesEffect) {
  const Blob file = BuildJpeg({.process = Process::kProgressive})
                        .InsertAfter(marker::kSoi, TextPiece(marker::kCom, ""))
                        .Bytes();
  const std::vector<std::pair<const char*, void (*)(sluice_options&)>> cases = {
      {"pixel-limit", [](auto& o) { o.max_pixels = 1; }},
      {"memory-limit", [](auto& o) { o.max_memory = 1; }},
      {"input-limit", [](auto& o) { o.max_input = 1; }},
      {"scan-limit", [](auto& o) { o.max_scans = 1; }},
      {"metadata-limit", [](auto& o) { o.max_metadata = 1; }},
      {"work-limit", [](auto& o) { o.max_work = 1; }},
      {"jfif-not-first", [](auto& o) { o.pedantic = o.strict = 1; }},
      {"no-such-page", [](auto& o) { o.page = 1; }},
      {"no-such-thumbnail", [](auto& o) { o.use_thumbnail = 1; }},
      {"feature-disabled",
       [](auto& o) { o.features = SLUICE_FEATURE_JPEG_CONTAINER; }},
      {"ok", [](auto& o) { o.features = SLUICE_FEATURES_WEB; }}};
  for (const auto& [name, edit] : cases) {
    auto options = Sized<sluice_options>();
    edit(options);
    const Host host(&options);
    const sluice_status status = host.Decode(file);
    EXPECT_STREQ(host.Error().name, name);
    EXPECT_EQ(host.Error().status, status);
  }
}

TEST(CApi, ChecksStructSizes) {
  struct {
    sluice_options options = Sized<sluice_options>();
    uint64_t later_member = 0;
  } future;
  future.options.struct_size = sizeof(future);
  EXPECT_EQ(Host(&future.options).created, SLUICE_OK);
  future.later_member = 1;
  EXPECT_EQ(Host(&future.options).created, SLUICE_MISUSE);
  for (const size_t size :
       {size_t{0}, offsetof(sluice_options, pedantic) - 1, SIZE_MAX}) {
    future.options.struct_size = size;
    EXPECT_EQ(Host(&future.options).created, SLUICE_MISUSE);
  }
}

// Phones put XMP or Exif before the JFIF segment.
Blob PhonePhoto() {
  return BuildJpeg().InsertAfter(marker::kSoi, XmpPiece("x")).Bytes();
}

TEST(CApi, AHabitIsAnOrdinaryNoteUnlessPedantic) {
  for (const bool pedantic : {false, true}) {
    auto options = Sized<sluice_options>();
    options.pedantic = pedantic;
    const Host host(&options);
    ASSERT_EQ(host.Decode(PhonePhoto()), SLUICE_OK);
    EXPECT_THAT(host.log, Contains(HasSubstr(pedantic ? "1jfif-not-first"
                                                      : "0jfif-not-first")));
    EXPECT_EQ(host.last_was_ordinary, !pedantic);
    options.strict = 1;
    EXPECT_EQ(Host(&options).Decode(PhonePhoto()),
              pedantic ? SLUICE_INVALID : SLUICE_OK);
  }
}

TEST(CApi, TouchesNothingBehindAStructOfTheFirstRelease) {
  auto options = Sized<sluice_options>();
  options.struct_size = offsetof(sluice_options, pedantic);
  options.strict = 1;
  options.pedantic = 1;
  const Host host(&options);
  ASSERT_EQ(host.Decode(PhonePhoto()), SLUICE_OK);

  auto error = Sized<sluice_problem>();
  error.struct_size = offsetof(sluice_problem, ordinary);
  error.ordinary = 77;
  ASSERT_EQ(sluice_decoder_error(host.decoder, &error), SLUICE_OK);
  EXPECT_STREQ(error.name, "ok");
  EXPECT_EQ(error.struct_size, offsetof(sluice_problem, ordinary));
  EXPECT_EQ(error.ordinary, 77U);
}

TEST(CApi, ALaterReleasesRequestCanBeAssignedWhole) {
  const Blob file = BuildJpeg().Bytes();
  struct {
    sluice_request request = {};
    uint64_t later_members[400] = {};
  } future;
  future.request.struct_size = sizeof(future);
  future.request.format = SLUICE_FORMAT_RGB8;
  Host host;
  host.in_header = [&] {
    std::memcpy(host.lent_request, &future, sizeof(future));
    return SLUICE_CONTINUE;
  };
  ASSERT_EQ(host.Decode(file), SLUICE_OK);
  EXPECT_EQ(host.pixels, DecodeWithLibjpeg(file).pixels.bytes);

  sluice_decoder_reset(host.decoder);
  future.later_members[399] = 1;
  EXPECT_EQ(host.Decode(file), SLUICE_MISUSE);
  EXPECT_THAT(host.Error().message, HasSubstr("later release"));
}

TEST(CApi, MisuseIsAStatus) {
  const Blob file = BuildJpeg().Bytes();
  EXPECT_EQ(sluice_decoder_create(nullptr, nullptr, nullptr), SLUICE_MISUSE);
  EXPECT_EQ(sluice_decoder_push(nullptr, "x", 1), SLUICE_MISUSE);
  EXPECT_EQ(sluice_sanitizer_finish(nullptr), SLUICE_MISUSE);

  Host host;
  EXPECT_EQ(sluice_decoder_summary(host.decoder, nullptr), SLUICE_MISUSE);
  EXPECT_EQ(sluice_decoder_push(host.decoder, nullptr, 1), SLUICE_MISUSE);
  EXPECT_EQ(host.Decode(file), SLUICE_MISUSE);

  sluice_decoder_reset(host.decoder);
  host.request.scale = 3;
  EXPECT_EQ(host.Decode(file), SLUICE_MISUSE);
  EXPECT_STREQ(host.Error().name, "bad-request");

  sluice_decoder_reset(host.decoder);
  host.request.scale = 0;
  host.in_header = [&] {
    EXPECT_EQ(sluice_decoder_push(host.decoder, "x", 1), SLUICE_MISUSE);
    EXPECT_EQ(sluice_decoder_reset(host.decoder), SLUICE_MISUSE);
    EXPECT_EQ(sluice_decoder_destroy(host.decoder), SLUICE_MISUSE);
    return SLUICE_CONTINUE;
  };
  EXPECT_EQ(host.Decode(file), SLUICE_OK);
  EXPECT_EQ(sluice_decoder_push(host.decoder, "x", 1), SLUICE_MISUSE);

  sluice_decoder_reset(host.decoder);
  host.in_header = [] { return -1; };
  EXPECT_EQ(host.Decode(file), SLUICE_CANCELLED);
}

TEST(CApi, DecodeImageSurvivesEveryRefusedAllocation) {
  const Blob file = BuildJpeg().Bytes();
  sluice_status status = SLUICE_OUT_OF_MEMORY;
  for (size_t fail_at = 0; status == SLUICE_OUT_OF_MEMORY; ++fail_at) {
    CountingAllocator allocator(fail_at);
    const sluice_options options = WithAllocator(allocator);
    const sluice_image* image = nullptr;
    auto error = Sized<sluice_problem>();
    status = sluice_decode_image(file.data(), file.size(), SLUICE_FORMAT_RGB8,
                                 &options, &image, &error);
    ASSERT_EQ(image == nullptr, allocator.failed());
    if (image == nullptr) {
      EXPECT_THAT(error.message, HasSubstr("out of memory"));
    } else {
      EXPECT_EQ(Blob(image->pixels,
                     image->pixels + image->stride * image->info->height),
                DecodeWithLibjpeg(file).pixels.bytes);
    }
    sluice_image_destroy(image);
    EXPECT_EQ(allocator.live_blocks(), 0U);
  }
  EXPECT_EQ(status, SLUICE_OK);
}

TEST(CApi, Sanitizes) {
  const Blob file =
      BuildJpeg().InsertAfter(marker::kApp0, XmpPiece("token")).Bytes();
  Blob clean;
  auto callbacks = Sized<sluice_file_callbacks>();
  sluice_sanitizer* sanitizer = nullptr;
  EXPECT_EQ(sluice_sanitizer_create(nullptr, &callbacks, &sanitizer),
            SLUICE_MISUSE);
  callbacks.user = &clean;
  callbacks.on_bytes = AppendToBlob;
  ASSERT_EQ(sluice_sanitizer_create(nullptr, &callbacks, &sanitizer),
            SLUICE_OK);
  sluice_sanitizer_push(sanitizer, file.data(), file.size());
  EXPECT_EQ(sluice_sanitizer_finish(sanitizer), SLUICE_OK);
  EXPECT_EQ(DecodeWithLibjpeg(clean).pixels, DecodeWithLibjpeg(file).pixels);

  auto report = Sized<sluice_report>();
  sluice_sanitizer_report(sanitizer, &report);
  EXPECT_STREQ(report.media_type, "image/jpeg");
  EXPECT_EQ(report.output_size, clean.size());
  std::vector<std::string> removed;
  auto removal = Sized<sluice_removal>();
  while (sluice_sanitizer_removal(sanitizer, removed.size(), &removal) ==
         SLUICE_OK) {
    removed.push_back(removal.what + std::to_string(removal.offset));
  }
  EXPECT_EQ(removed.size(), report.removed_listed);
  EXPECT_THAT(removed, Contains("xmp20"));
  auto input = Sized<sluice_image_info>();
  sluice_sanitizer_input(sanitizer, &input);
  EXPECT_EQ(input.width, 32U);
  EXPECT_EQ(sluice_sanitizer_destroy(sanitizer), SLUICE_OK);
}

}  // namespace
}  // namespace sluice::test
