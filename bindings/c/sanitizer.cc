// The sluice_sanitizer_* calls.

#include "sluice/sanitizer.h"

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "bindings/c/boundary.h"
#include "bindings/c/handle.h"
#include "bindings/c/translate.h"
#include "sluice/sluice.h"

namespace sluice::c {
namespace {

static_assert(static_cast<int>(SanitizeFormat::kPng) == SLUICE_SANITIZE_PNG);
static_assert(static_cast<int>(Upright::kTrim) == SLUICE_UPRIGHT_TRIM);
static_assert(ContentSet{Content::kGainMap}.bits() == SLUICE_CONTENT_GAIN_MAP);
static_assert(1U << (kContentNames.size() - 1) == SLUICE_CONTENT_C2PA);

bool IsValid(const sluice_sanitize_options& options) {
  return options.format <= SLUICE_SANITIZE_PNG &&
         options.upright <= SLUICE_UPRIGHT_TRIM &&
         (options.fit_width == 0) == (options.fit_height == 0) &&
         options.quality <= 100 &&
         ContentSet::FromBits(options.keep).Without(kKeepableContent).empty() &&
         ContentSet::FromBits(options.drop).Without(kDroppableContent).empty();
}

SanitizeOptions ToSanitizeOptions(const sluice_options& decode,
                                  const sluice_sanitize_options& given,
                                  Allocator& allocator) {
  SanitizeOptions options = {
      .decode = ToOptions(decode, allocator),
      .format = static_cast<SanitizeFormat>(given.format),
      .strip_all = given.strip_all != 0,
      .stream = given.stream != 0,
      .upright = static_cast<Upright>(given.upright),
      .reencode = given.reencode != 0,
      .to_srgb = given.to_srgb != 0,
      .keep = ContentSet::FromBits(given.keep),
      .drop = ContentSet::FromBits(given.drop),
      .refuse = {given.refuse_damaged != 0, given.refuse_active_content != 0}};
  options.decode.work_per_call = decode.work_per_call;
  if (given.fit_width != 0) options.fit = {given.fit_width, given.fit_height};
  if (given.quality != 0) options.quality = given.quality;
  return options;
}

class CallbackFileSink final : public FileSink {
 public:
  explicit CallbackFileSink(const sluice_file_callbacks& callbacks)
      : callbacks_(callbacks) {}

  Flow OnBegin(std::string_view media_type) override {
    if (callbacks_.on_begin == nullptr) return Flow::kContinue;
    return ToFlow(
        callbacks_.on_begin(callbacks_.user, Name(media_type).c_str()));
  }

  Flow OnBytes(std::span<const uint8_t> bytes) override {
    return ToFlow(
        callbacks_.on_bytes(callbacks_.user, bytes.data(), bytes.size()));
  }

  Flow OnWarning(const Warning& warning) override {
    if (callbacks_.on_warning == nullptr) return Flow::kContinue;
    const sluice_problem event = ToC(warning);
    return ToFlow(callbacks_.on_warning(
        callbacks_.user, static_cast<uint32_t>(warning.severity()), &event));
  }

 private:
  sluice_file_callbacks callbacks_;
};

}  // namespace
}  // namespace sluice::c

namespace c = sluice::c;

struct sluice_sanitizer {
  sluice_sanitizer(const sluice_options& decode,
                   const sluice_sanitize_options& options,
                   const sluice_file_callbacks& callbacks)
      : allocator(decode),
        sink(callbacks),
        engine(c::ToSanitizeOptions(decode, options, allocator), sink) {}

  c::CallerAllocator allocator;
  sluice::internal::Latch latch;
  c::CallbackFileSink sink;
  sluice::Sanitizer engine;
  // The engine's own count is stale after a push that `latch` kept from it.
  size_t taken = 0;
};

namespace {

std::optional<sluice::SanitizeReport> ReportOf(const sluice_sanitizer* handle) {
  if (handle == nullptr || handle->latch.in_call()) return std::nullopt;
  return handle->engine.report();
}

}  // namespace

// The names are literals, so each ends with a NUL.
const char* sluice_content_name(uint32_t content) {
  for (size_t i = 0; i < sluice::kContentNames.size(); ++i) {
    if (content == 1U << i) return sluice::kContentNames[i].data();
  }
  return nullptr;
}

