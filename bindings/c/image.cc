// sluice_decode_image and the picture it gives.

#include <cstdint>
#include <optional>

#include "bindings/c/boundary.h"
#include "bindings/c/handle.h"
#include "bindings/c/request.h"
#include "bindings/c/translate.h"
#include "sluice/decode_image.h"
#include "sluice/sluice.h"

namespace sluice::c {
namespace {

struct ImageHandle : sluice_image {
  explicit ImageHandle(const sluice_options& options)
      : sluice_image(EmptyStruct<sluice_image>()), allocator(options) {}

  void Publish() {
    own_info.value = ToC(image.info());
    info = &own_info.value;
    pixels = image.pixels().data();
    stride = image.stride();
    damaged = image.damaged();
  }

  CallerAllocator allocator;
  Image image;
  WithRoom<sluice_image_info> own_info;
};

Status DecodeToHandle(const void* data, size_t size, uint32_t c_format,
                      const sluice_options* c_options,
                      const sluice_image** image) {
  const auto file = TakeInput(data, size);
  const std::optional<PixelFormat> format = ToPixelFormat(c_format);
  const std::optional<sluice_options> options = TakeOptions(c_options);
  if (!file || !format || !options || image == nullptr) {
    return BadArgument("an argument is null or out of range");
  }
  auto* handle = NewHandle<ImageHandle>(*options);
  if (handle == nullptr) {
    return {StatusKind::kOutOfMemory, Code::kOutOfMemory, 0};
  }
  const Status status = DecodeImage(*file, *format, handle->image,
                                    ToOptions(*options, handle->allocator));
  if (status.ok()) {
    handle->Publish();
    *image = handle;
  } else {
    DeleteHandle(handle);
  }
  return status;
}

}  // namespace
}  // namespace sluice::c

namespace c = sluice::c;

sluice_status sluice_decode_image(const void* data, size_t size,
                                  uint32_t format,
                                  const sluice_options* options,
                                  const sluice_image** image,
                                  sluice_problem* error) {
  if (image != nullptr) *image = nullptr;
  if (error != nullptr && !c::HasUsableSize(error)) return SLUICE_MISUSE;
  const sluice::Status status =
      c::DecodeToHandle(data, size, format, options, image);
  if (error != nullptr) c::GiveStruct(c::ToC(status), error);
  return c::ToC(status.kind());
}

void sluice_image_destroy(const sluice_image* image) {
  if (image == nullptr) return;
  c::DeleteHandle(
      static_cast<c::ImageHandle*>(const_cast<sluice_image*>(image)));
}
