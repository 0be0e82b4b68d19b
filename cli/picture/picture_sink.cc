#include "cli/picture/picture_sink.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "decoder/output/orientation.h"
#include "rewrite/png/png_pixels.h"

namespace sluice::cli {
namespace {

// Orientation, conversion and PNG's filter hold this many rows at once.
constexpr uint64_t kWorkingRows = 8;

// lcms2 takes this much for the costliest profile, in the decoder's steps.
constexpr uint64_t kWorkForTransform = 20'000'000;
constexpr uint64_t kWorkPerProfileByte = 8;
constexpr uint64_t kWorkPerConvertedPixel = 32;

bool HasInks(ColorSpace space) {
  return space == ColorSpace::kCmyk || space == ColorSpace::kCmykInverted ||
         space == ColorSpace::kYcck || space == ColorSpace::kYcckInverted;
}

}  // namespace

Flow PictureSink::OnHeader(const ImageInfo& info, Request& request) {
  info_ = info;
  if (options_.orient) orientation_ = info.orientation;
  request_.scale = options_.scale;
  request_.fancy_upsampling = options_.fancy_upsampling;
  request_.block_smoothing = options_.block_smoothing;
  if (profile_offset_) ChooseProfile();
  if (profile_offset_ && options_.to_srgb && !findings_.failure())
    SetUpConversion();
  request_.format = ChooseFormat(converter_ != nullptr);
  request_.keep_range = options_.format == FileFormat::kPnm && !converter_ &&
                        Written().precision == info.precision;
  if (findings_.failure() || meter_.exceeded() || !SetUpCrop())
    return Flow::kCancel;
  request = request_;
  return ReserveMemory() ? Flow::kContinue : Flow::kCancel;
}

bool PictureSink::SetUpCrop() {
  if (!options_.crop) return true;
  request_.region = stored_crop();
  crops_late_ = info_.height == 0 && ReversesRows(orientation_);
  if (!request_.region) FailCrop();
  return request_.region.has_value();
}

void PictureSink::FailCrop() {
  const Size whole = UprightSize(uncropped_size(), orientation_);
  const auto text = [](uint32_t size) {
    return size == 0 ? "?" : std::to_string(size);
  };
  findings_.Fail(
      {.code = "bad-crop",
       .message = absl::StrCat("--crop lies outside the picture, which is ",
                               text(whole.width), " x ", text(whole.height))});
}

Size PictureSink::uncropped_size() const {
  return OutputSize(info_, {.scale = options_.scale});
}

Size PictureSink::size() const {
  Size size = OutputSize(info_, request_);
  if (crops_late_ && size.height != 0)
    size.height = stored_crop().value_or(Region()).height;
  return size;
}

std::optional<Region> PictureSink::stored_crop() const {
  return StoredRegion(options_.crop.value_or(Region()), uncropped_size(),
                      orientation_);
}

ImageInfo PictureSink::Written() const {
  ImageInfo info = info_;
  const Size upright = UprightSize(size(), orientation_);
  info.width = upright.width;
  info.height = upright.height;
  info.orientation = Orientation::kUpright;
  // Averaging and color conversion make values between the stored ones.
  if (converter_ || (options_.scale != Scale::kFull && info.precision < 8))
    info.precision = info.precision > 8 ? 16 : 8;
  if (options_.format == FileFormat::kPnm) {
    info.alpha = Alpha::kNone;
    if (IsBilevel(info)) info.color_space = ColorSpace::kGray;
  }
  if (SwapsAxes(orientation_)) std::swap(info.density.x, info.density.y);
  // The picture keeps its size on paper.
  if (info.density.unit != DensityUnit::kAspectRatio) {
    const double factor = Eighths(options_.scale) / 8.0;
    info.density.x *= factor;
    info.density.y *= factor;
  }
  return info;
}

PixelFormat PictureSink::ChooseFormat(bool converting) const {
  if (!converting || !HasInks(info_.color_space))
    return rewrite::NarrowestFormat(Written());
  return info_.precision > 8 ? PixelFormat::kCmyk16 : PixelFormat::kCmyk8;
}

// The sanitizer's rebuilder decides what is usable, so that every command
// agrees. lcms2 sees only its result, whose cost is bounded.
void PictureSink::ChooseProfile() {
  Budget budget({.max_memory = std::numeric_limits<uint64_t>::max()}, &meter_);
  rewrite::MemoryWriter rebuilt(budget);
  const Result<rewrite::IccVerdict> verdict =
      FitProfileToPixels(budget, AsBytes(profile_), info_, rebuilt);
  if (!verdict.ok()) {
    if (!meter_.exceeded()) findings_.Fail(verdict.status());
    return;
  }
  if (options_.to_srgb || *verdict != rewrite::IccVerdict::kSound) {
    if (!meter_.Reserve(1, rebuilt.size())) return;
    profile_ = AsText(rebuilt.bytes());
  }
  if (*verdict == rewrite::IccVerdict::kUnusable && !options_.to_srgb) {
    findings_.Add({Severity::kNote, Invalid(Code::kProfileDropped,
                                            profile_offset_.value_or(0))});
  }
}

bool PictureSink::ChargeWork(uint64_t steps) {
  work_ += steps;
  const Summary decoded = decoder_->summary();
  if (!options_.max_work || work_ + decoded.work <= *options_.max_work)
    return true;
  findings_.Fail(Status(
      StatusKind::kLimit, Code::kWorkLimit, profile_offset_.value_or(0),
      {"decoding and converting to sRGB are over the work limit of {} steps",
       *options_.max_work}));
  return false;
}

void PictureSink::SetUpConversion() {
  const PixelFormat format = ChooseFormat(/*converting=*/true);
  // Black and white are the same in every profile.
  if (format == PixelFormat::kBilevel && !profile_.empty()) return;
  // The decoder has no format for inks with alpha.
  if (!profile_.empty() &&
      !(IsCmyk(format) && Written().alpha != Alpha::kNone)) {
    if (!ChargeWork(kWorkForTransform + kWorkPerProfileByte * profile_.size()))
      return;
    converter_ = SrgbConverter::Make(profile_, LayoutOf(info_, format), meter_);
  }
  if (converter_ || meter_.exceeded()) return;
  const std::string problem =
      "the ICC profile cannot be applied, so colours are not converted to sRGB";
  if (options_.strict) {
    findings_.Fail({.verdict = report::Verdict::kUnsupported,
                    .code = "unusable-profile",
                    .message = problem});
  } else {
    remarks_.push_back(problem);
  }
}

bool PictureSink::ReserveMemory() {
  const PixelLayout layout = LayoutOf(info_, request_.format);
  const Size stored = size();
  waits_ = stored.height == 0 || orientation_ > Orientation::kMirror;
  if (waits_ || orientation_ == Orientation::kMirror)
    held_.emplace(buffers_, orientation_, layout, stored.width);
  return meter_.Reserve(kWorkingRows, layout.RowBytes(Written().width)) &&
         (!waits_ || ReserveHeldRows(stored.height));
}

// Claims room for `count` rows in all.
bool PictureSink::ReserveHeldRows(uint64_t count) {
  if (count <= reserved_rows_) return true;
  return meter_.Reserve(count - std::exchange(reserved_rows_, count),
                        OutputRowBytes(info_, request_));
}

Flow PictureSink::OnHeight(uint32_t height) {
  const uint32_t expected = uncropped_size().height;
  info_.height = height;
  if (!options_.crop) return Flow::kContinue;
  if (!stored_crop()) {
    FailCrop();
  } else if (ReversesRows(orientation_) && !crops_late_ &&
             uncropped_size().height != expected) {
    findings_.Fail({.verdict = report::Verdict::kUnsupported,
                    .code = "bad-crop",
                    .message = "the height was corrected after the rows for "
                               "--crop had passed; crop with --no-orient"});
  }
  return findings_.failure() ? Flow::kCancel : Flow::kContinue;
}

Flow PictureSink::OnRows(const Rows& rows) {
  if (converter_ &&
      !ChargeWork(kWorkPerConvertedPixel * rows.width * rows.count))
    return Flow::kCancel;
  if (waits_ && !ReserveHeldRows(uint64_t{rows.first} + rows.count))
    return Flow::kCancel;
  findings_.Fail(WriteRows(rows));
  return stream_.error() || findings_.failure() ? Flow::kCancel
                                                : Flow::kContinue;
}

Status PictureSink::WriteRows(const Rows& rows) {
  if (!held_) {
    if (rows.stride == rows.row_bytes)
      return Emit(rows.data.first(rows.count * rows.row_bytes));
    for (uint32_t i = 0; i < rows.count; ++i)
      SLUICE_RETURN_IF_ERROR(Emit(rows.row(i)));
    return Ok();
  }
  if (waits_) return held_->Keep(rows);
  // A mirror leaves rows in their order, so each batch is a picture of its own.
  Rows batch = rows;
  batch.first = 0;
  SLUICE_RETURN_IF_ERROR(held_->Keep(batch));
  return WriteUpright(0, batch.count);
}

Flow PictureSink::OnMetadata(const Metadata& metadata) {
  if (metadata.kind != MetadataKind::kIccProfile || profile_offset_ ||
      (options_.format != FileFormat::kPng && !options_.to_srgb)) {
    return Flow::kContinue;
  }
  if (!meter_.Reserve(1, metadata.data.size())) return Flow::kCancel;
  profile_ = AsText(metadata.data);
  profile_offset_ = metadata.offset;
  return Flow::kContinue;
}

Flow PictureSink::OnWarning(const Warning& warning) {
  findings_.Add(warning);
  return Flow::kContinue;
}

void PictureSink::Finish() {
  const uint32_t top = crops_late_ ? stored_crop().value_or(Region()).y : 0;
  if (waits_) findings_.Fail(WriteUpright(top, size().height));
  if (!findings_.failure()) findings_.Fail(EndFile());
  stream_.Flush();
}

Bytes PictureSink::ProfileToEmbed() {
  const Bytes profile = AsBytes(profile_);
  if (converter_ || options_.format != FileFormat::kPng) return {};
  if (rewrite::ProfileSuitsPng(info_, profile)) return profile;
  if (rewrite::IccChannels(profile) == 4 && !options_.to_srgb) {
    remarks_.emplace_back(
        "PNG cannot hold a CMYK profile; --to-srgb applies it");
  }
  return {};
}

// Writes the `height` held rows from `top` on.
Status PictureSink::WriteUpright(uint32_t top, uint32_t height) {
  const uint32_t end = UprightSize({size().width, height}, orientation_).height;
  for (uint32_t y = 0; held_ && y < end && !stream_.error();) {
    SLUICE_ASSIGN_OR_RETURN(const Rows rows,
                            held_->UprightRows(top, height, y));
    SLUICE_RETURN_IF_ERROR(Emit(rows.data));
    y += rows.count;
  }
  return Ok();
}

// The file begins with its first rows, so that its header has the latest
// height.
Status PictureSink::Emit(Bytes rows) {
  if (!writer_) {
    const ImageInfo written = Written();
    declared_height_ = written.height;
    writer_ = MakePictureWriter(options_.format, buffers_, stream_);
    SLUICE_RETURN_IF_ERROR(writer_->Begin(
        written, {.profile = ProfileToEmbed(), .srgb = converter_ != nullptr}));
  }
  return writer_->Write(converter_ ? converter_->Convert(rows) : rows);
}

// A DNL marker may have lowered the height since the header was written.
Status PictureSink::EndFile() {
  if (!writer_) SLUICE_RETURN_IF_ERROR(Emit({}));
  const ImageInfo written = Written();
  if (written.height == declared_height_ || stream_.revisable())
    return writer_->Finish(written.height);
  remarks_.push_back(absl::StrCat(
      "the picture has only ", written.height, " rows; it is padded to the ",
      declared_height_, " that were already announced"));
  const std::vector<uint8_t> blank(
      OutputRowBytes(written, {.format = rewrite::NarrowestFormat(written)}));
  for (uint32_t y = written.height; y < declared_height_ && !stream_.error();
       ++y)
    SLUICE_RETURN_IF_ERROR(writer_->Write(blank));
  return writer_->Finish(declared_height_);
}

}  // namespace sluice::cli
