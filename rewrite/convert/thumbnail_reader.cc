#include "rewrite/convert/thumbnail_reader.h"

#include <algorithm>
#include <optional>

#include "rewrite/container/jfif_segments.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/frame_writer.h"

namespace sluice::rewrite {
namespace {

class ThumbnailReader final : private Sink {
 public:
  ThumbnailReader(Budget& budget, const Options& options, Picture& thumbnail)
      : budget_(&budget),
        thumbnail_(&thumbnail),
        decoder_(budget, options, *this) {}

  Status Read(const Spool& input) {
    for (size_t i = 0; i < input.page_count() && !decoder_.done(); ++i) {
      SLUICE_RETURN_IF_ERROR(decoder_.Push(input.page(i)));
    }
    SLUICE_RETURN_IF_ERROR(decoder_.Finish());
    if (store_) {
      spoilt_ = spoilt_ || store_->clamped();
      WriteFrame(*store_, FrameCoding::kSequential, thumbnail_->data);
    }
    return thumbnail_->data.status();
  }

  bool spoilt() const { return spoilt_; }

 private:
  Flow OnHeader(const ImageInfo& info, Request& request) override {
    const std::optional<Frame> frame = Frame::For(info);
    if (frame && frame->CanInterleave() && SuitsJfif(info) &&
        HasPlainJpegColor(info)) {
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
    return decoder_.Heed(thumbnail_->data.status());
  }

  Flow OnCoefficients(const CoefficientRow& row) override {
    return decoder_.Heed(store_ ? store_->Add(row) : Ok());
  }

  Flow OnWarning(const Warning& warning) override {
    spoilt_ = spoilt_ || warning.severity() == Severity::kDamage;
    return Flow::kContinue;
  }

  Budget* budget_;
  Picture* thumbnail_;
  std::optional<BlockStore> store_;
  bool spoilt_ = false;
  BudgetedDecoder decoder_;
};

}  // namespace

Result<bool> ReadThumbnail(Budget& budget, Options options, const Spool& input,
                           Picture& thumbnail) {
  constexpr uint64_t kMostPixels = uint64_t{1} << 20;
  options.thumbnail = 0;
  options.strict = false;
  options.limits.max_pixels = std::min(options.limits.max_pixels, kMostPixels);
  ThumbnailReader reader(budget, options, thumbnail);
  const Status status = reader.Read(input);
  if (status.code() == Code::kOutOfMemory ||
      status.code() == Code::kMemoryLimit) {
    return status;
  }
  return status.ok() && !reader.spoilt();
}

}  // namespace sluice::rewrite
