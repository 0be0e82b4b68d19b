#include "tests/support/tiff/builder.h"

#include <algorithm>

namespace sluice::test {
namespace {

struct Window {
  int x;
  int y;
  int width;
  int height;
};

SamplePlane CutOut(const SamplePlane& plane, const Window& window) {
  SamplePlane part(window.width, window.height);
  for (int y = 0; y < window.height; ++y) {
    for (int x = 0; x < window.width; ++x) {
      part.Set(x, y, plane.at(window.x + x, window.y + y));
    }
  }
  return part;
}

std::vector<Window> SegmentWindows(const TiffSpec& spec) {
  const bool tiled = spec.tile_width != 0;
  const int width = tiled ? spec.tile_width : spec.width;
  std::vector<Window> windows;
  for (int y = 0; y < spec.height; y += spec.rows) {
    const int height = tiled ? spec.rows : std::min(spec.rows, spec.height - y);
    for (int x = 0; x < spec.width; x += width) {
      windows.push_back({x, y, width, height});
    }
  }
  return windows;
}

// `plane` counts only for a planar page.
Planes SegmentPlanes(const TiffSpec& spec, const Planes& picture,
                     const Window& window, size_t plane) {
  Planes parts;
  for (const SamplePlane& whole : picture) {
    parts.push_back(CutOut(whole, window));
  }
  if (!spec.planar) return parts;
  const Sampling luma = spec.jpeg.sampling[0];
  const int across = luma.horizontal / spec.jpeg.sampling[plane].horizontal;
  const int down = luma.vertical / spec.jpeg.sampling[plane].vertical;
  return {Shrink(parts[plane], (window.width + across - 1) / across,
                 (window.height + down - 1) / down)};
}

void AddSegment(const TiffSpec& spec, const Planes& planes, TiffPage& page) {
  const size_t index = page.blobs.size();
  JpegSpec jpeg = spec.jpeg;
  jpeg.width = planes[0].width;
  jpeg.height = planes[0].height;
  jpeg.jfif = false;
  if (spec.planar) jpeg.sampling = FullSampling(1);
  if (spec.shared_tables) jpeg.tables = HuffmanTables::kStandard;
  if (spec.edit_spec) spec.edit_spec(jpeg, index);
  Planes fitted;
  for (size_t i = 0; i < jpeg.sampling.size(); ++i) {
    fitted.push_back(CutOut(planes[i], {0, 0, jpeg.width, jpeg.height}));
  }
  JpegFile stream = BuildJpeg(jpeg, fitted);
  if (spec.shared_tables) {
    page.SetBytes(tiff_tag::kJpegTables, stream.TakeTables().Bytes());
  }
  if (spec.edit_stream) spec.edit_stream(stream, index);
  page.blobs.push_back(stream.Bytes());
}

}  // namespace

Planes TiffPicture(const TiffSpec& spec) {
  return MakePlanes(spec.width, spec.height,
                    static_cast<int>(spec.jpeg.sampling.size()),
                    spec.jpeg.precision, spec.jpeg.seed);
}

TiffPage DescribeTiffPage(const TiffSpec& spec) {
  constexpr int kYCbCr = 6;
  const std::vector<Sampling>& sampling = spec.jpeg.sampling;
  TiffPage page;
  page.SetLong(tiff_tag::kImageWidth, spec.width)
      .SetLong(tiff_tag::kImageLength, spec.height)
      .SetShorts(tiff_tag::kBitsPerSample,
                 std::vector<int>(sampling.size(), spec.jpeg.precision))
      .SetShorts(tiff_tag::kCompression, {7})
      .SetShorts(tiff_tag::kPhotometric, {spec.photometric})
      .SetShorts(tiff_tag::kSamplesPerPixel,
                 {static_cast<int>(sampling.size())})
      .SetShorts(tiff_tag::kPlanarConfiguration, {spec.planar ? 2 : 1});
  if (spec.tile_width != 0) {
    page.SetLong(tiff_tag::kTileWidth, spec.tile_width)
        .SetLong(tiff_tag::kTileLength, spec.rows);
  } else {
    page.SetLong(tiff_tag::kRowsPerStrip, spec.rows);
  }
  if (spec.photometric != kYCbCr) return page;
  const double half = 1 << (spec.jpeg.precision - 1);
  const double top = 2 * half - 1;
  return page
      .SetShorts(tiff_tag::kYCbCrSubSampling,
                 {sampling[0].horizontal, sampling[0].vertical})
      .SetRationals(tiff_tag::kReferenceBlackWhite,
                    {0, top, half, top, half, top});
}

TiffPage BuildTiffPage(const TiffSpec& spec) {
  TiffPage page = DescribeTiffPage(spec);
  const Planes picture = TiffPicture(spec);
  for (size_t plane = 0; plane < (spec.planar ? picture.size() : 1); ++plane) {
    for (const Window& window : SegmentWindows(spec)) {
      AddSegment(spec, SegmentPlanes(spec, picture, window, plane), page);
    }
  }
  return page.ListSegments(spec.tile_width != 0);
}

}  // namespace sluice::test
