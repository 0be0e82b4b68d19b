// Sound files: every layout, kind of sample and kind of output.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>

#include "tests/container/tiff/helpers.h"
#include "tests/support/files.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

void ExpectAgreesWithLibtiff(const FileBytes& file, bool ycbcr) {
  const Recording result = DecodeEveryWay(
      file, InFormat(ycbcr ? PixelFormat::kRgb8 : PixelFormat::kStored8));
  // Of all the layouts, only this one breaks a rule.
  const ComponentInfo luma = result.header.value().components[0];
  EXPECT_EQ(result.WarningNames().size(),
            luma.vertical > luma.horizontal ? 1 : 0);
  EXPECT_EQ(Difference(result.pixels, DecodeWithLibtiff(file)), "");
}

TEST(TiffPixels, RandomLayoutsAgreeWithLibtiff) {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TiffSpec spec = {.width = random.Between(1, 70),
                     .height = random.Between(1, 70),
                     .tile_width = random.Pick({0, 0, 32, 64}),
                     .rows = random.Pick({16, 32, 80}),
                     .shared_tables = random.OneIn(2),
                     .jpeg = {.arithmetic = random.OneIn(4),
                              .restart_interval = random.Pick({0, 0, 1, 3}),
                              .seed = seed}};
    spec.jpeg.sampling[0] = {random.Pick({1, 2, 4}), random.Pick({1, 2})};
    if (random.OneIn(2)) {
      const auto [photometric, components] =
          random.Pick<std::pair<int, size_t>>({{1, 1}, {1, 2}, {2, 3}, {5, 4}});
      spec = Plain(photometric, components, spec);
      spec.planar = random.OneIn(2);
    }
    TiffPage page = BuildTiffPage(spec);
    for (size_t i = 0; i < page.blobs.size(); ++i) {
      page.blob_order.push_back(i);
      if (seed % 2 == 0) continue;
      std::swap(page.blob_order[i], page.blob_order[random.Below(i + 1)]);
    }
    ExpectAgreesWithLibtiff(
        TiffFile{{page}, random.OneIn(2), random.OneIn(2), random.OneIn(2)}
            .Bytes(),
        spec.photometric == 6);
  }
}

TEST(TiffPixels, SeveralScansAgreeWithLibtiff) {
  const TiffSpec spec = {.jpeg = {.scans = {{{0}}, {{1, 2}}}}};
  ExpectAgreesWithLibtiff(BuildTiffPage(spec).Bytes(), true);
}

TEST(TiffPixels, SidesMayExceed65535) {
  const TiffSpec wide = {.width = 65600, .height = 1, .tile_width = 16384};
  const TiffSpec tall = {.width = 1, .height = 65600, .rows = 16384};
  for (const TiffSpec& spec : {wide, tall}) {
    // One segment, listed five times, keeps the encoding short.
    TiffSpec small = Plain(1, 1, spec);
    small.width = std::min(spec.width, 16384);
    small.height = std::min(spec.height, 16384);
    TiffPage page = DescribeTiffPage(Plain(1, 1, spec));
    page.blobs.assign(5, BuildTiffPage(small).blobs[0]);
    const FileBytes file = page.ListSegments(spec.tile_width != 0).Bytes();
    const Recording result = Decode(file, InFormat(PixelFormat::kGray8));
    EXPECT_EQ(Difference(result.pixels, DecodeWithLibtiff(file)), "");
  }
}

TEST(TiffPixels, LosslessIsExactAtEveryDepth) {
  for (int precision = 2; precision <= 16; ++precision) {
    SCOPED_TRACE(precision);
    TiffSpec spec = Plain(2, precision % 4 == 0 ? 6 : 3,
                          {.width = 21, .height = 19, .rows = 7});
    if (precision % 3 == 0) spec = Tiled(Plain(2, 3, {.width = 21}));
    spec.planar = precision % 5 < 2;
    spec.jpeg.precision = precision;
    spec.jpeg.process = Process::kLossless;
    spec.jpeg.arithmetic = precision % 2 == 1;
    const FileBytes file = BuildTiffPage(spec).Bytes();
    const Planes source = TiffPicture(spec);
    EXPECT_EQ(
        DecodeSound(file, InFormat(PixelFormat::kStored16)).pixels.Words(),
        Interleave(source));
    const Recording result = DecodeSound(file, Wanting(Want::kPlanes));
    ASSERT_EQ(result.planes.size(), source.size());
    EXPECT_FALSE(result.header->has_coefficients);
    const Raster& last = result.planes.back();
    EXPECT_EQ(precision > 8
                  ? last.Words()
                  : std::vector<uint16_t>(last.bytes.begin(), last.bytes.end()),
              Interleave({source.back()}));
  }
}

