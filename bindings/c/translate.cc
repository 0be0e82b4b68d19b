#include "bindings/c/translate.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <span>

#include "bindings/c/boundary.h"
#include "sluice/version.h"

namespace sluice::c {
namespace {

// Zero is the default in C, so these are in another order than in C++.
constexpr std::array kCpuLevels = {
    CpuLevel::kBest,      CpuLevel::kScalar,    CpuLevel::kVector128Basic,
    CpuLevel::kVector128, CpuLevel::kVector256, CpuLevel::kVector512};

// The other lists are numbered alike. An insertion would move their last value.
template <typename Enum>
constexpr bool Same(Enum cpp, int c) {
  return static_cast<int>(cpp) == c;
}
static_assert(Same(StatusKind::kMisuse, SLUICE_MISUSE));
static_assert(Same(Severity::kDamage, SLUICE_SEVERITY_DAMAGE));
static_assert(Same(Container::kTiff, SLUICE_CONTAINER_TIFF));
static_assert(Same(Coding::kJbig, SLUICE_CODING_JBIG));
static_assert(Same(ColorSpace::kCieLabSigned, SLUICE_COLOR_CIELAB_SIGNED));
static_assert(Same(Alpha::kPremultiplied, SLUICE_ALPHA_PREMULTIPLIED));
static_assert(Same(Transfer::kLinear, SLUICE_TRANSFER_LINEAR));
static_assert(Same(DensityUnit::kPerCentimeter, SLUICE_DENSITY_PER_CENTIMETER));
static_assert(Same(SegmentKind::kEntry, SLUICE_SEGMENT_ENTRY));
static_assert(Same(MetadataKind::kMpf, SLUICE_METADATA_MPF));
static_assert(Same(kMaxComponents, SLUICE_MAX_COMPONENTS));
static_assert(1 << static_cast<int>(Feature::kJbig) == SLUICE_FEATURE_JBIG);

// Both names are views of string literals, so a NUL follows each.
template <typename Fault>
sluice_problem Describe(const Fault& fault) {
  auto problem = EmptyStruct<sluice_problem>();
  problem.name = CodeName(fault.code()).data();
  problem.clause = CodeClause(fault.code()).data();
  problem.offset = fault.offset();
  problem.code = static_cast<uint32_t>(fault.code());
  // The last byte stays zero.
  fault.WriteMessage(
      std::span(problem.message).first(sizeof(problem.message) - 1));
  return problem;
}

FeatureSet ToFeatures(uint64_t bits) {
  if (bits == 0) return FeatureSet::All();
  FeatureSet features = {};
  for (uint8_t bit = 0; bit < 64; ++bit) {
    if ((bits >> bit & 1) != 0) features = features.With(Feature{bit});
  }
  return features;
}

Limits ToLimits(const sluice_options& options) {
  Limits limits;
  if (options.max_pixels != 0) limits.max_pixels = options.max_pixels;
  if (options.max_memory != 0) limits.max_memory = options.max_memory;
  if (options.max_input != 0) limits.max_input = options.max_input;
  if (options.max_scans != 0) limits.max_scans = options.max_scans;
  if (options.max_metadata != 0) limits.max_metadata = options.max_metadata;
  if (options.max_work != 0) limits.max_work = options.max_work;
  return limits;
}

}  // namespace

sluice_problem ToC(const Status& status) {
  sluice_problem problem = Describe(status);
  problem.status = ToC(status.kind());
  return problem;
}

sluice_problem ToC(const Warning& warning) {
  sluice_problem problem = Describe(warning);
  problem.ordinary = warning.ordinary();
  return problem;
}

sluice_image_info ToC(const ImageInfo& info) {
  auto out = EmptyStruct<sluice_image_info>();
  out.width = info.width;
  out.height = info.height;
  out.orientation = static_cast<uint32_t>(info.orientation);
  out.precision = info.precision;
  out.container = static_cast<uint32_t>(info.container);
  out.coding = static_cast<uint32_t>(info.coding);
  out.arithmetic = info.arithmetic;
  out.hierarchical = info.hierarchical;
  out.has_coefficients = info.has_coefficients;
  out.multi_scan = info.multi_scan;
  out.color_space = static_cast<uint32_t>(info.color_space);
  out.alpha = static_cast<uint32_t>(info.alpha);
  out.transfer = static_cast<uint32_t>(info.transfer);
  out.density_unit = static_cast<uint32_t>(info.density.unit);
  out.x_density = info.density.x;
  out.y_density = info.density.y;
  out.component_count = info.component_count;
  for (size_t i = 0; i < info.component_count; ++i) {
    std::span(out.component_ids)[i] = info.components[i].id;
    std::span(out.horizontal_sampling)[i] = info.components[i].horizontal;
    std::span(out.vertical_sampling)[i] = info.components[i].vertical;
  }
  std::ranges::copy(info.ycbcr.luma, std::begin(out.ycbcr_luma));
  std::ranges::copy(info.ycbcr.reference, std::begin(out.ycbcr_reference));
  std::ranges::copy(info.lab.offset, std::begin(out.lab_offset));
  std::ranges::copy(info.lab.range, std::begin(out.lab_range));
  std::ranges::copy(info.lab.illuminant, std::begin(out.lab_illuminant));
  out.default_transfer = static_cast<uint32_t>(info.default_transfer);
  return out;
}

std::optional<sluice_options> TakeOptions(const sluice_options* given) {
  if (given == nullptr) return EmptyStruct<sluice_options>();
  const std::optional<sluice_options> options = TakeStruct(given);
  if (!options || options->max_cpu_level >= kCpuLevels.size() ||
      !IsColorSpace(options->input_color) ||
      (options->allocate == nullptr) != (options->deallocate == nullptr) ||
      !TakeInput(options->jpeg_tables, options->jpeg_tables_size)) {
    return std::nullopt;
  }
  return options;
}

Options ToOptions(const sluice_options& options, Allocator& allocator) {
  return {
      .limits = ToLimits(options),
      .strict = options.strict != 0,
      .features = ToFeatures(options.features),
      .allocator = &allocator,
      .page = options.page,
      .thumbnail = options.use_thumbnail != 0 ? std::optional(options.thumbnail)
                                              : std::nullopt,
      .jpeg_tables = *TakeInput(options.jpeg_tables, options.jpeg_tables_size),
      .inverted_cmyk = options.plain_cmyk == 0,
      .max_cpu_level = kCpuLevels[options.max_cpu_level],
      .pedantic = options.pedantic != 0,
      .input_color =
          ToInputColor(options.use_input_color, options.input_color)};
}

}  // namespace sluice::c

const char* sluice_version() { return sluice::kVersion.data(); }
