#include "tests/support/rewrite/png_reference.h"

#include <png.h>

#include <algorithm>
#include <bit>
#include <csetjmp>

namespace sluice::test {
namespace {

void NoteComplaint(png_structp png, const char* message) {
  auto& complaint = *static_cast<std::string*>(png_get_error_ptr(png));
  if (complaint.empty()) complaint = message;
}

void ReadPngBytes(png_structp png, png_bytep to, size_t count) {
  auto& rest = *static_cast<std::span<const uint8_t>*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, "the file is cut short");
  std::copy_n(rest.begin(), count, to);
  rest = rest.subspan(count);
}

PixelFormat FormatOfPng(int channels, int depth) {
  if (depth == 1) return PixelFormat::kBilevel;
  if (channels == 1)
    return depth == 8 ? PixelFormat::kGray8 : PixelFormat::kGray16;
  if (channels == 3)
    return depth == 8 ? PixelFormat::kRgb8 : PixelFormat::kRgb16;
  return depth == 8 ? PixelFormat::kRgba8 : PixelFormat::kRgba16;
}

void ReadPngMetadata(png_structp png, png_infop info, LibpngResult& result) {
  png_charp name = nullptr;
  int method = 0;
  png_bytep data = nullptr;
  png_uint_32 size = 0;
  if (png_get_iCCP(png, info, &name, &method, &data, &size) != 0) {
    result.profile.assign(data, data + size);
  }
  if (png_get_eXIf_1(png, info, &size, &data) != 0) {
    result.exif.assign(data, data + size);
  }
  result.columns_per_metre = png_get_x_pixels_per_meter(png, info);
  result.rows_per_metre = png_get_y_pixels_per_meter(png, info);
}

// libpng jumps out of this, so it has nothing to destroy.
void ReadPng(png_structp png, png_infop info, LibpngResult& result) {
  png_read_info(png, info);
  ReadPngMetadata(png, info, result);
  const int depth = png_get_bit_depth(png, info);
  if (png_get_channels(png, info) == 2) png_set_gray_to_rgb(png);
  result.format = FormatOfPng(png_get_channels(png, info), depth);
  if (depth == 1) png_set_invert_mono(png);
  if (std::endian::native == std::endian::little) png_set_swap(png);
  png_read_update_info(png, info);
  Raster& pixels = result.pixels;
  pixels.width = png_get_image_width(png, info);
  pixels.height = png_get_image_height(png, info);
  pixels.row_bytes = png_get_rowbytes(png, info);
  pixels.bytes.resize(pixels.row_bytes * pixels.height);
  for (uint32_t y = 0; y < pixels.height; ++y) {
    png_read_row(png, &pixels.bytes[y * pixels.row_bytes], nullptr);
  }
  png_read_end(png, info);
}

}  // namespace

LibpngResult ReadWithLibpng(std::span<const uint8_t> file) {
  LibpngResult result;
  png_structp png = png_create_read_struct(
      PNG_LIBPNG_VER_STRING, &result.complaint,
      [](png_structp failed, const char* message) {
        NoteComplaint(failed, message);
        png_longjmp(failed, 1);
      },
      NoteComplaint);
  png_infop info = png_create_info_struct(png);
  png_set_read_fn(png, &file, ReadPngBytes);
  if (setjmp(png_jmpbuf(png)) == 0) ReadPng(png, info, result);
  png_destroy_read_struct(&png, &info, nullptr);
  if (result.complaint.empty() && !file.empty())
    result.complaint = "bytes follow IEND";
  return result;
}

}  // namespace sluice::test
