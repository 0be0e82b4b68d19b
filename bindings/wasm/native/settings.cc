#include "bindings/wasm/native/settings.h"

#include <bit>

#include "bindings/wasm/native/host.h"

namespace sluice::wasm {
namespace {

// This is usually well under a millisecond. It leaves a margin for the files
// whose steps are slow, such as flat pictures with very little coded data.
constexpr uint64_t kWorkPerCall = 50000;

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
  Options options = {.work_per_call = kWorkPerCall};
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
  if (Setting("inputColor")) Read("inputColor", options.input_color.emplace());
  if (const std::optional<uint64_t> bits = Setting("features")) {
    options.features = FeaturesOf(*bits);
  }
  return options;
}

Request ReadRequest() {
  Request request;
  if (Setting("pixelBytes") == 3) request.format = PixelFormat::kRgb8;
  uint32_t eighths = 8;
  Read("eighths", eighths);
  request.scale = ScaleOfEighths(eighths).value_or(Scale::kFull);
  if (Setting("region.width")) {
    Region& region = request.region.emplace();
    Read("region.x", region.x);
    Read("region.y", region.y);
    Read("region.width", region.width);
    Read("region.height", region.height);
  }
  Read("fancyUpsampling", request.fancy_upsampling);
  Read("blockSmoothing", request.block_smoothing);
  return request;
}

std::optional<Size> ReadMinimumSize() {
  if (!Setting("minSize.width")) return std::nullopt;
  Size size;
  Read("minSize.width", size.width);
  Read("minSize.height", size.height);
  return size;
}

SanitizeOptions ReadSanitizeOptions() {
  SanitizeOptions options = {.decode = ReadOptions()};
  Read("format", options.format);
  Read("stripAll", options.strip_all);
  Read("upright", options.upright);
  if (Setting("fit.width")) {
    Size& fit = options.fit.emplace();
    Read("fit.width", fit.width);
    Read("fit.height", fit.height);
  }
  Read("reencode", options.reencode);
  if (Setting("quality")) Read("quality", options.quality.emplace());
  Read("toSrgb", options.to_srgb);
  options.keep = ContentSet::FromBits(Setting("keep").value_or(0));
  options.drop = ContentSet::FromBits(Setting("drop").value_or(0));
  const uint64_t refusals = Setting("refuse").value_or(0);
  options.refuse = {.damaged = (refusals & 1) != 0,
                    .active_content = (refusals & 2) != 0};
  return options;
}

}  // namespace sluice::wasm
