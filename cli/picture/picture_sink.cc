#include "cli/picture/picture_sink.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "cli/picture/pixel_choice.h"
#include "cli/picture/reorient.h"
#include "report/text.h"
#include "rewrite/metadata/icc_rebuilder.h"

namespace sluice::cli {
namespace {

// The rows that orientation, conversion and libpng's filters hold at once.
constexpr uint64_t kWorkingRows = 8;

// What lcms2 takes for the costliest profile, in the decoder's steps.
constexpr uint64_t kWorkForTransform = 20'000'000;
constexpr uint64_t kWorkPerProfileByte = 8;
constexpr uint64_t kWorkPerConvertedPixel = 32;

}  // namespace

Flow PictureSink::OnHeader(const ImageInfo& info, Request& request) {
  info_ = info;
  if (options_.orient) orientation_ = info.orientation;
  request.scale = options_.scale;
  if (profile_offset_) ChooseProfile();
  if (profile_offset_ && options_.to_srgb && !findings_.failure())
    SetUpConversion();
  ChooseFormat(request);
  if (findings_.failure() || meter_.exceeded() || !SetUpCrop(request))
    return Flow::kCancel;
  request_ = request;
  return ReserveMemory() ? Flow::kContinue : Flow::kCancel;
}

bool PictureSink::SetUpCrop(Request& request) {
  if (!options_.crop) return true;
  request.region = StoredRegion(*options_.crop, uncropped_size(), orientation_);
  if (info_.height == 0 && ReversesRows(orientation_))
    late_rows_ = CropRows(*options_.crop, orientation_);
  if (!request.region) FailCrop();
  return request.region.has_value();
}

void PictureSink::FailCrop() {
  const Size whole = Upright(uncropped_size(), orientation_);
  const auto text = [](uint32_t size) {
    return size == 0 ? "?" : std::to_string(size);
  };
  findings_.Fail(
      {.code = "bad-crop",
       .message = report::Join("--crop lies outside the picture, which is ",
                               text(whole.width), " x ", text(whole.height))});
}

Size PictureSink::uncropped_size() const {
  return OutputSize(info_, {.scale = options_.scale});
}

Size PictureSink::size() const {
  Size size = OutputSize(info_, request_);
  if (late_rows_) size.height = late_rows_->Within(size.height, true).count;
  return size;
}

// The sanitizer's rebuilder decides what is usable, so that every command
// agrees. lcms2 sees only its result, whose cost is bounded.
void PictureSink::ChooseProfile() {
  Budget budget({.max_memory = std::numeric_limits<uint64_t>::max()}, &meter_);
  rewrite::MemoryWriter rebuilt(budget);
  const bool gray = IsGray(info_.color_space);
  const Result<rewrite::IccVerdict> verdict = RebuildIccProfile(
      budget, AsBytes(profile_), rebuilt,
      gray ? rewrite::IccTarget::kGray : rewrite::IccTarget::kSameSpace);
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
  // This profile tints greys, so the output needs colour.
  if (gray && ProfileSpace(profile_) == "RGB ")
    info_.color_space = ColorSpace::kRgb;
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
  const bool cmyk = IsCmyk(info_.color_space);
  const PixelLayout layout =
      ChoosePixels(info_, options_.format, options_.scale).layout;
  // Black and white are the same in every profile.
  if (layout.bits == 1 && !profile_.empty()) return;
  // The decoder has no format for inks with alpha.
  if (!profile_.empty() && !(cmyk && layout.channels == 4)) {
    if (!ChargeWork(kWorkForTransform + kWorkPerProfileByte * profile_.size()))
      return;
    converter_ = SrgbConverter::Make(
        profile_, cmyk ? ChooseInks(info_).layout : layout, meter_);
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

void PictureSink::ChooseFormat(Request& request) {
  const PixelChoice choice =
      converter_ && IsCmyk(info_.color_space)
          ? ChooseInks(info_)
          : ChoosePixels(info_, options_.format, options_.scale);
  request.format = choice.format;
  layout_ = choice.layout;
  // Averaging and colour conversion make values between the stored ones.
  const bool refined =
      converter_ || (options_.scale != Scale::kFull && info_.precision < 8);
  precision_ = refined ? layout_.bits : info_.precision;
  request.keep_range = options_.format == FileFormat::kPnm && !refined;
}

bool PictureSink::ReserveMemory() {
  const Size stored = size();
  const Size upright = Upright(stored, orientation_);
  if (!meter_.Reserve(kWorkingRows, layout_.RowBytes(upright.width)))
    return false;
  if (stored.height != 0 && orientation_ <= Orientation::kMirror) return true;
  return store_.emplace(layout_.RowBytes(stored.width), meter_)
      .Reserve(stored.height);
}

Flow PictureSink::OnHeight(uint32_t height) {
  const uint32_t expected = uncropped_size().height;
  info_.height = height;
  if (!options_.crop) return Flow::kContinue;
  if (!StoredRegion(*options_.crop, uncropped_size(), orientation_)) {
    FailCrop();
  } else if (ReversesRows(orientation_) && !late_rows_ &&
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
  if (store_) {
    for (uint32_t i = 0; i < rows.count; ++i) {
      if (!store_->Append(rows.row(i))) return Flow::kCancel;
    }
    return Flow::kContinue;
  }
  if (!writer_) BeginFile();
  if (orientation_ == Orientation::kMirror) {
    Reorient({{rows.width, rows.count},
              layout_,
              [&](uint32_t y) { return rows.row(y); }},
             orientation_, [&](std::span<const uint8_t> band) { Emit(band); });
  } else if (rows.stride == rows.row_bytes) {
    Emit(rows.data.first(rows.count * rows.row_bytes));
  } else {
    for (uint32_t i = 0; i < rows.count; ++i) Emit(rows.row(i));
  }
  return stream_.error() || WriterFailed() ? Flow::kCancel : Flow::kContinue;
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
  if (!writer_) BeginFile();
  if (store_) {
    const RowStore& store = *store_;
    const uint32_t first =
        late_rows_ ? late_rows_->Within(uncropped_size().height, true).first
                   : 0;
    Reorient(
        {size(), layout_, [&](uint32_t y) { return store.row(first + y); }},
        orientation_, [&](std::span<const uint8_t> band) {
          if (!stream_.error()) Emit(band);
        });
  }
  EndFile();
  stream_.Flush();
  if (!stream_.error()) WriterFailed();
}

std::string_view PictureSink::ProfileToEmbed() {
  if (converter_ || profile_.empty() || options_.format != FileFormat::kPng)
    return "";
  const std::string_view space = ProfileSpace(profile_);
  if (space == (IsGray(info_.color_space) ? "GRAY" : "RGB ")) return profile_;
  if (space == "CMYK" && !options_.to_srgb) {
    remarks_.emplace_back(
        "PNG cannot hold a CMYK profile; --to-srgb applies it");
  }
  return "";
}

void PictureSink::BeginFile() {
  Picture picture = {.size = Upright(size(), orientation_),
                     .layout = converter_ ? converter_->output() : layout_,
                     .precision = precision_,
                     .gray = IsGray(info_.color_space),
                     .density = info_.density,
                     .transfer = info_.transfer,
                     .icc_profile = ProfileToEmbed(),
                     .srgb = converter_ != nullptr};
  if (SwapsAxes(orientation_)) std::swap(picture.density.x, picture.density.y);
  // The picture keeps its size on paper.
  if (picture.density.unit != DensityUnit::kAspectRatio) {
    picture.density.x /= static_cast<int>(options_.scale);
    picture.density.y /= static_cast<int>(options_.scale);
  }
  declared_height_ = picture.size.height;
  writer_ = options_.format == FileFormat::kPng
                ? MakePngWriter(picture, stream_)
                : MakePnmWriter(picture, stream_);
  if (writer_->refused_profile()) {
    remarks_.emplace_back(
        "the ICC profile is not valid in PNG and is left out");
  }
}

void PictureSink::Emit(std::span<const uint8_t> rows) {
  writer_->Write(converter_ ? converter_->Convert(rows) : rows);
}

void PictureSink::EndFile() {
  const uint32_t height = Upright(size(), orientation_).height;
  if (height < declared_height_ && stream_.revisable()) {
    writer_->FinishShorter(height);
    return;
  }
  if (height < declared_height_) {
    remarks_.push_back(report::Join(
        "the picture has only ", std::to_string(height),
        " rows; it is padded to the ", std::to_string(declared_height_),
        " that were already announced"));
  }
  writer_->Finish();
}

bool PictureSink::WriterFailed() {
  const std::string error = writer_->error();
  if (error.empty()) return false;
  findings_.Fail({.code = "io-error", .message = "cannot write PNG: " + error});
  return true;
}

}  // namespace sluice::cli
