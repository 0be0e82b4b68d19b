#include "rewrite/sanitize/pixel_path.h"

#include "decoder/output/pixel_layout.h"
#include "rewrite/png/png_pixels.h"
#include "rewrite/sanitize/profile_choice.h"

namespace sluice::rewrite {
namespace {

constexpr uint64_t kStepsPerResampledSample = 2;
constexpr uint64_t kStepsPerCompressedSample = 2;
// Weighing a row takes this long, however short it is.
constexpr uint64_t kStepsPerResampledRow = 400;

// Samples keep 16 bits for as long as that matters.
PixelFormat DecodedFormat(const PixelPathSetup& setup) {
  if (setup.plan.route == Route::kRecompress) return PixelFormat::kStored8;
  const bool converts = setup.converter != nullptr;
  const bool deep = (converts ? setup.shown : setup.written).precision > 8;
  if (converts && HasInks(setup.shown))
    return deep ? PixelFormat::kCmyk16 : PixelFormat::kCmyk8;
  ImageInfo decoded = setup.shown;
  decoded.precision = deep ? 16 : 8;
  return NarrowestFormat(decoded);
}

ResampledAxis AxisOf(uint32_t kept, uint32_t target, Scale scale) {
  return {Scaled(kept, scale), static_cast<double>(kept) * Eighths(scale) / 8,
          target};
}

}  // namespace

// The stages are made from the last to the first, since each needs the next.
Status PixelPath::Open(const PixelPathSetup& setup, Request& request) {
  const Geometry& geometry = setup.plan.geometry;
  const Scale scale = request.scale = ScaleFor(setup.shown, geometry);
  const uint32_t width = Scaled(geometry.kept.width, scale);
  rows_wanted_ = Scaled(geometry.kept.height, scale);
  request.format = DecodedFormat(setup);
  if (geometry.kept != geometry.stored)
    request.region = {0, 0, width, rows_wanted_};

  const bool png = setup.plan.route == Route::kPng;
  PixelLayout layout = LayoutOf(setup.written, NarrowestFormat(setup.written));
  const uint64_t samples = uint64_t{width} * layout.channels;
  steps_per_row_ = (png ? kStepsPerPngByte : kStepsPerCompressedSample) *
                   layout.RowBytes(geometry.target.width);
  if (!png) SLUICE_RETURN_IF_ERROR(OpenCompressor(setup));
  if (geometry.shrinks()) {
    first_stage_ = &resampler_.emplace(
        PixelKernelsFor(setup.max_cpu_level), layout,
        AxisOf(geometry.kept.width, geometry.target.width, scale),
        AxisOf(geometry.kept.height, geometry.target.height, scale),
        *first_stage_);
    SLUICE_RETURN_IF_ERROR(resampler_->Open(*budget_));
    steps_per_row_ +=
        kStepsPerResampledSample * samples + kStepsPerResampledRow;
  }
  if (setup.shown.alpha != setup.written.alpha) {
    first_stage_ = &flattener_.emplace(layout.channels, *first_stage_);
    SLUICE_RETURN_IF_ERROR(flattener_->Open(*budget_, width));
    layout.channels = 4;
    steps_per_row_ += samples;
  }
  if (setup.converter != nullptr) {
    SLUICE_RETURN_IF_ERROR(setup.converter->Open(
        *budget_, width, LayoutOf(setup.shown, request.format), layout,
        *first_stage_));
    first_stage_ = setup.converter;
    steps_per_row_ += setup.converter->steps_per_pixel() * width;
  }
  return Ok();
}

Status PixelPath::OpenCompressor(const PixelPathSetup& setup) {
  const Geometry& geometry = setup.plan.geometry;
  const Compression compression = {
      .frame = Frame::For(setup.written)
                   .value_or(Frame())
                   .BeforeTurning(geometry.turn),
      .picture = geometry.target,
      .quantizers = setup.quantizers,
      .from_rgb = setup.plan.route != Route::kRecompress &&
                  setup.written.color_space == ColorSpace::kYCbCr};
  BlockSink& blocks = *this;
  first_stage_ = &compressor_.emplace(PixelKernelsFor(setup.max_cpu_level),
                                      compression, blocks);
  return compressor_->Open(*budget_);
}

Status PixelPath::Add(const Rows& rows) {
  for (uint32_t i = 0; i < rows.count && rows.first + i < rows_wanted_; ++i)
    SLUICE_RETURN_IF_ERROR(first_stage_->AddRow(rows.row(i)));
  return Ok();
}

Status PixelPath::AddRow(Bytes row) {
  return output_->Add(Rows{.first = rows_written_++,
                           .count = 1,
                           .row_bytes = row.size(),
                           .data = row},
                      *out_);
}

}  // namespace sluice::rewrite
