// libpng's state, with its errors turned into return values.

#ifndef CLI_PICTURE_PNG_SESSION_H_
#define CLI_PICTURE_PNG_SESSION_H_

#include <png.h>

#include <cstdint>
#include <string>

#include "absl/functional/function_ref.h"
#include "cli/system/output_stream.h"

namespace sluice::cli {

class PngSession {
 public:
  enum class Direction : uint8_t {
    kWrite,     // Appends to the stream.
    kReadBack,  // Reads the stream from its start.
  };

  PngSession(Direction direction, OutputStream& stream);
  ~PngSession();

  PngSession(const PngSession&) = delete;
  PngSession& operator=(const PngSession&) = delete;

  // Does nothing after an error. libpng leaves `calls` by longjmp, so nothing
  // in it may need a destructor.
  void Run(absl::FunctionRef<void(png_structp, png_infop)> calls);

  // Empty if there is none.
  const std::string& error() const { return error_; }

 private:
  static void OnError(png_structp png, png_const_charp message);
  static void OnWrite(png_structp png, png_bytep data, size_t size);
  static void OnRead(png_structp png, png_bytep data, size_t size);

  Direction direction_;
  OutputStream& stream_;
  uint64_t read_offset_ = 0;
  std::string error_;
  png_structp png_ = nullptr;
  png_infop info_ = nullptr;
};

}  // namespace sluice::cli

#endif  // CLI_PICTURE_PNG_SESSION_H_
