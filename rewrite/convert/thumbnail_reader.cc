#include "rewrite/convert/thumbnail_reader.h"

#include <optional>

#include "rewrite/container/jfif_segments.h"
#include "rewrite/convert/decoder_input.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/frame_writer.h"

namespace sluice::rewrite {
namespace {

class ThumbnailReader final : private Sink {
 public:
  ThumbnailReader(Budget& budget, const Options& options, ThumbnailForm form,
                  CodedImage& thumbnail)
      : budget_(&budget),
        form_(form),
        thumbnail_(&thumbnail),
        decoder_(budget, options, *this) {}

  Status Read(const Spool& input, uint64_t size) {
    DecoderInput feed(decoder_);
    input.CopyRange(0, size, feed);
    SLUICE_RETURN_IF_ERROR(feed.Finish());
    if (store_) {
      spoilt_ = spoilt_ || store_->clamped();
      WriteFrame(*store_, FrameCoding::kSequential, thumbnail_->data);
    }
    return thumbnail_->data.status();
  }

  ThumbnailResult result() const { return {!spoilt_, lost_depth_}; }

 private:
  Flow OnHeader(const ImageInfo& info, Request& request) override {
    if (form_ == ThumbnailForm::kAsStored) {
      thumbnail_->info = {.coding = Coding::kUncompressed,
                          .precision = info.precision};
      request.want = Want::kValidation;
      return Flow::kContinue;
    }
    const std::optional<Frame> frame = Frame::For(info);
    if (form_ == ThumbnailForm::kJpeg && frame && frame->CanInterleave() &&
        SuitsJfif(info) && HasPlainJpegColor(info)) {
      thumbnail_->info = frame->Describe(info);
      store_.emplace(*budget_, *frame);
      request.want = Want::kCoefficients;
      return Flow::kContinue;
    }
    thumbnail_->info = {.coding = Coding::kUncompressed,
                        .width = info.width,
                        .height = info.height,
                        .component_count = 3,
                        .color_space = ColorSpace::kRgb,
                        .orientation = info.orientation};
    lost_depth_ = info.precision > 8;
    request.format = PixelFormat::kRgb8;
    return Flow::kContinue;
  }

  Flow OnHeight(uint32_t height) override {
    thumbnail_->info.height = height;
    if (store_) spoilt_ = spoilt_ || !store_->SetHeight(height);
    return Flow::kContinue;
  }

  Flow OnRows(const Rows& rows) override {
    for (uint32_t i = 0; i < rows.count; ++i)
      thumbnail_->data.Write(rows.row(i));
    return decoder_.CancelOnError(thumbnail_->data.status());
  }

  Flow OnCoefficients(const CoefficientRow& row) override {
    return decoder_.CancelOnError(store_ ? store_->Add(row) : Ok());
  }

  Flow OnWarning(const Warning& warning) override {
    spoilt_ =
        spoilt_ || warning.severity() == Severity::kDamage ||
        (form_ == ThumbnailForm::kAsStored &&
         (warning.severity() == Severity::kDeviation || warning.ordinary()));
    return Flow::kContinue;
  }

  Budget* budget_;
  ThumbnailForm form_;
  CodedImage* thumbnail_;
  std::optional<BlockStore> store_;
  bool spoilt_ = false;
  bool lost_depth_ = false;
  BudgetedDecoder decoder_;
};

}  // namespace

Result<ThumbnailResult> ReadThumbnail(Budget& budget, const Options& options,
                                      const Spool& input, uint64_t input_size,
                                      ThumbnailForm form,
                                      CodedImage& thumbnail) {
  ThumbnailReader reader(budget, options, form, thumbnail);
  const Status status = reader.Read(input, input_size);
  if (status.code() == Code::kOutOfMemory ||
      status.code() == Code::kMemoryLimit) {
    return status;
  }
  return status.ok() ? reader.result() : ThumbnailResult();
}

}  // namespace sluice::rewrite
