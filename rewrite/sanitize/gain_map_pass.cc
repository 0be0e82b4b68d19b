#include "rewrite/sanitize/gain_map_pass.h"

#include "rewrite/metadata/xmp_writer.h"

namespace sluice::rewrite {
namespace {

// The samples of a gain map are no colors, so they are never converted.
// Returning `options` into a member would crash g++ 12.
void SetOptionsForGainMap(const SanitizeOptions& picture, uint32_t page,
                          SanitizeOptions& options) {
  options.decode = picture.decode;
  options.format = SanitizeFormat::kJpeg;
  options.upright = Upright::kWhole;
  options.reencode = picture.reencode;
  options.quality = picture.quality;
  options.drop = picture.drop.With({Content::kDensity, Content::kOrientation});
  if (picture.to_srgb) options.drop.Add(Content::kProfile);
  options.decode.page = page;
  options.decode.input_color.reset();
}

}  // namespace

GainMapPass::GainMapPass(Budget& budget, const SanitizeOptions& options,
                         const Geometry& picture, const Spool& input,
                         GainMapMetadata& metadata, WorkMeter& meter,
                         Spool& out)
    : budget_(&budget),
      picture_(&picture),
      input_(&input),
      metadata_(&metadata),
      meter_(&meter),
      out_(&out) {
  SetOptionsForGainMap(options, metadata.page().value_or(0), options_);
}

Status GainMapPass::Step() {
  if (phase_ == Phase::kStarting) return Start();
  if (phase_ == Phase::kWriting) return WritePart();
  const Status status = builder_->Review(Decode());
  if (status.code() != Code::kStopped) return status;
  phase_ = Phase::kStarting;
  return Ok();
}

Status GainMapPass::Start() {
  decoder_.reset();
  builder_.reset();
  SLUICE_ASSIGN_OR_RETURN(
      builder_, MakeOwned<PictureBuilder>(*budget_, *budget_, options_,
                                          hindsight_, *meter_, picture_));
  Sink& sink = *this;
  SLUICE_ASSIGN_OR_RETURN(
      decoder_, MakeOwned<BudgetedDecoder>(*budget_, *budget_, options_.decode,
                                           sink, meter_->decoder_share()));
  offset_ = 0;
  phase_ = Phase::kReading;
  return Ok();
}

Status GainMapPass::Decode() {
  meter_->Spend(meter_->decoder_share());
  if (decoder_->paused()) return decoder_->Resume();
  if (offset_ < input_->size()) {
    const Status status = decoder_->Push(input_->From(offset_));
    offset_ += decoder_->taken();
    return status;
  }
  if (phase_ == Phase::kReading) {
    phase_ = Phase::kEnding;
    return decoder_->Finish();
  }
  decoder_.reset();
  SLUICE_RETURN_IF_ERROR(builder_->Seal());
  if (builder_->output()->clamped())
    return Unsupported(Code::kOutputUnavailable, budget_->position());
  phase_ = Phase::kWriting;
  return Ok();
}

Status GainMapPass::WritePart() {
  SLUICE_ASSIGN_OR_RETURN(const uint64_t steps,
                          builder_->output()->WritePart(*out_));
  meter_->Spend(steps);
  if (!builder_->output()->writing()) phase_ = Phase::kDone;
  return out_->status();
}

Status GainMapPass::Begin(const ImageInfo& info, Request& request) {
  if (!metadata_->usable() ||
      (info.component_count != 1 && info.component_count != 3))
    return Invalid(Code::kGainMapParameters, budget_->position());
  SLUICE_RETURN_IF_ERROR(builder_->Prepare(info, request));
  if (builder_->plan().surveys()) return Ok();
  if (builder_->profile().offset() && !builder_->profile().kept())
    metadata_->UseBaseColorSpace();
  MemoryWriter packet(*budget_);
  XmpWriter xmp(packet);
  metadata_->WriteOwnXmp(xmp);
  xmp.Finish();
  SLUICE_RETURN_IF_ERROR(packet.status());
  MemoryWriter iso(*budget_);
  metadata_->WriteOwnIso(iso);
  SLUICE_RETURN_IF_ERROR(iso.status());
  return builder_->Open({.xmp = packet.bytes(), .gain_map = iso.bytes()},
                        /*may_begin_early=*/false, *out_, request);
}

Flow GainMapPass::OnHeader(const ImageInfo& info, Request& request) {
  return decoder_->CancelOnError(Begin(info, request));
}

Flow GainMapPass::OnHeight(uint32_t height) {
  if (height == builder_->input().height) return Flow::kContinue;
  return decoder_->CancelOnError(builder_->SetHeight(height));
}

Flow GainMapPass::OnRows(const Rows& rows) {
  return decoder_->CancelOnError(builder_->Add(rows));
}

Flow GainMapPass::OnCoefficients(const CoefficientRow& row) {
  return decoder_->CancelOnError(builder_->Add(row));
}

Flow GainMapPass::OnMetadata(const Metadata& metadata) {
  if (metadata.kind == MetadataKind::kXmp)
    metadata_->ReadOwnXmp(AsText(metadata.data));
  return decoder_->CancelOnError(builder_->Read(metadata));
}

// Concealed rows of a gain map would be bright or dark stripes.
Flow GainMapPass::OnWarning(const Warning& warning) {
  if (warning.severity() != Severity::kDamage) return Flow::kContinue;
  return decoder_->CancelOnError(Invalid(warning.code(), warning.offset()));
}

}  // namespace sluice::rewrite
