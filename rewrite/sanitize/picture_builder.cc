#include "rewrite/sanitize/picture_builder.h"

#include <algorithm>
#include <span>
#include <utility>

#include "decoder/output/orientation.h"
#include "rewrite/png/png_pixels.h"

namespace sluice::rewrite {
namespace {

// Whether the pixels that the decoder shows are the whole picture.
bool PngHoldsAll(const ImageInfo& info) {
  const int colors =
      info.component_count - (info.alpha == Alpha::kStraight ? 1 : 0);
  switch (info.color_space) {
    case ColorSpace::kGray:
    case ColorSpace::kGrayInverted:
    case ColorSpace::kUnknown:
      return colors == 1;
    case ColorSpace::kRgb:
    case ColorSpace::kYCbCr:
    case ColorSpace::kCmy:
      return colors == 3;
    default:
      return false;
  }
}

void ApplyGeometry(const Geometry& geometry, ImageInfo& info) {
  const Size size = UprightSize(geometry.target, geometry.turn);
  info.width = size.width;
  info.height = size.height;
  if (geometry.turn != Orientation::kUpright)
    info.orientation = Orientation::kUpright;
  if (!SwapsAxes(geometry.turn)) return;
  std::swap(info.density.x, info.density.y);
  for (ComponentInfo& each : info.components)
    std::swap(each.horizontal, each.vertical);
}

void ApplyDrops(ContentSet drop, ImageInfo& info) {
  if (drop.Has(Content::kOrientation)) info.orientation = Orientation::kUpright;
  if (drop.Has(Content::kDensity)) info.density = {};
  if (drop.Has(Content::kProfile)) info.transfer = Transfer::kUnspecified;
}

// Describes the frame that Sluice makes of any pixels. `subsampling` is 2 for
// libjpeg's default of 4:2:0, and 1 for none.
ImageInfo Reencoded(const ImageInfo& info, uint8_t subsampling) {
  const bool gray = ShowsGray(info);
  ImageInfo frame = {
      .width = info.width,
      .height = info.height,
      .component_count = static_cast<uint8_t>(gray ? 1 : 3),
      .color_space = gray ? ColorSpace::kGray : ColorSpace::kYCbCr,
      .orientation = info.orientation,
      .density = info.density,
      .has_coefficients = true};
  frame.components[0] = {.horizontal = subsampling, .vertical = subsampling};
  return frame;
}

}  // namespace

Status PictureBuilder::Read(const Metadata& metadata) {
  const bool applies =
      metadata.kind == MetadataKind::kIccProfile && input_.width == 0;
  return applies ? profile_.Read(metadata) : Ok();
}

Status PictureBuilder::Prepare(const ImageInfo& info, Request& request) {
  input_ = info;
  input_.height = hindsight_->height.value_or(info.height);
  shown_ = input_;
  if (options_->to_srgb)
    SLUICE_RETURN_IF_ERROR(profile_.PrepareConversion(shown_));
  const bool converts_color =
      profile_.converter() != nullptr || (options_->to_srgb && HasInks(info));
  const Geometry geometry =
      followed_ != nullptr
          ? Following(*followed_, {input_.width, input_.height})
          : GeometryFor(input_, *options_);
  SLUICE_ASSIGN_OR_RETURN(
      plan_, MakePlan(input_, *options_, geometry, converts_color, *hindsight_,
                      budget_->position()));
  const Route route = plan_.route;
  request.want = route == Route::kFindHeight     ? Want::kValidation
                 : route <= Route::kCoefficients ? Want::kCoefficients
                                                 : Want::kPixels;
  if (plan_.surveys()) return Ok();
  if (!options_->to_srgb)
    SLUICE_RETURN_IF_ERROR(profile_.Rebuild(route >= Route::kReencode, shown_));
  DescribeOutput();
  return Ok();
}

void PictureBuilder::DescribeOutput() {
  written_ = shown_;
  ApplyGeometry(plan_.geometry, written_);
  ApplyDrops(options_->drop, written_);
  if (plan_.route == Route::kRecompress) written_.coding = Coding::kBaseline;
  // A gain map's channels are three gains, and none matters less than the
  // others.
  if (plan_.route == Route::kReencode)
    written_ = Reencoded(written_, followed_ != nullptr ? 1 : 2);
  if (plan_.route == Route::kPng && changes_pixels())
    written_.precision = written_.precision > 8 ? 16 : 8;
}

Status PictureBuilder::Open(const Annotations& annotations,
                            bool may_begin_early, ByteWriter& out,
                            Request& request) {
  out_ = &out;
  const bool png = plan_.route == Route::kPng;
  const OutputSetup setup = {
      .profile = profile_.written(),
      .srgb = profile_.applied(),
      .annotations = annotations,
      .turn = plan_.geometry.turn,
      .stream = options_->stream,
      // A lower height would change every row of a shrunk picture.
      .may_begin_early = may_begin_early && !plan_.geometry.shrinks()};
  SLUICE_ASSIGN_OR_RETURN(output_, (png ? MakePngOutput : MakeJpegOutput)(
                                       *budget_, written_, setup));
  // With a gain map, the picture's segments are written again.
  if (!options_->keep.Has(Content::kGainMap)) profile_.Release();
  if (plan_.route == Route::kCoefficients) return Ok();
  if (png && !changes_pixels()) {
    request.format = NarrowestFormat(written_);
    return Ok();
  }
  SLUICE_ASSIGN_OR_RETURN(
      pixels_, MakeOwned<PixelPath>(*budget_, *budget_, *output_, out));
  return pixels_->Open({plan_, shown_, written_, profile_.converter(),
                        ChooseQuantizers(), options_->decode.max_cpu_level},
                       request);
}

FrameQuantizers PictureBuilder::ChooseQuantizers() const {
  if (plan_.route == Route::kRecompress && hindsight_->quantizers)
    return *hindsight_->quantizers;
  FrameQuantizers tables =
      QuantizersForQuality(options_->quality.value_or(kDefaultQuality));
  for (QuantizerTable& table : tables)
    table = Turned(table, plan_.geometry.turn);
  return tables;
}

Status PictureBuilder::Add(const CoefficientRow& run) {
  return plan_.surveys() ? NoteQuantizers(run) : output_->Add(run, *out_);
}

Status PictureBuilder::NoteQuantizers(const CoefficientRow& run) {
  std::ranges::transform(
      run.quantizers, surveyed_[run.component].begin(),
      [](uint16_t given) { return std::clamp<uint16_t>(given, 1, 255); });
  for (const QuantizerTable& table :
       std::span(surveyed_).first(input_.component_count)) {
    if (table[0] == 0) return Ok();
  }
  hindsight_->quantizers = surveyed_;
  return StartOver(budget_->position());
}

Status PictureBuilder::Add(const Rows& rows) {
  if (pixels_ == nullptr) {
    meter_->Spend(kStepsPerPngByte * rows.count * rows.row_bytes);
    return output_->Add(rows, *out_);
  }
  const uint64_t steps = pixels_->steps_per_row() * rows.count;
  meter_->Spend(steps);
  // Without a limit of the caller's, the pixel limit bounds this work.
  if (budget_->limits().max_work)
    SLUICE_RETURN_IF_ERROR(budget_->ChargeWork(steps));
  return pixels_->Add(rows);
}

Status PictureBuilder::SetHeight(uint32_t height) {
  input_.height = height;
  if (plan_.takes_any_height) {
    Geometry& geometry = plan_.geometry;
    geometry.stored.height = geometry.kept.height = geometry.target.height =
        height;
    written_.height = height;
    return output_->SetHeight(height);
  }
  // Every pass finds the same height, so this cannot start over for ever.
  if (hindsight_->height)
    return Misuse(Code::kInternalError, budget_->position());
  hindsight_->height = height;
  return StartOver(budget_->position());
}

Status PictureBuilder::Seal() {
  if (output_ == nullptr)
    return Misuse(Code::kInternalError, budget_->position());
  if (const Owned<PixelPath> pixels = std::move(pixels_))
    SLUICE_RETURN_IF_ERROR(pixels->Finish());
  return output_->Seal();
}

Status PictureBuilder::Review(const Status& status) {
  const bool reads_coefficients = plan_.route == Route::kCoefficients ||
                                  plan_.route == Route::kFindQuantizers;
  if (status.code() != Code::kOutputUnavailable || !reads_coefficients)
    return status;
  hindsight_->obstacle =
      output_ != nullptr && output_->clamped()
          ? "the coefficients are too large for a JPEG file that browsers show"
          : "the strips or tiles cannot be joined into one JPEG file without "
            "loss";
  return StartOver(status.offset());
}

bool PictureBuilder::lossless() const {
  return plan_.route == Route::kCoefficients ||
         (plan_.route == Route::kPng && !changes_pixels() &&
          PngHoldsAll(input_));
}

}  // namespace sluice::rewrite
