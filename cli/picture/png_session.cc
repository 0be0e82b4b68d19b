#include "cli/picture/png_session.h"

#include <algorithm>
#include <csetjmp>

namespace sluice::cli {

PngSession::PngSession(Direction direction, OutputStream& stream)
    : direction_(direction), stream_(stream) {
  const auto create = direction == Direction::kWrite ? png_create_write_struct
                                                     : png_create_read_struct;
  png_ = create(PNG_LIBPNG_VER_STRING, this, OnError,
                [](png_structp, png_const_charp) {});
  info_ = png_create_info_struct(png_);
  if (info_ == nullptr) error_ = "out of memory";
  Run([&](png_structp png, png_infop) {
    if (direction == Direction::kWrite) {
      png_set_write_fn(png, this, OnWrite, [](png_structp) {});
    } else {
      png_set_read_fn(png, this, OnRead);
    }
    // The decoder's limits have been applied already.
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    // A profile that libpng dislikes must not cost the picture.
    png_set_benign_errors(png, 1);
    png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
  });
}

PngSession::~PngSession() {
  if (direction_ == Direction::kWrite) {
    png_destroy_write_struct(&png_, &info_);
  } else {
    png_destroy_read_struct(&png_, &info_, nullptr);
  }
}

void PngSession::Run(absl::FunctionRef<void(png_structp, png_infop)> calls) {
  if (!error_.empty()) return;
  // NOLINTNEXTLINE(cert-err52-cpp): libpng has no other way to fail.
  if (setjmp(png_jmpbuf(png_)) == 0) calls(png_, info_);
}

void PngSession::OnError(png_structp png, png_const_charp message) {
  static_cast<PngSession*>(png_get_error_ptr(png))->error_ = message;
  png_longjmp(png, 1);
}

void PngSession::OnWrite(png_structp png, png_bytep data, size_t size) {
  static_cast<PngSession*>(png_get_io_ptr(png))
      ->stream_.Write({reinterpret_cast<const char*>(data), size});
}

void PngSession::OnRead(png_structp png, png_bytep data, size_t size) {
  auto& self = *static_cast<PngSession*>(png_get_io_ptr(png));
  const size_t count = self.stream_.ReadBack(self.read_offset_, size)
                           .copy(reinterpret_cast<char*>(data), size);
  if (count < size) png_error(png, "cannot read the output back");
  self.read_offset_ += size;
}

}  // namespace sluice::cli
