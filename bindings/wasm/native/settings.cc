#include "bindings/wasm/native/settings.h"

#include <bit>

#include "bindings/wasm/native/host.h"

namespace sluice::wasm {
namespace {

// Leaves `value` as it is unless the setting was given.
template <typename T>
void Read(std::string_view name, T& value) {
  if (const std::optional<uint64_t> given = Setting(name)) {
    value = static_cast<T>(*given);
  }
}

// Bit n stands for the feature numbered n.
FeatureSet FeaturesOf(uint64_t bits) {
  FeatureSet features = {};
  for (; bits != 0; bits &= bits - 1) {
    features = features.With(static_cast<Feature>(std::countr_zero(bits)));
  }
  return features;
}

}  // namespace

std::optional<uint64_t> Setting(std::string_view name) {
  const double value = host::Setting(name.data(), name.size());
  if (value < 0) return std::nullopt;
  return static_cast<uint64_t>(value);
}

Options ReadOptions() {
  Options options;
  Read("maxPixels", options.limits.max_pixels);
  Read("maxMemory", options.limits.max_memory);
  Read("maxInput", options.limits.max_input);
  Read("maxScans", options.limits.max_scans);
  Read("maxMetadata", options.limits.max_metadata);
  options.limits.max_work = Setting("maxWork");
  Read("strict", options.strict);
  Read("pedantic", options.pedantic);
  Read("page", options.page);
  if (Setting("thumbnail")) Read("thumbnail", options.thumbnail.emplace());
  if (const std::optional<uint64_t> bits = Setting("features")) {
    options.features = FeaturesOf(*bits);
  }
  return options;
}

Request ReadRequest() {
  Request request;
  Read("scale", request.scale);
  return request;
}

SanitizeOptions ReadSanitizeOptions() {
  SanitizeOptions options = {.decode = ReadOptions()};
  Read("format", options.format);
  Read("stripAll", options.strip_all);
  return options;
}

}  // namespace sluice::wasm
