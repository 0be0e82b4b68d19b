#include "tests/support/bilevel/references.h"

#include <tiffio.h>
#include <unistd.h>

#include "tests/support/require.h"

extern "C" {
#include <jbig.h>
}

namespace sluice::test {
namespace {

std::FILE* TemporaryFile() {
  std::FILE* file = std::tmpfile();
  Require(file != nullptr, "a temporary file opens");
  return file;
}

TIFF* OpenTiff(std::FILE* file, const char* mode) {
  lseek(fileno(file), 0, SEEK_SET);
  TIFF* tiff = TIFFFdOpen(dup(fileno(file)), "page", mode);
  Require(tiff != nullptr, "libtiff opens the page");
  return tiff;
}

}  // namespace

std::vector<uint8_t> EncodeWithNetpbm(const Bitmap& page,
                                      const std::string& flags) {
  std::FILE* input = TemporaryFile();
  std::fprintf(input, "P4\n%d %d\n", page.width, page.height);
  std::fwrite(page.bytes.data(), 1, page.bytes.size(), input);
  std::fflush(input);
  const std::string command = "pbmtog3 -nofixedwidth " + flags + " /dev/fd/" +
                              std::to_string(fileno(input));
  std::FILE* output = popen(command.c_str(), "r");
  Require(output != nullptr, "a shell starts");
  std::vector<uint8_t> data;
  for (int byte = 0; (byte = std::getc(output)) != EOF;) data.push_back(byte);
  Require(pclose(output) == 0, "pbmtog3 succeeds");
  std::fclose(input);
  return data;
}

LibtiffPage::LibtiffPage(const Bitmap& page, Coding coding, bool fill)
    : file_(TemporaryFile()) {
  TIFF* out = OpenTiff(file_, "w");
  TIFFSetField(out, TIFFTAG_IMAGEWIDTH, page.width);
  TIFFSetField(out, TIFFTAG_IMAGELENGTH, page.height);
  TIFFSetField(out, TIFFTAG_ROWSPERSTRIP, page.height);
  TIFFSetField(out, TIFFTAG_BITSPERSAMPLE, 1);
  TIFFSetField(out, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
  if (coding == Coding::kMmr) {
    TIFFSetField(out, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
  } else {
    TIFFSetField(out, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX3);
    TIFFSetField(out, TIFFTAG_GROUP3OPTIONS,
                 (coding == Coding::kMr ? GROUP3OPT_2DENCODING : 0) |
                     (fill ? GROUP3OPT_FILLBITS : 0));
  }
  std::vector<uint8_t> rows = page.bytes;
  Require(TIFFWriteEncodedStrip(out, 0, rows.data(), std::ssize(rows)) > 0,
          "libtiff encodes the page");
  TIFFClose(out);
  tiff_ = OpenTiff(file_, "r");
}

LibtiffPage::~LibtiffPage() {
  TIFFClose(tiff_);
  std::fclose(file_);
}

std::vector<uint8_t> LibtiffPage::CodedData() const {
  std::vector<uint8_t> data(TIFFRawStripSize(tiff_, 0));
  Require(TIFFReadRawStrip(tiff_, 0, data.data(), std::ssize(data)) > 0,
          "libtiff reads the strip");
  return data;
}

void LibtiffPage::Decode(std::span<uint8_t> rows) const {
  Require(TIFFReadEncodedStrip(tiff_, 0, rows.data(), std::ssize(rows)) ==
              std::ssize(rows),
          "libtiff decodes the page");
}

std::vector<uint8_t> EncodeWithJbigkit(const Bitmap& page,
                                       const JbigkitSettings& settings) {
  // The encoder overwrites its input.
  std::vector<uint8_t> rows = page.bytes;
  uint8_t* plane = rows.data();
  std::vector<uint8_t> data;
  const auto append = [](uint8_t* start, size_t size, void* target) {
    auto& out = *static_cast<std::vector<uint8_t>*>(target);
    out.insert(out.end(), start, start + size);
  };
  jbg_enc_state state;
  jbg_enc_init(&state, page.width, page.height, 1, &plane, append, &data);
  jbg_enc_layers(&state, settings.top_layer);
  jbg_enc_options(&state, settings.order,
                  settings.options | (settings.reset ? JBG_SDRST : 0) |
                      (settings.delay_moves ? JBG_DELAY_AT : 0),
                  settings.stripe_rows, settings.max_move, 0);
  if (settings.announced_height != 0) state.yd1 = settings.announced_height;
  jbg_enc_out(&state);
  jbg_enc_free(&state);
  return data;
}

Bitmap DecodeWithJbigkit(std::span<const uint8_t> data) {
  jbg_dec_state state;
  jbg_dec_init(&state);
  Require(jbg_dec_in(&state, const_cast<uint8_t*>(data.data()), data.size(),
                     nullptr) == JBG_EOK,
          "jbigkit decodes the page");
  const uint8_t* rows = jbg_dec_getimage(&state, 0);
  Bitmap page = {static_cast<int>(jbg_dec_getwidth(&state)),
                 static_cast<int>(jbg_dec_getheight(&state)),
                 {rows, rows + jbg_dec_getsize(&state)}};
  jbg_dec_free(&state);
  return page;
}

}  // namespace sluice::test