sluice_status sluice_sanitizer_create(const sluice_sanitize_options* options,
                                      const sluice_file_callbacks* callbacks,
                                      sluice_sanitizer** sanitizer) {
  if (sanitizer == nullptr) return SLUICE_MISUSE;
  *sanitizer = nullptr;
  const std::optional<sluice_sanitize_options> own_options =
      options == nullptr ? c::EmptyStruct<sluice_sanitize_options>()
                         : c::TakeStruct(options);
  const auto own_callbacks = c::TakeStruct(callbacks);
  if (!own_options || !c::IsValid(*own_options) || !own_callbacks ||
      own_callbacks->on_bytes == nullptr) {
    return SLUICE_MISUSE;
  }
  const auto decode = c::TakeOptions(own_options->decode);
  if (!decode) return SLUICE_MISUSE;
  *sanitizer =
      c::NewHandle<sluice_sanitizer>(*decode, *own_options, *own_callbacks);
  return *sanitizer == nullptr ? SLUICE_OUT_OF_MEMORY : SLUICE_OK;
}

sluice_status sluice_sanitizer_destroy(sluice_sanitizer* sanitizer) {
  return c::Destroy(sanitizer);
}

sluice_status sluice_sanitizer_push(sluice_sanitizer* sanitizer,
                                    const void* data, size_t size) {
  const sluice_status status = c::Push(sanitizer, data, size);
  if (sanitizer != nullptr && !sanitizer->latch.in_call()) {
    sanitizer->taken = sluice_sanitizer_paused(sanitizer) != 0
                           ? sanitizer->engine.taken()
                           : size;
  }
  return status;
}

sluice_status sluice_sanitizer_finish(sluice_sanitizer* sanitizer) {
  return c::Finish(sanitizer);
}

int sluice_sanitizer_paused(const sluice_sanitizer* sanitizer) {
  return static_cast<int>(sanitizer != nullptr &&
                          sanitizer->latch.status().ok() &&
                          sanitizer->engine.paused());
}

size_t sluice_sanitizer_taken(const sluice_sanitizer* sanitizer) {
  return sanitizer != nullptr ? sanitizer->taken : 0;
}

sluice_status sluice_sanitizer_resume(sluice_sanitizer* sanitizer) {
  return c::Run(sanitizer, [&] { return sanitizer->engine.Resume(); });
}

sluice_status sluice_sanitizer_error(const sluice_sanitizer* sanitizer,
                                     sluice_problem* error) {
  return c::GiveError(sanitizer, error);
}

sluice_status sluice_sanitizer_report(const sluice_sanitizer* sanitizer,
                                      sluice_report* report) {
  const auto now = ReportOf(sanitizer);
  if (!now) return SLUICE_MISUSE;
  auto out = c::EmptyStruct<sluice_report>();
  c::CopyText(now->media_type, out.media_type);
  out.lossless = now->lossless;
  out.damaged = now->damaged;
  out.streamed = now->streamed;
  out.input_size = now->input_size;
  out.output_size = now->output_size;
  out.peak_memory = now->peak_memory;
  out.removed_count = now->removed_count;
  out.removed_listed = now->removed.size();
  out.active_content_count = now->active_content_count;
  out.active_content_listed = now->active_content.size();
  out.output_width = now->output.width;
  out.output_height = now->output.height;
  out.removed_content = static_cast<uint32_t>(now->removed_content.bits());
  out.kept_content = static_cast<uint32_t>(now->kept_content.bits());
  return c::GiveStruct(out, report);
}

sluice_status sluice_sanitizer_input(const sluice_sanitizer* sanitizer,
                                     sluice_image_info* info) {
  const auto now = ReportOf(sanitizer);
  if (!now) return SLUICE_MISUSE;
  return c::GiveStruct(c::ToC(now->input), info);
}

sluice_status sluice_sanitizer_removal(const sluice_sanitizer* sanitizer,
                                       uint64_t index,
                                       sluice_removal* removal) {
  const auto now = ReportOf(sanitizer);
  if (!now || index >= now->removed.size()) return SLUICE_MISUSE;
  const sluice::Removal& item = now->removed[static_cast<size_t>(index)];
  auto out = c::EmptyStruct<sluice_removal>();
  c::CopyText(item.what, out.what);
  out.rebuilt = item.rebuilt;
  out.offset = item.offset;
  out.size = item.size;
  return c::GiveStruct(out, removal);
}

sluice_status sluice_sanitizer_active_content(const sluice_sanitizer* sanitizer,
                                              uint64_t index,
                                              sluice_active_content* content) {
  const auto now = ReportOf(sanitizer);
  if (!now || index >= now->active_content.size()) return SLUICE_MISUSE;
  const auto& item = now->active_content[static_cast<size_t>(index)];
  auto out = c::EmptyStruct<sluice_active_content>();
  c::CopyText(item.kind, out.kind);
  out.offset = item.offset;
  return c::GiveStruct(out, content);
}
