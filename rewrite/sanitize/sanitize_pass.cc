#include "rewrite/sanitize/sanitize_pass.h"

#include <utility>

#include "decoder/base/pacer.h"
#include "rewrite/metadata/xmp_writer.h"
#include "rewrite/sanitize/change_notes.h"

namespace sluice::rewrite {

SanitizePass::SanitizePass(Job& job, const SanitizeOptions& options,
                           Hindsight& hindsight, HeldInput& input,
                           WorkMeter& meter, uint64_t old_warnings)
    : job_(&job),
      options_(&options),
      input_(&input),
      meter_(&meter),
      old_warnings_(old_warnings),
      losses_(job),
      removals_(job.budget()),
      values_(options.keep),
      picture_(job.budget(), options, hindsight, meter),
      decoder_(job.budget(), options.decode, *this, meter.decoder_share()) {}

Status SanitizePass::Push(Bytes chunk) {
  const Status status = decoder_.Push(chunk);
  if (status.ok()) content_.Scan(chunk.first(decoder_.taken()));
  return AfterDecoding(status, decoder_.taken());
}

Status SanitizePass::Finish(uint64_t input_size) {
  phase_ = Phase::kEnding;
  input_size_ = input_size;
  return AfterDecoding(decoder_.Finish(), 0);
}

Status SanitizePass::Resume() {
  if (phase_ == Phase::kWriting) return WritePart();
  if (phase_ == Phase::kGainMap) return StepGainMap();
  return AfterDecoding(decoder_.Resume(), 0);
}

Status SanitizePass::AfterDecoding(const Status& status, size_t bytes_taken) {
  if (!status.ok()) return picture_.Review(status);
  const uint64_t work_before = std::exchange(metered_work_, decoder_.work());
  if (decoder_.paused()) {
    meter_->Spend(meter_->decoder_share());
    return Ok();
  }
  meter_->Spend(metered_work_ - work_before +
                Pacer::kStepsPerInputByte * bytes_taken);
  return phase_ == Phase::kEnding ? EndPicture() : Ok();
}

Status SanitizePass::EndPicture() {
  // This makes room for the writer.
  decoder_.Release();
  content_.Finish();
  SLUICE_RETURN_IF_ERROR(picture_.Review(CheckCoefficients()));
  const bool has_gain_map = content_.found().Has(Content::kGainMap);
  return keeps_gain_map() && has_gain_map ? BeginGainMap() : BeginWriting();
}

// Damage makes wild coefficients that are not worth another pass.
Status SanitizePass::CheckCoefficients() {
  if (picture_.output() == nullptr)
    return Misuse(Code::kInternalError, job_->budget().position());
  if (!picture_.output()->clamped()) return Ok();
  const bool can_refuse = options_->format == SanitizeFormat::kJpeg &&
                          !MayRecompress(*options_) && !picture_.begun();
  if (!job_->damaged() && (input_->held() || can_refuse)) {
    return Unsupported(Code::kOutputUnavailable, job_->budget().position());
  }
  return job_->Damage(Code::kCoefficientsClamped);
}

Status SanitizePass::BeginGainMap() {
  if (picture_.plan().route == Route::kPng) {
    return DropGainMap(
        "the HDR gain map is left out, because a PNG file cannot hold it");
  }
  if (!gain_map_metadata_.page()) {
    return DropGainMap(
        "the HDR gain map is left out, because its image cannot be found");
  }
  if (!input_->held()) {
    return DropGainMap(
        "the HDR gain map is left out, because the input could not be held for "
        "it");
  }
  Budget& budget = job_->budget();
  SLUICE_ASSIGN_OR_RETURN(
      gain_map_file_, MakeOwned<GainMapFile>(budget, budget, picture_, values_,
                                             gain_map_metadata_));
  SLUICE_ASSIGN_OR_RETURN(
      gain_map_pass_,
      MakeOwned<GainMapPass>(
          budget, budget, *options_, picture_.plan().geometry, input_->Lend(),
          gain_map_metadata_, *meter_, gain_map_file_->gain_map()));
  phase_ = Phase::kGainMap;
  return Ok();
}

Status SanitizePass::StepGainMap() {
  const Status status = gain_map_pass_->Step();
  if (status.kind() == StatusKind::kInvalid ||
      status.kind() == StatusKind::kUnsupported) {
    return DropGainMap(
        "the HDR gain map is left out, because it is damaged or its numbers "
        "are unusable");
  }
  if (!status.ok() || !gain_map_pass_->done()) return status;
  gain_map_lossless_ = gain_map_pass_->lossless();
  gain_map_pass_.reset();
  kept_.Add(Content::kGainMap);
  removals_.MarkGainMapKept();
  return BeginWriting();
}

Status SanitizePass::DropGainMap(const char* why) {
  gain_map_pass_.reset();
  gain_map_file_.reset();
  SLUICE_RETURN_IF_ERROR(
      job_->Note(Code::kGainMapDropped, job_->budget().position(), {why}));
  return BeginWriting();
}

Status SanitizePass::BeginWriting() {
  input_->Drop();
  input_->Release();
  SLUICE_RETURN_IF_ERROR(picture_.Seal());
  if (picture_.output()->uses_standard_tables() && !options_->stream) {
    SLUICE_RETURN_IF_ERROR(
        job_->Note(Code::kStreamedForMemory, job_->budget().position()));
  }
  SLUICE_RETURN_IF_ERROR(NoteLateLosses(
      picture_, content_.found().Without(kept_), *options_, *job_));
  SLUICE_RETURN_IF_ERROR(removals_.Finish(input_size_));
  phase_ = Phase::kWriting;
  if (!refuses_active_content() || picture_.begun()) return Ok();
  Budget& budget = job_->budget();
  SLUICE_ASSIGN_OR_RETURN(
      rehearsal_, MakeOwned<FileOutput>(budget, budget, nullptr, "", false));
  return Ok();
}

Status SanitizePass::WritePart() {
  FileOutput& out = rehearsal_ != nullptr ? *rehearsal_ : *file_;
  PictureOutput& alone = *picture_.output();
  SLUICE_ASSIGN_OR_RETURN(
      const uint64_t steps,
      gain_map_file_ ? gain_map_file_->WritePart(out) : alone.WritePart(out));
  meter_->Spend(steps);
  if (gain_map_file_ ? gain_map_file_->writing() : alone.writing())
    return out.status();
  SLUICE_RETURN_IF_ERROR(out.Close());
  if (const Owned<FileOutput> rehearsal = std::move(rehearsal_))
    return file_->RefuseFindingsOf(*rehearsal);
  phase_ = Phase::kFinished;
  return Ok();
}

void SanitizePass::Report(SanitizeReport& report) const {
  report.input = info_;
  report.removed = removals_.items();
  report.removed_count = removals_.count();
  if (picture_.output() == nullptr) return;
  report.lossless =
      !job_->damaged() && picture_.lossless() && gain_map_lossless_;
  report.streamed = picture_.output()->uses_standard_tables();
  report.output_size = file_->delivered();
  if (report.output_size > 0) report.media_type = file_->media_type();
  report.active_content = file_->scanner().found();
  report.active_content_count = file_->scanner().count();
  report.output = {picture_.written().width, picture_.written().height};
  report.removed_content =
      content_.found().With(DroppableContentOf(picture_)).Without(kept_);
  report.kept_content = kept_;
}

Flow SanitizePass::OnHeader(const ImageInfo& info, Request& request) {
  info_ = info;
  return decoder_.CancelOnError(Begin(request));
}

Status SanitizePass::Begin(Request& request) {
  SLUICE_RETURN_IF_ERROR(picture_.Prepare(info_, request));
  info_ = picture_.input();
  const Plan& plan = picture_.plan();
  if (plan.surveys()) return Ok();
  const bool png = plan.route == Route::kPng;
  if (png && plan.takes_any_height) input_->Drop();
  SLUICE_RETURN_IF_ERROR(NoteChangedLook(picture_, *options_, *job_));
  if (!options_->drop.Has(Content::kDensity))
    SLUICE_RETURN_IF_ERROR(losses_.CheckDensity(info_.density));

  Budget& budget = job_->budget();
  values_.Close(plan.geometry);
  MemoryWriter packet(budget);
  XmpWriter xmp(packet);
  values_.WriteXmp(xmp);
  xmp.Finish();
  SLUICE_RETURN_IF_ERROR(packet.status());
  Annotations annotations = values_.annotations();
  annotations.xmp = packet.bytes();

  SLUICE_ASSIGN_OR_RETURN(
      file_, MakeOwned<FileOutput>(budget, budget, &job_->sink(),
                                   png ? "image/png" : "image/jpeg",
                                   refuses_active_content()));
  const bool waits = !png && keeps_gain_map() && content_.expects_gain_map();
  SLUICE_RETURN_IF_ERROR(picture_.Open(annotations, !waits, *file_, request));
  kept_ = values_.kept().With(DroppableContentKept(picture_));
  removals_.MarkKept(kept_, png ? Bytes() : picture_.output()->metadata());
  return Ok();
}

Flow SanitizePass::OnHeight(uint32_t height) {
  if (height == info_.height) return Flow::kContinue;
  info_.height = height;
  return decoder_.CancelOnError(picture_.begun()
                                    ? job_->Damage(Code::kOutputPadded)
                                    : picture_.SetHeight(height));
}

Flow SanitizePass::OnRows(const Rows& rows) {
  return AfterAdding(picture_.Add(rows));
}

Flow SanitizePass::OnCoefficients(const CoefficientRow& row) {
  return AfterAdding(picture_.Add(row));
}

// No other pass can follow bytes that have left.
Flow SanitizePass::AfterAdding(const Status& status) {
  if (picture_.begun()) input_->Drop();
  return decoder_.CancelOnError(status);
}

Flow SanitizePass::OnSegment(const Segment& segment) {
  job_->budget().MarkPosition(segment.offset);
  content_.Read(segment);
  return decoder_.CancelOnError(removals_.Read(segment));
}

Flow SanitizePass::OnMetadata(const Metadata& metadata) {
  content_.Read(metadata);
  if (metadata.kind == MetadataKind::kXmp)
    values_.ReadXmp(AsText(metadata.data));
  if (metadata.kind == MetadataKind::kExif && keeps_gain_map())
    gain_map_metadata_.ReadPictureExif(metadata.data);
  return decoder_.CancelOnError(picture_.Read(metadata));
}

Flow SanitizePass::OnField(const Field& field) {
  content_.Read(field);
  values_.Read(field);
  gain_map_metadata_.ReadField(field);
  if (keeps_gain_map() && field.group == "gain_map") return Flow::kContinue;
  return decoder_.CancelOnError(losses_.Read(field));
}

Flow SanitizePass::OnThumbnail(const ThumbnailInfo& /*thumbnail*/) {
  if (!options_->decode.thumbnail) content_.Add(Content::kThumbnail);
  return Flow::kContinue;
}

Flow SanitizePass::OnWarning(const Warning& warning) {
  if (++warning_count_ <= old_warnings_ &&
      (warning.severity() != Severity::kDamage || job_->damaged())) {
    return Flow::kContinue;
  }
  return decoder_.CancelOnError(job_->Warn(warning));
}

}  // namespace sluice::rewrite
