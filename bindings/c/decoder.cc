// The sluice_decoder_* calls.

#include "sluice/decoder.h"

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

#include "bindings/c/boundary.h"
#include "bindings/c/callback_sink.h"
#include "bindings/c/handle.h"
#include "bindings/c/request.h"
#include "bindings/c/translate.h"
#include "sluice/sluice.h"

namespace c = sluice::c;

namespace {

sluice::Options EngineOptions(const sluice_options& given,
                              sluice::Allocator& allocator) {
  sluice::Options options = c::ToOptions(given, allocator);
  options.work_per_call = given.work_per_call;
  options.all_pages = given.all_pages != 0;
  return options;
}

}  // namespace

struct sluice_decoder {
  sluice_decoder(const sluice_options& options,
                 const sluice_callbacks& callbacks)
      : allocator(options),
        sink(callbacks, latch),
        engine(EngineOptions(options, allocator), sink) {}

  c::CallerAllocator allocator;
  sluice::internal::Latch latch;
  c::CallbackSink sink;
  sluice::Decoder engine;
  // The engine's own count is stale after a push that `latch` kept from it.
  size_t taken = 0;
};

sluice_status sluice_decoder_create(const sluice_options* options,
                                    const sluice_callbacks* callbacks,
                                    sluice_decoder** decoder) {
  if (decoder == nullptr) return SLUICE_MISUSE;
  *decoder = nullptr;
  const std::optional<sluice_options> own_options = c::TakeOptions(options);
  std::optional<sluice_callbacks> own_callbacks = c::TakeStruct(callbacks);
  if (!own_options || !own_callbacks) return SLUICE_MISUSE;
  own_callbacks->struct_size = callbacks->struct_size;
  *decoder = c::NewHandle<sluice_decoder>(*own_options, *own_callbacks);
  return *decoder == nullptr ? SLUICE_OUT_OF_MEMORY : SLUICE_OK;
}

sluice_status sluice_decoder_destroy(sluice_decoder* decoder) {
  return c::Destroy(decoder);
}

sluice_status sluice_decoder_push(sluice_decoder* decoder, const void* data,
                                  size_t size) {
  const sluice_status status = c::Push(decoder, data, size);
  if (decoder != nullptr && !decoder->latch.in_call()) {
    decoder->taken =
        sluice_decoder_paused(decoder) != 0 ? decoder->engine.taken() : size;
  }
  return status;
}

sluice_status sluice_decoder_finish(sluice_decoder* decoder) {
  return c::Finish(decoder);
}

sluice_status sluice_decoder_draw_preview(sluice_decoder* decoder) {
  return c::Run(decoder, [&] { return decoder->engine.DrawPreview(); });
}

sluice_status sluice_decoder_pause(sluice_decoder* decoder) {
  return decoder != nullptr && decoder->sink.Pause() ? SLUICE_OK
                                                     : SLUICE_MISUSE;
}

int sluice_decoder_paused(const sluice_decoder* decoder) {
  return static_cast<int>(decoder != nullptr && decoder->latch.status().ok() &&
                          decoder->engine.paused());
}

size_t sluice_decoder_taken(const sluice_decoder* decoder) {
  return decoder != nullptr ? decoder->taken : 0;
}

sluice_status sluice_decoder_resume(sluice_decoder* decoder) {
  return c::Run(decoder, [&] { return decoder->engine.Resume(); });
}

sluice_status sluice_decoder_set_request(sluice_decoder* decoder,
                                         const sluice_request* request) {
  return c::Run(decoder, [&] {
    const sluice::Result<sluice::Request> wanted = c::ToRequest(request);
    return wanted.ok() ? decoder->engine.SetRequest(*wanted) : wanted.status();
  });
}

sluice_status sluice_decoder_reset(sluice_decoder* decoder) {
  if (decoder == nullptr || decoder->latch.in_call()) return SLUICE_MISUSE;
  decoder->engine.Reset();
  decoder->latch = {};
  decoder->taken = 0;
  return SLUICE_OK;
}

sluice_status sluice_decoder_error(const sluice_decoder* decoder,
                                   sluice_problem* error) {
  return c::GiveError(decoder, error);
}

sluice_status sluice_decoder_summary(const sluice_decoder* decoder,
                                     sluice_summary* summary) {
  if (decoder == nullptr) return SLUICE_MISUSE;
  return c::GiveSummary(*decoder, decoder->engine.done(), summary);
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
