#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sluice/sluice.h"
#include "tests/c_api/host.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

using testing::HasSubstr;

Blob OddJpeg() { return BuildJpeg({.width = 45, .height = 27}).Bytes(); }

Blob LibjpegRgba(const Blob& file, const Request& request = {}) {
  return DecodeWithLibjpeg(file, request).pixels.bytes;
}

TEST(CRequest, EveryEighthEqualsLibjpegWithEitherUpsampling) {
  const Blob file = OddJpeg();
  ASSERT_NE(LibjpegRgba(file), LibjpegRgba(file, {.fancy_upsampling = false}));
  for (uint32_t eighths = 1; eighths <= 8; ++eighths) {
    for (const bool plain : {false, true}) {
      Host host;
      host.request.scale_eighths = eighths;
      host.request.plain_upsampling = plain;
      ASSERT_EQ(host.Decode(file), SLUICE_OK);
      EXPECT_EQ(host.pixels, LibjpegRgba(file, {.scale = kScales[eighths - 1],
                                                .fancy_upsampling = !plain}));
    }
  }
}

TEST(CRequest, BlockSmoothingCanBeLeftOut) {
  const Blob whole = BuildJpeg({.process = Process::kProgressive}).Bytes();
  // The file is cut before its second scan.
  const Blob sos = {0xFF, marker::kSos};
  auto cut = std::search(whole.begin(), whole.end(), sos.begin(), sos.end());
  cut = std::search(cut + 1, whole.end(), sos.begin(), sos.end());
  const Blob file(whole.begin(), cut);
  Host smooth;
  Host blocky;
  blocky.request.no_block_smoothing = 1;
  ASSERT_EQ(smooth.Decode(file), SLUICE_OK);
  ASSERT_EQ(blocky.Decode(file), SLUICE_OK);
  EXPECT_EQ(blocky.pixels, LibjpegRgba(file, {.block_smoothing = false}));
  EXPECT_NE(blocky.pixels, smooth.pixels);
}

TEST(CRequest, PicksTheSmallestScale) {
  Host host;
  ASSERT_EQ(host.Decode(OddJpeg()), SLUICE_OK);
  // At 3/8, 45 x 27 becomes 17 x 11.
  for (const auto& [width, height, expected] :
       std::vector<std::array<uint32_t, 3>>{
           {0, 0, 1}, {17, 11, 3}, {18, 11, 4}, {17, 12, 4}, {46, 1, 8}}) {
    uint32_t eighths = 0;
    ASSERT_EQ(sluice_smallest_scale(&host.info, width, height, &eighths),
              SLUICE_OK);
    EXPECT_EQ(eighths, expected);
  }
  EXPECT_EQ(sluice_smallest_scale(&host.info, 1, 1, nullptr), SLUICE_MISUSE);
}

TEST(CRequest, WritesPlanesWithTheirOwnStrides) {
  const Blob file = OddJpeg();
  const std::vector<Raster> expected =
      DecodeWithLibjpeg(file, {.want = Want::kPlanes}).planes;
  std::array<Blob, 3> planes;
  Host host;
  host.in_header = [&] {
    sluice_request& request = *host.lent_request;
    request.want = SLUICE_WANT_PLANES;
    auto layout = Sized<sluice_layout>();
    for (uint32_t i = 0; i < 3; ++i) {
      EXPECT_EQ(sluice_plane_layout(&host.info, &request, i, &layout),
                SLUICE_OK);
      EXPECT_EQ(layout.width, i == 0 ? 45U : 23U);
      EXPECT_EQ(layout.height, i == 0 ? 27U : 14U);
      request.plane_strides[i] = layout.row_bytes + i;
      planes[i].resize(request.plane_strides[i] * layout.height, 0xEE);
      request.planes[i] = planes[i].data();
      request.plane_sizes[i] = planes[i].size();
    }
    EXPECT_EQ(sluice_plane_layout(&host.info, &request, 3, &layout),
              SLUICE_MISUSE);
    return SLUICE_CONTINUE;
  };
  ASSERT_EQ(host.Decode(file), SLUICE_OK);
  for (size_t i = 0; i < 3; ++i) {
    Blob padded;
    for (uint32_t y = 0; y < expected[i].height; ++y) {
      padded.insert(padded.end(), expected[i].row(y).begin(),
                    expected[i].row(y).end());
      padded.insert(padded.end(), i, 0xEE);
    }
    EXPECT_EQ(planes[i], padded);
  }
}

