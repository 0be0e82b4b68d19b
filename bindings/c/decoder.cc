// The sluice_decoder_* calls.

#include "sluice/decoder.h"

#include <cstdint>
#include <limits>
#include <optional>

#include "bindings/c/boundary.h"
#include "bindings/c/callback_sink.h"
#include "bindings/c/handle.h"
#include "bindings/c/translate.h"
#include "sluice/sluice.h"

namespace c = sluice::c;

struct sluice_decoder {
  sluice_decoder(const sluice_options& options,
                 const sluice_callbacks& callbacks)
      : allocator(options),
        sink(callbacks, latch),
        engine(c::ToOptions(options, allocator), sink) {}

  c::CallerAllocator allocator;
  sluice::internal::Latch latch;
  c::CallbackSink sink;
  sluice::Decoder engine;
};

sluice_status sluice_decoder_create(const sluice_options* options,
                                    const sluice_callbacks* callbacks,
                                    sluice_decoder** decoder) {
  if (decoder == nullptr) return SLUICE_MISUSE;
  *decoder = nullptr;
  const std::optional<sluice_options> own_options = c::TakeOptions(options);
  const std::optional<sluice_callbacks> own_callbacks =
      c::TakeStruct(callbacks);
  if (!own_options || !own_callbacks) return SLUICE_MISUSE;
  *decoder = c::NewHandle<sluice_decoder>(*own_options, *own_callbacks);
  return *decoder == nullptr ? SLUICE_OUT_OF_MEMORY : SLUICE_OK;
}

sluice_status sluice_decoder_destroy(sluice_decoder* decoder) {
  return c::Destroy(decoder);
}

sluice_status sluice_decoder_push(sluice_decoder* decoder, const void* data,
                                  size_t size) {
  return c::Push(decoder, data, size);
}

sluice_status sluice_decoder_finish(sluice_decoder* decoder) {
  return c::Finish(decoder);
}

sluice_status sluice_decoder_draw_preview(sluice_decoder* decoder) {
  return c::Run(decoder, [&] { return decoder->engine.DrawPreview(); });
}

sluice_status sluice_decoder_reset(sluice_decoder* decoder) {
  if (decoder == nullptr || decoder->latch.in_call()) return SLUICE_MISUSE;
  decoder->engine.Reset();
  decoder->latch = {};
  return SLUICE_OK;
}

sluice_status sluice_decoder_error(const sluice_decoder* decoder,
                                   sluice_problem* error) {
  return c::GiveError(decoder, error);
}

sluice_status sluice_decoder_summary(const sluice_decoder* decoder,
                                     sluice_summary* summary) {
  if (decoder == nullptr) return SLUICE_MISUSE;
  const sluice::Summary now = decoder->engine.summary();
  const bool done = decoder->engine.done() || !decoder->latch.status().ok();
  return c::GiveStruct({.struct_size = sizeof(sluice_summary),
                        .done = done,
                        .damaged = now.damaged,
                        .warnings = now.warnings,
                        .peak_memory = now.peak_memory,
                        .work = now.work},
                       summary);
}

sluice_status sluice_decoder_warning_count(const sluice_decoder* decoder,
                                           uint32_t code, uint64_t* count) {
  if (decoder == nullptr || count == nullptr ||
      code > std::numeric_limits<uint16_t>::max()) {
    return SLUICE_MISUSE;
  }
  *count = decoder->engine.warning_count(static_cast<sluice::Code>(code));
  return SLUICE_OK;
}

sluice_status sluice_output_layout(const sluice_image_info* info,
                                   const sluice_request* request,
                                   sluice_layout* layout) {
  const std::optional<sluice::Request> wanted = c::ToRequest(request);
  if (!wanted || !c::HasUsableSize(info) || info->orientation > 8 ||
      info->precision > 16 || info->component_count > sluice::kMaxComponents) {
    return SLUICE_MISUSE;
  }
  sluice::ImageInfo shape;
  shape.width = info->width;
  shape.height = info->height;
  shape.orientation = static_cast<sluice::Orientation>(info->orientation);
  shape.precision = static_cast<uint8_t>(info->precision);
  shape.component_count = static_cast<uint8_t>(info->component_count);
  const sluice::Size size = sluice::OutputSize(shape, *wanted);
  return c::GiveStruct({.struct_size = sizeof(sluice_layout),
                        .width = size.width,
                        .height = size.height,
                        .row_bytes = sluice::OutputRowBytes(shape, *wanted)},
                       layout);
}
