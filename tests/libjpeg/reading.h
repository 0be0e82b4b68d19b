// The usual way to read a picture through libjpeg.

#ifndef TESTS_LIBJPEG_READING_H_
#define TESTS_LIBJPEG_READING_H_

#include <cstdint>
#include <cstdlib>
#include <string>
#include <vector>

#include "tests/support/drop_in/host.h"
#include "tests/support/drop_in/library.h"

namespace sluice::test::drop_in {

using Blob = std::vector<uint8_t>;

inline bool ReadHeader(Host& host, const Library& library = kDropIn) {
  return host.Complete([&] { return library.read_header(&host.info, TRUE); });
}

inline bool Start(Host& host, const Library& library = kDropIn) {
  return host.Complete([&] { return library.start_decompress(&host.info); });
}

// Returns the rows that came before any error.
inline Blob ReadRows(Host& host, const Library& library = kDropIn) {
  jpeg_decompress_struct& info = host.info;
  const size_t size = size_t{info.output_width} * info.output_components;
  // The system's vector code writes past the end of a row.
  Blob pixels(size * info.output_height + 256);
  host.Complete([&] {
    for (JDIMENSION count = 1;
         count != 0 && info.output_scanline < info.output_height;) {
      JSAMPROW row = &pixels[size * info.output_scanline];
      count = library.read_scanlines(&info, &row, 1);
    }
    return info.output_scanline == info.output_height;
  });
  pixels.resize(size * info.output_scanline);
  return pixels;
}

// Goes on from the header to the end, or to the first error.
inline Blob ReadRest(Host& host, const Library& library = kDropIn) {
  if (!Start(host, library)) return {};
  Blob pixels = ReadRows(host, library);
  if (host.errors.empty())
    host.Complete([&] { return library.finish_decompress(&host.info); });
  return pixels;
}

inline Blob ReadAll(Host& host, const Library& library = kDropIn) {
  return ReadHeader(host, library) ? ReadRest(host, library) : Blob();
}

inline std::vector<std::string> Texts(const std::vector<Message>& messages) {
  std::vector<std::string> texts(messages.size());
  for (size_t i = 0; i < texts.size(); ++i) texts[i] = messages[i].text;
  return texts;
}

// Sets an environment variable for its own lifetime.
class Variable {
 public:
  Variable(const char* name, const char* value) : name_(name) {
    setenv(name, value, 1);
  }
  ~Variable() { unsetenv(name_); }
  Variable(const Variable&) = delete;
  Variable& operator=(const Variable&) = delete;

 private:
  const char* name_;
};

}  // namespace sluice::test::drop_in

#endif  // TESTS_LIBJPEG_READING_H_
