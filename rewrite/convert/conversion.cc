#include "rewrite/convert/conversion.h"

#include "decoder/base/byte_reader.h"
#include "rewrite/container/siting.h"
#include "rewrite/io/file_output.h"
#include "rewrite/jpeg/frame_writer.h"

namespace sluice::rewrite {
namespace {

ContainerWriter WriterFor(Container target) {
  if (target == Container::kSpiff) return SpiffFileWriter();
  return target == Container::kTiff ? TiffFileWriter() : JfifFileWriter();
}

// Whether the picture would have coefficients, if it were sited as in JFIF.
bool IsDct(const ImageInfo& info) {
  return info.coding <= Coding::kProgressive && !info.hierarchical &&
         (info.container != Container::kTiff || info.precision == 8);
}

}  // namespace

Conversion::Conversion(Job& job, const ConvertOptions& options)
    : job_(&job),
      options_(options),
      writer_(WriterFor(options.target)),
      input_(job.budget()),
      picture_(job.budget()),
      copy_(job.budget()),
      metadata_(job.budget(), options.target, input_, notes_),
      siting_(job.budget()),
      thumbnails_(job.budget(), options_, writer_, input_, notes_),
      tiff_losses_(options.decode.page),
      shared_losses_(job),
      decoder_(job.budget(), options.decode, *this) {}

// Input goes in page by page, so that memory is taken at the same places for
// any chunking.
Status Conversion::Push(Bytes chunk) {
  for (ByteReader rest(chunk, 0); !rest.empty();) {
    const Bytes piece = rest.TakeUpTo(input_.room());
    input_.Write(piece);
    SLUICE_RETURN_IF_ERROR(input_.status());
    SLUICE_RETURN_IF_ERROR(Reword(decoder_.Push(piece)));
  }
  return Ok();
}

Status Conversion::Finish() {
  SLUICE_RETURN_IF_ERROR(Reword(decoder_.Finish()));
  SLUICE_RETURN_IF_ERROR(EncodePicture());
  store_.reset();
  SLUICE_RETURN_IF_ERROR(thumbnails_.Finish(picture_.info));
  if (!options_.decode.thumbnail) {
    SLUICE_RETURN_IF_ERROR(shared_losses_.CheckDensity(picture_.info.density));
  }
  tiff_losses_.Finish(picture_.info, notes_);
  Contents contents = metadata_.Finish();
  contents.picture = &picture_;
  contents.thumbnails = thumbnails_.pictures();
  writer_.review(contents, notes_);
  for (const auto& [code, offset, detail] : notes_.notes()) {
    SLUICE_RETURN_IF_ERROR(
        job_->Warn({Severity::kNote, Invalid(code, offset, detail)}));
  }
  return Write(contents);
}

Status Conversion::Write(const Contents& contents) {
  Budget& budget = job_->budget();
  const bool tiff = options_.target == Container::kTiff;
  SLUICE_ASSIGN_OR_RETURN(
      const Owned<FileOutput> file,
      MakeOwned<FileOutput>(budget, budget, &job_->sink(),
                            tiff ? "image/tiff" : "image/jpeg", false));
  SLUICE_RETURN_IF_ERROR(writer_.write(budget, contents, *file));
  return file->Close();
}

Flow Conversion::OnHeader(const ImageInfo& info, Request& request) {
  return decoder_.CancelOnError(Begin(info, request));
}

Flow Conversion::OnHeight(uint32_t height) {
  picture_.info.height = height;
  if (!store_ || store_->SetHeight(height)) return Flow::kContinue;
  return decoder_.CancelOnError(
      CannotConvert({"the picture is too tall for one JPEG frame"}));
}

Flow Conversion::OnCoefficients(const CoefficientRow& row) {
  return decoder_.CancelOnError(store_ ? AddToConverted(row, *store_) : Ok());
}

Flow Conversion::OnSegment(const Segment& segment) {
  return decoder_.CancelOnError(ReadSegment(segment));
}

Status Conversion::ReadSegment(const Segment& segment) {
  job_->budget().MarkPosition(segment.offset);
  if (segment.kind == SegmentKind::kHeader) {
    // A SPIFF header starts with a marker, and a TIFF header with letters.
    source_ = input_.page(0)[0] == 0xFF ? Container::kSpiff : Container::kTiff;
  }
  thumbnails_.Read(segment, source_);
  tiff_losses_.Read(segment);
  SLUICE_RETURN_IF_ERROR(siting_.Read(segment, source_));
  SLUICE_RETURN_IF_ERROR(metadata_.Read(segment, source_));
  return store_ ? Ok() : copy_.Read(segment);
}

Flow Conversion::OnScanEnd(const ScanInfo& /*scan*/) {
  copy_.EndScan();
  return Flow::kContinue;
}

Flow Conversion::OnMetadata(const Metadata& metadata) {
  return decoder_.CancelOnError(metadata_.Read(metadata));
}

Flow Conversion::OnField(const Field& field) {
  // The registration of a SPIFF picture does not hold for its thumbnails.
  if (!options_.decode.thumbnail) siting_.Read(field);
  tiff_losses_.Read(field);
  const Status status = shared_losses_.Read(field);
  return decoder_.CancelOnError(status.ok() ? metadata_.Read(field) : status);
}

Flow Conversion::OnThumbnail(const ThumbnailInfo& thumbnail) {
  metadata_.Read(thumbnail);
  return decoder_.CancelOnError(thumbnails_.Read(thumbnail));
}

Flow Conversion::OnPage(const PageInfo& page) {
  tiff_losses_.Read(page);
  return Flow::kContinue;
}

Flow Conversion::OnWarning(const Warning& warning) {
  copy_.Read(warning);
  metadata_.Read(warning);
  tiff_losses_.Read(warning);
  return decoder_.CancelOnError(job_->Warn(warning));
}

Status Conversion::Begin(const ImageInfo& info, Request& request) {
  if (info.alpha != Alpha::kNone) {
    return CannotConvert({"a picture with alpha cannot be converted"});
  }
  picture_.info = info;
  if (!siting_.Describe(picture_)) {
    return CannotConvert({"the siting of the components cannot be stated"});
  }
  coefficients_withheld_ =
      !info.has_coefficients && IsDct(info) && !IsCentered(picture_);
  if (coefficients_withheld_) picture_.info.has_coefficients = true;
  const std::optional<Frame> frame = Frame::For(picture_.info);
  if (frame) picture_.info = frame->Describe(picture_.info);

  std::optional<Detail> obstacle;
  if (!frame) obstacle = FindObstacleToCopying(picture_.info);
  if (!obstacle) obstacle = writer_.find_obstacle(picture_);
  if (!obstacle) {
    obstacle =
        metadata_.BeginPicture(info, options_.decode.thumbnail.has_value());
  }
  if (obstacle) return CannotConvert(*obstacle);
  if (frame) store_.emplace(job_->budget(), *frame);
  request.want = frame && !coefficients_withheld_ ? Want::kCoefficients
                                                  : Want::kValidation;
  return Ok();
}

std::optional<Detail> Conversion::FindObstacleToCopying(
    const ImageInfo& info) const {
  if (info.coding > Coding::kLossless) {
    return Detail{"the picture is not coded as JPEG"};
  }
  if (info.width > kMaxFrameSide || info.height > kMaxFrameSide) {
    return Detail{"a picture of {} x {} is too large for one JPEG frame",
                  info.width, info.height};
  }
  if (IsDct(info) && info.component_count > kMaxFrameComponents) {
    return Detail{"a DCT picture is converted with up to {} components, not {}",
                  kMaxFrameComponents, info.component_count};
  }
  if (IsDct(info)) {
    return Detail{"the strips or tiles are not made of whole MCUs"};
  }
  if (options_.decode.thumbnail) {
    return Detail{"a thumbnail is converted only if it has DCT coefficients"};
  }
  if (!options_.decode.jpeg_tables.empty()) {
    return Detail{
        "this kind of stream is copied, and must have its own tables"};
  }
  return std::nullopt;
}

Status Conversion::EncodePicture() {
  if (!store_) return copy_.Write(input_, options_.target, picture_);
  if (coefficients_withheld_) {
    SLUICE_RETURN_IF_ERROR(
        Reword(siting_.ReadCoefficients(input_, options_.decode, *store_)));
  }
  if (store_->clamped()) {
    if (!job_->damaged()) {
      return CannotConvert(
          {"the coefficients are too large for Huffman coding"});
    }
    SLUICE_RETURN_IF_ERROR(job_->Damage(Code::kCoefficientsClamped));
  }
  const bool progressive = picture_.info.coding == Coding::kProgressive &&
                           options_.target != Container::kTiff;
  WriteFrame(*store_,
             progressive ? FrameCoding::kProgressive : FrameCoding::kSequential,
             picture_.data);
  return picture_.data.status();
}

Status Conversion::CannotConvert(Detail reason) const {
  return Unsupported(Code::kCannotConvert, job_->budget().position(), reason);
}

Status Conversion::Reword(const Status& status) const {
  return status.code() == Code::kOutputUnavailable
             ? CannotConvert(
                   {"the strips or tiles differ in their sampling or process"})
             : status;
}

}  // namespace sluice::rewrite