TEST(TiffPixels, TwelveBitTilesComeCloseToTheirSource) {
  TiffSpec spec = Tiled(Plain(2, 3));
  spec.jpeg.precision = 12;
  spec.jpeg.quantizer = 1;
  const auto decoded =
      DecodeSound(BuildTiffPage(spec).Bytes(), InFormat(PixelFormat::kStored16))
          .pixels.Words();
  const auto source = Interleave(TiffPicture(spec));
  ASSERT_EQ(decoded.size(), source.size());
  for (size_t i = 0; i < source.size(); ++i) {
    ASSERT_NEAR(decoded[i], source[i], 2) << i;
  }
}

TEST(TiffPixels, ShallowPlanesAreStretchedToTheDeepest) {
  TiffSpec spec = Plain(2, 3, {.rows = 40, .planar = true});
  spec.jpeg.process = Process::kLossless;
  TiffPage page = BuildTiffPage(spec);
  Planes expected = TiffPicture(spec);
  for (SamplePlane& plane : expected) {
    for (int& sample : plane.samples) sample *= 257;
  }
  spec.jpeg.precision = 16;
  page.blobs[1] = BuildTiffPage(spec).blobs[1];
  expected[1] = TiffPicture(spec)[1];
  page.SetShorts(tag::kBitsPerSample, {8, 16, 8});
  EXPECT_EQ(DecodeSound(page.Bytes(), InFormat(PixelFormat::kStored16))
                .pixels.Words(),
            Interleave(expected));
}

// With quantisers of 1, separate planes and chunky strips code the same blocks.
TEST(TiffPixels, SubsampledPlanesGiveThePixelsOfChunkyStrips) {
  for (const Sampling luma : {Sampling{2, 2}, Sampling{2, 1}, Sampling{4, 2}}) {
    TiffSpec spec = {.jpeg = {.sampling = {luma, {}, {}}, .quantizer = 1}};
    const Raster expected = DecodeWithLibtiff(BuildTiffPage(spec).Bytes());
    spec.planar = true;
    TiffPage page = BuildTiffPage(spec);
    EXPECT_EQ(Difference(DecodeSound(page.Bytes()).pixels, expected), "");

    page.SetShorts(tag::kYCbCrSubSampling, {1, 1});
    const Recording result = DecodeEveryWay(page.Bytes());
    EXPECT_THAT(result.WarningNames(), ElementsAre("tiff-sampling"));
    EXPECT_EQ(result.header->components[0].horizontal, luma.horizontal);
    EXPECT_EQ(Difference(result.pixels, expected), "");
  }
}

// Segments of whole MCUs code the same blocks as one JPEG of the picture.
TEST(TiffPixels, CoefficientsAndPlanesAreThoseOfOneJpeg) {
  const TiffSpec strips = {.width = 40, .height = 24, .jpeg = {.quantizer = 1}};
  TiffSpec planar = Tiled(strips);
  planar.planar = true;
  JpegSpec whole = strips.jpeg;
  whole.width = strips.width;
  whole.height = strips.height;
  for (TiffSpec spec : {strips, Tiled(strips), planar}) {
    // Padding a tile repeats pixels, but padding a block repeats samples.
    spec.width = whole.width = spec.tile_width == 0 ? 40 : 48;
    spec.height = whole.height = spec.tile_width == 0 ? 24 : 32;
    const FileBytes jpeg = BuildJpeg(whole, TiffPicture(spec)).Bytes();
    const FileBytes file = BuildTiffPage(spec).Bytes();
    EXPECT_EQ(
        DecodeSound(file, Wanting(Want::kCoefficients)).coefficients,
        DecodeWithLibjpeg(jpeg, {.want = Want::kCoefficients}).coefficients);
    EXPECT_EQ(DecodeSound(file, Wanting(Want::kPlanes)).planes,
              DecodeWithLibjpeg(jpeg, {.want = Want::kPlanes}).planes);
  }
}

TEST(TiffPixels, PaddingIsDroppedAndScalesMatchLibjpeg) {
  for (const bool planar : {false, true}) {
    TiffSpec spec = Plain(2, 3, {.tile_width = 32, .planar = planar});
    spec.jpeg.quantizer = 1;
    JpegSpec whole = spec.jpeg;
    whole.width = spec.width;
    whole.height = spec.height;
    whole.jfif = false;
    whole.identifiers = {'R', 'G', 'B'};
    const FileBytes jpeg = BuildJpeg(whole, TiffPicture(spec)).Bytes();
    const FileBytes file = BuildTiffPage(spec).Bytes();
    EXPECT_EQ(
        DecodeSound(file, Wanting(Want::kCoefficients)).coefficients,
        DecodeWithLibjpeg(jpeg, {.want = Want::kCoefficients}).coefficients);
    for (const Scale scale : kScales) {
      const Request request = {.format = PixelFormat::kRgb8, .scale = scale};
      EXPECT_EQ(Difference(DecodeSound(file, {.request = request}).pixels,
                           DecodeWithLibjpeg(jpeg, request).pixels),
                "");
    }
  }
}

