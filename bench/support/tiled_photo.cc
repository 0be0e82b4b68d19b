#include "bench/support/tiled_photo.h"

#include <cstdio>
#include <cstdlib>

// After <cstdio>, which it needs.
#include <jpeglib.h>

#include "tests/support/files.h"
#include "tests/support/require.h"

namespace sluice::bench {

TiledPhoto::TiledPhoto(const std::string& path) {
  test::Require(
      DecodeImage(test::ReadFile(path), PixelFormat::kRgb8, tile_).ok(),
      "the photo does not decode");
}

File TiledPhoto::Encode(uint32_t width, uint32_t height,
                        bool progressive) const {
  jpeg_compress_struct info;
  jpeg_error_mgr errors;
  info.err = jpeg_std_error(&errors);
  jpeg_create_compress(&info);
  unsigned char* bytes = nullptr;
  unsigned long size = 0;  // NOLINT(google-runtime-int): libjpeg's type.
  jpeg_mem_dest(&info, &bytes, &size);
  info.image_width = width;
  info.image_height = height;
  info.input_components = 3;
  info.in_color_space = JCS_RGB;
  jpeg_set_defaults(&info);
  if (progressive) jpeg_simple_progression(&info);
  jpeg_start_compress(&info, TRUE);
  File row;
  for (uint32_t y = 0; y < height; ++y) {
    const auto source = tile_.pixels().subspan(
        y % tile_.height() * tile_.stride(), tile_.stride());
    for (row.clear(); row.size() < size_t{3} * width;) {
      row.insert(row.end(), source.begin(), source.end());
    }
    JSAMPROW start = row.data();
    jpeg_write_scanlines(&info, &start, 1);
  }
  jpeg_finish_compress(&info);
  jpeg_destroy_compress(&info);
  File file(bytes, bytes + size);
  std::free(bytes);
  return file;
}

}  // namespace sluice::bench