TEST(CRequest, TheOptionsOrTheRequestNameTheInputColor) {
  const Blob file = OddJpeg();
  const Blob expected = LibjpegRgba(file, {.input_color = ColorSpace::kRgb});
  ASSERT_NE(expected, LibjpegRgba(file));
  auto options = Sized<sluice_options>();
  options.use_input_color = 1;
  options.input_color = SLUICE_COLOR_RGB;
  Host early(&options);
  ASSERT_EQ(early.Decode(file), SLUICE_OK);
  EXPECT_EQ(early.info.color_space, SLUICE_COLOR_RGB);
  EXPECT_EQ(early.pixels, expected);

  Host late;
  late.request.use_input_color = 1;
  late.request.input_color = SLUICE_COLOR_RGB;
  ASSERT_EQ(late.Decode(file), SLUICE_OK);
  EXPECT_EQ(late.pixels, expected);

  options.input_color = 256 + SLUICE_COLOR_RGB;
  EXPECT_EQ(Host(&options).created, SLUICE_MISUSE);
}

TEST(CRequest, AnErrorNamesTheMember) {
  const Blob file = OddJpeg();
  const std::vector<std::pair<const char*, void (*)(sluice_request&)>> cases = {
      {"want", [](auto& r) { r.want = 6; }},
      {"format", [](auto& r) { r.format = 16; }},
      {"scale is", [](auto& r) { r.scale = 3; }},
      {"scale_eighths", [](auto& r) { r.scale_eighths = 9; }},
      {"both scale and", [](auto& r) { r.scale_eighths = r.scale = 2; }},
      {"buffer_size", [](auto& r) { r.buffer_size = 1; }},
      {"plane_sizes[2]", [](auto& r) { r.plane_sizes[2] = 1; }},
      {"input_color", [](auto& r) { r.input_color = 13; }},
      {"later release", [](auto& r) { r.reserved = 1; }}};
  for (const auto& [text, edit] : cases) {
    Host host;
    edit(host.request);
    EXPECT_EQ(host.Decode(file), SLUICE_MISUSE);
    EXPECT_THAT(host.Error().message, HasSubstr(text));
  }
}

TEST(CRequest, TheFirstReleasesRequestEndsBeforeTheNewMembers) {
  Host host;
  ASSERT_EQ(host.Decode(OddJpeg()), SLUICE_OK);
  host.request.struct_size = offsetof(sluice_request, scale_eighths);
  host.request.scale_eighths = 1;
  auto layout = Sized<sluice_layout>();
  ASSERT_EQ(sluice_output_layout(&host.info, &host.request, &layout),
            SLUICE_OK);
  EXPECT_EQ(layout.width, 45U);
}

TEST(CRequest, AProgramIsLentARequestOfItsOwnRelease) {
  const Blob file = OddJpeg();
  for (const bool first_release : {false, true}) {
    size_t lent_size = 0;
    auto callbacks = Sized<sluice_callbacks>();
    if (first_release)
      callbacks.struct_size = offsetof(sluice_callbacks, on_picture_end);
    callbacks.user = &lent_size;
    callbacks.on_header = [](void* user, const sluice_image_info*,
                             sluice_request* request) {
      *static_cast<size_t*>(user) = request->struct_size;
      return 0;
    };
    sluice_decoder* decoder = nullptr;
    ASSERT_EQ(sluice_decoder_create(nullptr, &callbacks, &decoder), SLUICE_OK);
    EXPECT_EQ(sluice_decoder_push(decoder, file.data(), file.size()),
              SLUICE_OK);
    sluice_decoder_destroy(decoder);
    EXPECT_EQ(lent_size, first_release ? offsetof(sluice_request, scale_eighths)
                                       : sizeof(sluice_request));
  }
}

}  // namespace
}  // namespace sluice::test
