#include "tests/support/rewrite/tiff_files.h"

#include <sys/mman.h>
#include <tiffio.h>
#include <unistd.h>

#include <array>
#include <cstdarg>

#include "tests/support/jpeg/builder.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

int KeepTiffComplaint(TIFF* /*tiff*/, void* complaint, const char* /*module*/,
                      const char* format, va_list /*arguments*/) {
  auto& first = *static_cast<std::string*>(complaint);
  if (first.empty()) first = format;
  return 1;
}

TIFF* OpenTiff(int descriptor, const char* mode, std::string& complaint) {
  TIFFOpenOptions* options = TIFFOpenOptionsAlloc();
  TIFFOpenOptionsSetErrorHandlerExtR(options, KeepTiffComplaint, &complaint);
  TIFFOpenOptionsSetWarningHandlerExtR(options, KeepTiffComplaint, &complaint);
  TIFF* tiff = TIFFFdOpenExt(descriptor, "memory", mode, options);
  TIFFOpenOptionsFree(options);
  return tiff;
}

void SetMosaicTags(const Mosaic& mosaic, TIFF* tiff) {
  const JpegSpec& part = mosaic.part;
  TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, part.width * mosaic.columns);
  TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, part.height * mosaic.rows);
  TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, part.precision);
  TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL,
               static_cast<int>(part.sampling.size()));
  TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, mosaic.photometric);
  TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_JPEG);
  TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, mosaic.text.c_str());
  if (mosaic.photometric == PHOTOMETRIC_YCBCR) {
    const std::array<float, 6> reference = {0, 255, 128, 255, 128, 255};
    TIFFSetField(tiff, TIFFTAG_REFERENCEBLACKWHITE, reference.data());
    TIFFSetField(tiff, TIFFTAG_YCBCRSUBSAMPLING, part.sampling[0].horizontal,
                 part.sampling[0].vertical);
  }
  if (mosaic.photometric == PHOTOMETRIC_RGB && part.sampling.size() == 4) {
    const uint16_t alpha = EXTRASAMPLE_UNASSALPHA;
    TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &alpha);
  }
  if (mosaic.columns > 1) {
    TIFFSetField(tiff, TIFFTAG_TILEWIDTH, part.width);
    TIFFSetField(tiff, TIFFTAG_TILELENGTH, part.height);
  } else {
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, part.height);
  }
}

LibtiffPage ReadTiffPage(TIFF* tiff) {
  LibtiffPage page;
  Raster& pixels = page.pixels;
  TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &pixels.width);
  TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &pixels.height);
  TIFFGetField(tiff, TIFFTAG_ORIENTATION, &page.orientation);
  TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &page.x_resolution);
  TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &page.y_resolution);
  const char* description = "";
  TIFFGetField(tiff, TIFFTAG_IMAGEDESCRIPTION, &description);
  page.description = description;

  std::vector<uint32_t> words(size_t{pixels.width} * pixels.height);
  TIFFReadRGBAImageOriented(tiff, pixels.width, pixels.height, words.data(),
                            page.orientation);
  pixels.row_bytes = size_t{3} * pixels.width;
  for (const uint32_t word : words) {
    for (const int shift : {0, 8, 16}) pixels.bytes.push_back(word >> shift);
  }
  return page;
}

}  // namespace

std::vector<uint8_t> WriteWithLibtiff(const Mosaic& mosaic) {
  const int descriptor = memfd_create("tiff", 0);
  std::string complaint;
  TIFF* tiff = OpenTiff(dup(descriptor), "w", complaint);
  SetMosaicTags(mosaic, tiff);
  const int count = mosaic.columns * mosaic.rows;
  for (int i = 0; i < count; ++i) {
    JpegSpec spec = mosaic.part;
    spec.seed += i;
    if (mosaic.mixed_tables && i == count - 1) ++spec.quantizer;
    std::vector<uint8_t> stream =
        BuildJpeg(spec)
            .InsertAfter(marker::kSoi, TextPiece(marker::kCom, mosaic.text))
            .Bytes();
    const auto write =
        mosaic.columns > 1 ? TIFFWriteRawTile : TIFFWriteRawStrip;
    write(tiff, i, stream.data(), std::ssize(stream));
  }
  TIFFClose(tiff);
  Require(complaint.empty(), complaint);
  std::vector<uint8_t> file(lseek(descriptor, 0, SEEK_END));
  Require(pread(descriptor, file.data(), file.size(), 0) == std::ssize(file),
          "cannot read the TIFF file back");
  close(descriptor);
  return file;
}

LibtiffResult ReadWithLibtiff(std::span<const uint8_t> file) {
  const int descriptor = memfd_create("tiff", 0);
  Require(pwrite(descriptor, file.data(), file.size(), 0) == std::ssize(file),
          "cannot store the TIFF file");
  LibtiffResult result;
  TIFF* tiff = OpenTiff(descriptor, "r", result.complaint);
  Require(tiff != nullptr, result.complaint);
  do {
    result.directories.push_back(ReadTiffPage(tiff));
  } while (TIFFReadDirectory(tiff) != 0);
  TIFFClose(tiff);
  return result;
}

}  // namespace sluice::test