TEST(TiffPixels, ScaledPlanesKeepTheirSubsampling) {
  const Request request = {.want = Want::kPlanes, .scale = Scale::kHalf};
  TiffSpec spec = Tiled({.jpeg = {.quantizer = 1}});
  const Recording chunky =
      DecodeSound(BuildTiffPage(spec).Bytes(), {.request = request});
  ASSERT_EQ(chunky.planes.size(), 3);
  EXPECT_EQ(chunky.planes[0].width, 23);
  EXPECT_EQ(chunky.planes[1].width, 12);
  spec.planar = true;
  EXPECT_EQ(
      DecodeSound(BuildTiffPage(spec).Bytes(), {.request = request}).planes,
      chunky.planes);
}

TEST(TiffPixels, SubsampledTilesScaleAsOneJpegDoes) {
  const TiffSpec spec = Tiled({.width = 48, .height = 32});
  const FileBytes file = BuildTiffPage(spec).Bytes();
  const FileBytes jpeg =
      BuildJpeg({.width = 48, .height = 32}, TiffPicture(spec)).Bytes();
  for (const Scale scale : kScales) {
    // Interpolation would stop at the seams.
    const Request request = {.format = PixelFormat::kRgb8,
                             .scale = scale,
                             .fancy_upsampling = false};
    EXPECT_EQ(Difference(DecodeSound(file, {.request = request}).pixels,
                         DecodeWithLibjpeg(jpeg, request).pixels),
              "");
  }
}

TEST(TiffPixels, RegionsAndPlanesOfTilesScaleByEighths) {
  for (const bool planar : {false, true}) {
    const TiffSpec spec = Tiled({.width = 91, .height = 69, .planar = planar});
    const FileBytes file = BuildTiffPage(spec).Bytes();
    for (const Scale scale : kScales) {
      SCOPED_TRACE(Eighths(scale));
      Request request = {.format = PixelFormat::kRgb8, .scale = scale};
      const Recording whole = DecodeSound(file, {.request = request});
      const ImageInfo& info = whole.header.value();
      const Region region = {whole.pixels.width / 3, whole.pixels.height / 2, 7,
                             4};
      request.region = region;
      EXPECT_EQ(Difference(DecodeSound(file, {.request = request}).pixels,
                           CropRaster(whole.pixels, region, 3)),
                "");
      request.want = Want::kPlanes;
      const Recording planes = DecodeSound(file, {.request = request});
      for (size_t c = 0; c < 3; ++c) {
        EXPECT_EQ(
            PlaneSize(info, request, c),
            (Size{planes.planes.at(c).width, planes.planes.at(c).height}));
      }
    }
  }
}

TEST(TiffPixels, RegionsEqualACropAndSkipOtherTiles) {
  for (const bool planar : {false, true}) {
    const FileBytes file =
        BuildTiffPage(Tiled({.width = 90, .height = 70, .planar = planar}))
            .Bytes();
    const Recording whole = DecodeSound(file);
    for (const Region region :
         {Region{32, 16, 16, 16}, Region{47, 31, 2, 2}, Region{83, 0, 7, 20}}) {
      const Recording part = DecodeSound(
          file, {.request = {.format = PixelFormat::kRgb8, .region = region}});
      EXPECT_EQ(Difference(part.pixels, CropRaster(whole.pixels, region, 3)),
                "");
      EXPECT_LT(part.summary.work, whole.summary.work);
    }
  }
}

TEST(TiffPixels, TagsDecideColorWhateverTheStreamSays) {
  struct Case {
    int photometric;
    size_t components;
    std::vector<int> extra;
    ColorSpace color_space;
    Alpha alpha = Alpha::kNone;
  };
  for (const Case& test :
       std::vector<Case>{{0, 1, {}, ColorSpace::kGrayInverted},
                         {1, 2, {2}, ColorSpace::kGray, Alpha::kStraight},
                         {2, 3, {}, ColorSpace::kRgb},
                         {2, 4, {1}, ColorSpace::kRgb, Alpha::kPremultiplied},
                         {2, 4, {0}, ColorSpace::kRgb},
                         {5, 4, {}, ColorSpace::kCmyk},
                         {5, 5, {2}, ColorSpace::kCmyk, Alpha::kStraight},
                         {6, 3, {}, ColorSpace::kYCbCr},
                         {8, 3, {}, ColorSpace::kCieLabSigned},
                         {10, 3, {}, ColorSpace::kCieLab},
                         {34892, 3, {}, ColorSpace::kUnknown}}) {
    TiffSpec spec = Plain(test.photometric, test.components, {.width = 8});
    spec.edit_stream = [](JpegFile& stream, size_t) {
      stream.InsertAfter(marker::kSoi, JfifPiece())
          .InsertAfter(marker::kSoi, AdobePiece(2));
    };
    TiffPage page = BuildTiffPage(spec);
    if (!test.extra.empty()) page.SetShorts(tag::kExtraSamples, test.extra);
    const Recording result = DecodeEveryWay(page.Bytes());
    EXPECT_EQ(result.header->color_space, test.color_space);
    EXPECT_EQ(result.header->alpha, test.alpha);
  }
}

