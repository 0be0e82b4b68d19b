#include "rewrite/sanitize/sanitize_pass.h"

#include <utility>

#include "decoder/base/pacer.h"
#include "rewrite/metadata/density.h"
#include "rewrite/metadata/icc_rebuilder.h"
#include "rewrite/png/png_pixels.h"

namespace sluice::rewrite {
namespace {

// Filtering and compressing a byte of pixels takes about this long.
constexpr uint64_t kStepsPerPngByte = 16;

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

ImageInfo Stripped(ImageInfo info) {
  info.orientation = Orientation::kUpright;
  info.density = {};
  info.transfer = Transfer::kUnspecified;
  return info;
}

}  // namespace

SanitizePass::SanitizePass(Job& job, const SanitizeOptions& options,
                           HeldInput& input, WorkMeter& meter,
                           uint64_t old_warnings)
    : job_(&job),
      options_(options),
      input_(&input),
      meter_(&meter),
      old_warnings_(old_warnings),
      losses_(job),
      removals_(job.budget()),
      decoder_(job.budget(), options.decode, *this, meter.decoder_share()) {}

Status SanitizePass::Push(Bytes chunk) {
  SLUICE_RETURN_IF_ERROR(decoder_.Push(chunk));
  return AfterDecoding(decoder_.taken());
}

Status SanitizePass::Finish(uint64_t input_size) {
  phase_ = Phase::kEnding;
  input_size_ = input_size;
  SLUICE_RETURN_IF_ERROR(decoder_.Finish());
  return AfterDecoding(0);
}

Status SanitizePass::Resume() {
  if (phase_ == Phase::kWriting) return WritePart();
  SLUICE_RETURN_IF_ERROR(decoder_.Resume());
  return AfterDecoding(0);
}

Status SanitizePass::AfterDecoding(size_t bytes_taken) {
  const uint64_t work_before = std::exchange(metered_work_, decoder_.work());
  if (decoder_.paused()) {
    meter_->Spend(meter_->decoder_share());
    return Ok();
  }
  meter_->Spend(metered_work_ - work_before +
                Pacer::kStepsPerInputByte * bytes_taken);
  return phase_ == Phase::kEnding ? BeginWriting() : Ok();
}

Status SanitizePass::BeginWriting() {
  // This makes room for the writer.
  decoder_.Release();
  SLUICE_RETURN_IF_ERROR(CheckCoefficients());
  input_->Drop();
  if (picture_->uses_standard_tables() && !options_.stream) {
    SLUICE_RETURN_IF_ERROR(
        job_->Note(Code::kStreamedForMemory, job_->budget().position()));
  }
  SLUICE_RETURN_IF_ERROR(removals_.Finish(input_size_));
  SLUICE_RETURN_IF_ERROR(picture_->Seal());
  phase_ = Phase::kWriting;
  if (!options_.decode.strict || picture_->begun()) return Ok();
  Budget& budget = job_->budget();
  SLUICE_ASSIGN_OR_RETURN(
      rehearsal_, MakeOwned<FileOutput>(budget, budget, nullptr, "", false));
  return Ok();
}

Status SanitizePass::WritePart() {
  FileOutput& out = rehearsal_ != nullptr ? *rehearsal_ : *file_;
  SLUICE_ASSIGN_OR_RETURN(const uint64_t steps, picture_->WritePart(out));
  meter_->Spend(steps);
  if (picture_->writing()) return out.status();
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
  if (picture_ == nullptr) return;
  report.lossless = !job_->damaged() && (writes_jpeg_ || PngHoldsAll(info_));
  report.streamed = picture_->uses_standard_tables();
  report.output_size = file_->delivered();
  if (report.output_size > 0) report.media_type = file_->media_type();
  report.active_content = file_->scanner().found();
  report.active_content_count = file_->scanner().count();
}

Flow SanitizePass::OnHeader(const ImageInfo& info, Request& request) {
  info_ = info;
  return decoder_.CancelOnError(Begin(request));
}

Flow SanitizePass::OnHeight(uint32_t height) {
  if (height == info_.height) return Flow::kContinue;
  info_.height = height;
  return decoder_.CancelOnError(picture_->begun()
                                    ? job_->Damage(Code::kOutputPadded)
                                    : picture_->SetHeight(height));
}

Flow SanitizePass::OnRows(const Rows& rows) {
  meter_->Spend(kStepsPerPngByte * rows.count * rows.row_bytes);
  return decoder_.CancelOnError(picture_->Add(rows, *file_));
}

Flow SanitizePass::OnCoefficients(const CoefficientRow& row) {
  const Status status = picture_->Add(row, *file_);
  if (picture_->begun()) input_->Drop();
  return decoder_.CancelOnError(status);
}

Flow SanitizePass::OnSegment(const Segment& segment) {
  job_->budget().MarkPosition(segment.offset);
  return decoder_.CancelOnError(removals_.Read(segment));
}

Flow SanitizePass::OnMetadata(const Metadata& metadata) {
  if (metadata.kind != MetadataKind::kIccProfile || profile_offset_ ||
      picture_ != nullptr) {
    return Flow::kContinue;
  }
  profile_offset_ = metadata.offset;
  if (options_.strip_all) return Flow::kContinue;
  const Status status =
      profile_.AllocateUninitialized(job_->budget(), metadata.data.size());
  if (status.ok()) CopyTo(metadata.data, profile_.span());
  return decoder_.CancelOnError(status);
}

Flow SanitizePass::OnField(const Field& field) {
  return decoder_.CancelOnError(losses_.Read(field));
}

Flow SanitizePass::OnWarning(const Warning& warning) {
  if (++warning_count_ <= old_warnings_ &&
      (warning.severity() != Severity::kDamage || job_->damaged())) {
    return Flow::kContinue;
  }
  return decoder_.CancelOnError(job_->Warn(warning));
}

Status SanitizePass::Begin(Request& request) {
  Budget& budget = job_->budget();
  const char* obstacle = ObstacleToBrowserJpeg(info_);
  writes_jpeg_ = options_.format != SanitizeFormat::kPng && obstacle == nullptr;
  if (!writes_jpeg_ && options_.format == SanitizeFormat::kJpeg) {
    return Unsupported(Code::kNeedsPng, budget.position(), {obstacle});
  }
  if (!writes_jpeg_) input_->Drop();

  ImageInfo written = options_.strip_all ? Stripped(info_) : info_;
  MemoryWriter rebuilt(budget);
  SLUICE_ASSIGN_OR_RETURN(const Bytes profile, ChooseProfile(written, rebuilt));
  SLUICE_RETURN_IF_ERROR(NoteLosses(written, !profile.empty()));
  request.want = writes_jpeg_ ? Want::kCoefficients : Want::kPixels;
  if (!writes_jpeg_) request.format = NarrowestFormat(written);

  SLUICE_ASSIGN_OR_RETURN(
      file_, MakeOwned<FileOutput>(budget, budget, &job_->sink(),
                                   writes_jpeg_ ? "image/jpeg" : "image/png",
                                   options_.decode.strict));
  const auto make = writes_jpeg_ ? MakeJpegOutput : MakePngOutput;
  SLUICE_ASSIGN_OR_RETURN(picture_,
                          make(budget, written, profile, options_.stream));
  removals_.MarkKept(
      {.orientation = written.orientation != Orientation::kUpright,
       .density = RoundDensity(written.density) != WholeDensity(),
       .profile = !profile.empty(),
       .segments = writes_jpeg_ ? picture_->metadata() : Bytes()});
  return Ok();
}

// Returns the profile for the output, which lies in `rebuilt`, or nothing.
Result<Bytes> SanitizePass::ChooseProfile(ImageInfo& written,
                                          MemoryWriter& rebuilt) {
  const Buffer<uint8_t> original = std::move(profile_);
  Budget& budget = job_->budget();
  const Result<IccVerdict> verdict =
      writes_jpeg_
          ? RebuildIccProfile(budget, original.span(), rebuilt)
          : FitProfileToPixels(budget, original.span(), written, rebuilt);
  SLUICE_RETURN_IF_ERROR(verdict.status());
  const bool suits = writes_jpeg_ || ProfileSuitsPng(written, rebuilt.bytes());
  return suits ? rebuilt.bytes() : Bytes();
}

Status SanitizePass::NoteLosses(const ImageInfo& written, bool keeps_profile) {
  if (profile_offset_ && !keeps_profile) {
    SLUICE_RETURN_IF_ERROR(
        NoteOnce(Code::kProfileDropped, *profile_offset_,
                 {options_.strip_all
                      ? "the colour profile is left out, so colours may change"
                      : nullptr}));
  }
  if (written.orientation != info_.orientation) {
    SLUICE_RETURN_IF_ERROR(
        NoteOnce(Code::kOrientationDropped, job_->budget().position(),
                 {"the orientation ({}) is left out, so the picture is shown "
                  "as stored, without its rotation or mirroring",
                  static_cast<uint64_t>(info_.orientation)}));
  }
  return options_.strip_all ? Ok() : losses_.CheckDensity(written.density);
}

// A first pass may have said so.
Status SanitizePass::NoteOnce(Code code, uint64_t offset, Detail detail) {
  return job_->Noted(code) ? Ok() : job_->Note(code, offset, detail);
}

const char* SanitizePass::obstacle() const {
  return picture_ != nullptr && picture_->clamped()
             ? "the coefficients are too large for a JPEG file that browsers "
               "show"
             : "the strips or tiles cannot be joined into one JPEG file "
               "without loss";
}

// Damage makes wild coefficients that are not worth a PNG file.
Status SanitizePass::CheckCoefficients() {
  if (!picture_->clamped()) return Ok();
  const bool can_refuse =
      options_.format == SanitizeFormat::kJpeg && !picture_->begun();
  if (!job_->damaged() && (input_->held() || can_refuse)) {
    return Unsupported(Code::kOutputUnavailable, job_->budget().position());
  }
  return job_->Damage(Code::kCoefficientsClamped);
}

}  // namespace sluice::rewrite
