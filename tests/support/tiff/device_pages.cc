#include "tests/support/tiff/device_pages.h"

#include <vector>

namespace sluice::test {

TiffSpec RepeatedBlock() {
  return {
      .width = 8,
      .height = 8,
      .photometric = 1,
      .jpeg = {
          .sampling = FullSampling(1), .restart_interval = 1, .quantizer = 40}};
}

TiffPage BuildOversizedPage(int width, int height, int declared_width,
                            int declared_height) {
  TiffSpec spec = RepeatedBlock();
  spec.edit_stream = [&](JpegFile& stream, size_t) {
    stream.SetFrameSize(declared_width, declared_height);
    std::vector<uint8_t>& data = stream.Find(marker::kSos).tail;
    const std::vector<uint8_t> block = data;
    for (int i = 0; i < width / 8 * (height / 8) - 1; ++i) {
      data.push_back(0xFF);
      data.push_back(static_cast<uint8_t>(marker::kRst0 + i % 8));
      data.insert(data.end(), block.begin(), block.end());
    }
  };
  return BuildTiffPage(spec)
      .SetLong(tiff_tag::kImageWidth, width)
      .SetLong(tiff_tag::kImageLength, height)
      .SetLong(tiff_tag::kRowsPerStrip, height);
}

TiffPage BuildReshapedPage(const TiffSpec& spec, int rows, int components) {
  const Planes picture = TiffPicture(spec);
  const int samples = static_cast<int>(picture.size());
  const int width = spec.tile_width != 0 ? spec.tile_width : spec.width;
  const int count = width * spec.rows * samples;
  JpegSpec jpeg = spec.jpeg;
  jpeg.width = count / rows / components;
  jpeg.height = rows;
  jpeg.sampling = FullSampling(components);
  jpeg.jfif = false;
  TiffPage page = DescribeTiffPage(spec);
  for (int top = 0; top < spec.height; top += spec.rows) {
    for (int left = 0; left < spec.width; left += width) {
      Planes coded(components, SamplePlane(jpeg.width, rows));
      for (int i = 0; i < count; ++i) {
        const int from = i / samples;
        const int to = i / components;
        coded[i % components].Set(
            to % jpeg.width, to / jpeg.width,
            picture[i % samples].at(left + from % width, top + from / width));
      }
      page.blobs.push_back(BuildJpeg(jpeg, coded).Bytes());
    }
  }
  return page.SetBytes(tiff_tag::kDngVersion, std::vector<uint8_t>{1, 4, 0, 0})
      .ListSegments(spec.tile_width != 0);
}

}  // namespace sluice::test