TEST(TiffPixels, SensibleYCbCrParametersAreHonoured) {
  TiffPage page = BuildTiffPage();
  page.SetRationals(tag::kYCbCrCoefficients, {0.2126, 0.7152, 0.0722})
      .SetRationals(tag::kReferenceBlackWhite, {16, 235, 128, 240, 128, 240});
  EXPECT_EQ(
      DecodeSound(page.Bytes()).header->ycbcr,
      (YCbCrEncoding{{0.2126, 0.7152, 0.0722}, {16, 235, 128, 240, 128, 240}}));
}

// TIFF 6.0 section 21: co-sited chroma lies on every second pixel.
TEST(TiffPixels, CositedChromaReachesItsOwnPixelUnmixed) {
  for (const bool planar : {false, true}) {
    TiffPage page = BuildTiffPage({.planar = planar});
    page.SetShorts(tag::kYCbCrPositioning, {2});
    const Recording result =
        DecodeSound(page.Bytes(), InFormat(PixelFormat::kStored8));
    EXPECT_FALSE(result.header->has_coefficients);
    const Raster cb =
        DecodeSound(page.Bytes(), Wanting(Want::kPlanes)).planes.at(1);
    for (uint32_t y = 0; y < cb.height; ++y) {
      for (size_t x = 0; x < cb.width; ++x) {
        ASSERT_EQ(result.pixels.row(2 * y)[2 * x * 3 + 1], cb.row(y)[x]);
      }
    }
  }
}

class TiffWriters : public ::testing::Test {
 protected:
  void SetUp() override {
    TiffSpec spec = Plain(2, 3, {.width = 83, .height = 61});
    WriteFile(source_, BuildTiffPage(spec).Bytes());
  }

  // Runs the command on the source file, and returns what it writes.
  FileBytes Write(const std::string& command) {
    const std::string output = ::testing::TempDir() + "/written.tif";
    std::remove(output.c_str());
    // NOLINTNEXTLINE(cert-env33-c,concurrency-mt-unsafe): fixed commands.
    const int code =
        std::system((command + " " + source_ + " " + output).c_str());
    EXPECT_EQ(code, 0) << command;
    return ReadFile(output);
  }

  const std::string source_ = ::testing::TempDir() + "/source.tif";
};

TEST_F(TiffWriters, TiffcpFilesAgreeWithLibtiff) {
  for (const char* flags : {"-r 16", "-t -w 32 -l 16 -B", "-8 -r 32"}) {
    SCOPED_TRACE(flags);
    ExpectAgreesWithLibtiff(Write(std::string("tiffcp -c jpeg ") + flags),
                            true);
  }
  for (const char* flags : {"-r 8", "-p separate -t -w 16 -l 48"}) {
    SCOPED_TRACE(flags);
    ExpectAgreesWithLibtiff(Write(std::string("tiffcp -c jpeg:r ") + flags),
                            false);
  }
}

TEST_F(TiffWriters, GdalFilesAgreeWithLibtiff) {
  const std::string gdal = "gdal_translate -q -co COMPRESS=JPEG ";
  ExpectAgreesWithLibtiff(
      Write(gdal + "-b 1 -b 2 -b 3 -b 1 -b 2 -co INTERLEAVE=BAND "
                   "-co JPEGTABLESMODE=0 -co BIGTIFF=YES"),
      false);
  // A cloud-optimised file: a mask, overviews, and tiles with leaders.
  const FileBytes cog =
      Write(gdal + "-of COG -mask 1 -outsize 300 200 -co BLOCKSIZE=128");
  ExpectAgreesWithLibtiff(cog, true);
  const Recording listed = DecodeSound(cog, Wanting(Want::kMetadata));
  EXPECT_EQ(listed.pages.size(), 1);
  EXPECT_THAT(listed.pixels.bytes, IsEmpty());
}

}  // namespace
}  // namespace sluice::test
