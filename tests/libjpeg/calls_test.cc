// The drop-in beside the system's libjpeg-turbo, on sound files.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string_view>

#include "tests/libjpeg/reading.h"
#include "tests/support/decode.h"
#include "tests/support/drop_in/oracle.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/jpeg/scan_script.h"

namespace sluice::test::drop_in {
namespace {

using std::string_view_literals::operator""sv;

JpegFile RandomFile(Random& random) {
  const Process process =
      random.Pick({Process::kBaseline, Process::kProgressive});
  JpegSpec spec = {.width = random.Between(1, 90),
                   .height = random.Between(1, 70),
                   .process = process,
                   .arithmetic = random.OneIn(4),
                   .restart_interval = random.Pick({0, 0, 1, 5}),
                   .jfif = random.OneIn(2),
                   .seed = random.Next()};
  spec.sampling =
      random.Pick<std::vector<Sampling>>({{{}},
                                          {{2, 2}},
                                          {{}, {}, {}},
                                          {{2, 2}, {}, {}},
                                          {{2, 2}, {}, {}},
                                          {{2, 1}, {}, {}},
                                          {{1, 2}, {}, {}},
                                          {{4, 1}, {}, {}},
                                          {{}, {2, 2}, {}},
                                          {{}, {}},
                                          {{2, 2}, {}, {}, {2, 2}}});
  if (process == Process::kBaseline && spec.sampling.size() == 3 &&
      random.OneIn(3))
    spec.scans = {{{1}}, {{0, 2}}};
  JpegFile file = BuildJpeg(spec);
  if (random.OneIn(3)) {
    file.InsertAfter(
        marker::kSoi,
        AdobePiece(random.Pick({0, spec.sampling.size() == 4 ? 2 : 1})));
  }
  file.InsertAfter(marker::kSoi,
                   TextPiece(marker::kApp0 + 2, "ICC_PROFILE\0\1\2first"sv))
      .InsertAfter(marker::kSoi,
                   TextPiece(marker::kApp0 + 2, "ICC_PROFILE\0\2\2second"sv))
      .InsertBefore(marker::kEoi,
                    TextPiece(marker::kCom, "after the last scan"));
  return file;
}

TEST(DropInTest, AnyCallsGiveWhatTheSystemsGive) {
  Random random(1);
  size_t calls = 0;
  size_t samples = 0;
  for (int i = 0; i < 200; ++i) {
    JpegFile file = RandomFile(random);
    Blob bytes = i % 8 == 0 ? file.TakeTables().Bytes() : Blob();
    for (const uint8_t byte : file.Bytes()) bytes.push_back(byte);
    for (int client = 0; client < 10; ++client) {
      const Comparison result = CompareClients(bytes, random.Next());
      ASSERT_TRUE(result.difference.empty())
          << result.difference << "\n"
          << "file " << i << ", client " << client;
      calls += result.calls;
      samples += result.samples;
    }
  }
  EXPECT_GT(calls, 20000);
  EXPECT_GT(samples, 5000);
}

TEST(DropInTest, OpensWhatOnlySluiceOpens) {
  for (const JpegSpec& spec : std::vector<JpegSpec>{
           {.process = Process::kLossless, .sampling = {{}, {}, {}}},
           {.process = Process::kLossless,
            .arithmetic = true,
            .sampling = {{}}},
           {.process = Process::kLossless,
            .sampling = {{}, {}, {}},
            .scans = {{{0}}, {{1}}, {{2}}}},
           {.differential_frames = {{Process::kProgressive}, {}}},
           {.sampling = {{3, 1}, {2, 1}, {1, 2}}},
           {.sampling = {{4, 4}, {}, {}}, .scans = {{{0, 1, 2}}}}}) {
    const Blob file = BuildJpeg(spec).Bytes();
    const Blob expected =
        Decode(file, {.request = {.format = spec.sampling.size() == 1
                                                ? PixelFormat::kGray8
                                                : PixelFormat::kRgb8}})
            .pixels.bytes;
    ASSERT_FALSE(expected.empty());
    Host host(file, Delivery::kSuspending);
    EXPECT_EQ(ReadAll(host), expected);
    EXPECT_THAT(Texts(host.warnings), testing::IsEmpty());
    EXPECT_THAT(Texts(host.errors), testing::IsEmpty());

    const Variable web_only("SLUICE_WEB_ONLY", "1");
    Host restricted(file);
    Host system(file);
    ReadAll(restricted);
    ReadAll(system, kSystem);
    ASSERT_EQ(system.errors.size(), 1);
    EXPECT_EQ(Texts(restricted.errors), Texts(system.errors));
  }
}

// Chromium and gdk-pixbuf draw after each scan, while the file arrives.
TEST(DropInTest, EachScanCanBeShown) {
  const Blob file = BuildJpeg({.width = 100,
                               .height = 60,
                               .process = Process::kProgressive,
                               .sampling = {{}, {}, {}}})
                        .Bytes();
  const auto passes = [&](const Library& library, Delivery delivery) {
    Host host(file, delivery);
    std::vector<Blob> pictures;
    EXPECT_TRUE(ReadHeader(host, library));
    host.info.buffered_image = TRUE;
    EXPECT_TRUE(Start(host, library));
    while (host.errors.empty() && !library.input_complete(&host.info)) {
      host.info.do_block_smoothing = pictures.size() % 3 == 0;
      library.start_output(&host.info, host.info.input_scan_number);
      pictures.push_back(ReadRows(host, library));
      host.Complete([&] { return library.finish_output(&host.info); });
    }
    return pictures;
  };
  const std::vector<Blob> expected = passes(kSystem, Delivery::kWhole);
  ASSERT_GT(expected.size(), 4);
  EXPECT_NE(expected.front(), expected.back());
  EXPECT_EQ(passes(kDropIn, Delivery::kSuspending), expected);
}

// GDAL and libtiff keep their tables outside the stream.
TEST(DropInTest, TablesMayComeFromTheProgram) {
  JpegFile file = BuildJpeg();
  const Blob whole = file.Bytes();
  Host system(whole);
  const Blob expected = ReadAll(system, kSystem);
  static_cast<void>(file.TakeTables());
  const Blob abbreviated = file.Bytes();

  Host without(abbreviated);
  EXPECT_TRUE(ReadHeader(without));
  EXPECT_FALSE(Start(without));
  EXPECT_EQ(without.errors.at(0).code, JERR_NO_QUANT_TABLE);

  // libjpeg has only the last scan's Huffman tables, which here are all of
  // them.
  Host host(abbreviated);
  EXPECT_TRUE(ReadHeader(host));
  std::ranges::copy(system.info.quant_tbl_ptrs, host.info.quant_tbl_ptrs);
  std::ranges::copy(system.info.dc_huff_tbl_ptrs, host.info.dc_huff_tbl_ptrs);
  std::ranges::copy(system.info.ac_huff_tbl_ptrs, host.info.ac_huff_tbl_ptrs);
  EXPECT_EQ(ReadRest(host), expected);
}

TEST(DropInTest, SizesNeedOnlyAZeroedStructure) {
  for (unsigned int eighths = 1; eighths <= 16; ++eighths) {
    jpeg_decompress_struct ours = {};
    ours.image_width = 1001;
    ours.image_height = 333;
    ours.global_state = libjpeg::kReady;
    ours.scale_num = eighths;
    ours.scale_denom = 8;
    jpeg_decompress_struct theirs = ours;
    kDropIn.calc_output_dimensions(&ours);
    kSystem.calc_output_dimensions(&theirs);
    EXPECT_EQ(ours.output_width, theirs.output_width);
    EXPECT_EQ(ours.output_height, theirs.output_height);
  }
}

TEST(DropInTest, RawDataAtAScaleKeepsItsSubsampling) {
  const Blob file = BuildJpeg({.width = 32, .height = 16}).Bytes();
  const Recording expected =
      Decode(file, {.request = {.want = Want::kPlanes, .scale = Scale::kHalf}});
  Host host(file);
  ASSERT_TRUE(ReadHeader(host));
  host.info.raw_data_out = TRUE;
  host.info.scale_denom = 2;
  ASSERT_TRUE(Start(host));
  std::vector<Blob> planes(3);
  std::vector<std::vector<JSAMPROW>> rows(3);
  for (size_t c = 0; c < 3; ++c) {
    const jpeg_component_info& it = host.info.comp_info[c];
    planes[c].resize(size_t{it.downsampled_width} * it.downsampled_height);
    for (size_t y = 0; y < it.downsampled_height; ++y)
      rows[c].push_back(&planes[c][y * it.downsampled_width]);
  }
  JSAMPARRAY image[] = {rows[0].data(), rows[1].data(), rows[2].data()};
  EXPECT_EQ(kDropIn.read_raw_data(&host.info, image, 8), 8);
  for (size_t c = 0; c < 3; ++c) EXPECT_EQ(planes[c], expected.planes[c].bytes);
}

}  // namespace
}  // namespace sluice::test::drop_in
