// Decodes a page's striles (strips or tiles), given in order, into a picture.
//
// Each strile is one stream for the codec, and fills one cell of the grid. The
// codec reports its frame to OnFrame, which has StrileRules check it, and then
// points the codec at the Assembler.
//
// The picture begins with the first frame that can be read, because only a
// frame knows the coding and the true sampling. Cells before it are filled in
// then. A strile that cannot be read is damage, unless none can.

#ifndef DECODER_CONTAINER_TIFF_PAGE_PAGE_DECODER_H_
#define DECODER_CONTAINER_TIFF_PAGE_PAGE_DECODER_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/codec/codec.h"
#include "decoder/container/tiff/assembly/assembler.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/jpeg/strile_rules.h"
#include "decoder/container/tiff/old_style/splicer.h"
#include "decoder/container/tiff/page/page_plan.h"
#include "decoder/output/output.h"

namespace sluice::tiff {

class PageDecoder final : private CodecClient {
 public:
  // `tags` and `plan` must outlive the decoder.
  PageDecoder(Context& context, const PageTags& tags, PagePlan& plan)
      : context_(context),
        tags_(tags),
        plan_(plan),
        rules_(context, tags, plan) {}

  Pacer& pacer() { return context_.pacer(); }

  Status Init(CodecId codec);

  // The count may change when the picture begins.
  uint64_t strile_count() const;
  StrileSource SourceOf(uint64_t index) const;

  // Whether the rest of the current strile, or of the page, would be ignored.
  bool skips_strile() const {
    return phase_ == Phase::kUnwanted || phase_ == Phase::kAbandoned ||
           StreamHasEnded();
  }
  bool skips_page() const { return want() == Want::kMetadata; }
  // Whether the sink gets the picture, in any form.
  bool delivers_picture() const {
    return want() == Want::kPixels || want() == Want::kPlanes ||
           want() == Want::kCoefficients;
  }

  Status BeginStrile(uint64_t index);
  Task<Status> Push(ByteReader bytes);
  // `passed` is as much of the strile as the file has.
  Task<Status> EndStrile(uint64_t index, FileRange passed);
  Task<Status> Finish();

 private:
  // How far the current strile has come.
  enum class Phase : uint8_t {
    kUnwanted,      // Nothing that was asked for depends on it.
    kAwaitingData,  // The codec has not begun.
    kBeforeFrame,
    kInFrame,
    kAbandoned,  // The codec failed, or only its frame was wanted.
  };

  Status OnSegment(const Segment& segment) override {
    return rules_.ReadSegment(segment);
  }
  Task<Result<FramePlan>> OnFrame(const ImageInfo& declared) override;
  Status OnScanEnd(const ScanInfo& scan) override {
    return rules_.CheckScan(scan);
  }

  Want want() const;
  bool joined() const { return plan_.wrapping == Wrapping::kJoined; }
  bool started() const { return phase_ >= Phase::kBeforeFrame; }
  bool StreamHasEnded() const { return started() && stream_->ended(); }

  Task<Status> StartStream(uint64_t offset);
  Task<Status> EndStream(const StrileSource& source, FileRange passed);
  // Turns a fault of the strile into its loss, and passes on any other.
  Status RecordFault(const Status& status);
  Status ReportStrile(const StrileSource& source, FileRange passed);
  Status FindLoss(const StrileSource& source, FileRange passed) const;
  // Filler::kGray also marks the cell as damaged.
  Task<Status> CloseCell(Filler filler);

  // Sends the samples of `coded` to the assembler as those of `shaped`.
  Status PlanReshaping(const ImageInfo& coded, const ImageInfo& shaped,
                       FramePlan& frame_plan);
  Task<Status> BeginWithFrame(const ImageInfo& frame);
  // Fills in the cells before `cells`, which gave no frame.
  Status Describe(const ImageInfo& frame);
  Task<Status> BeginPicture(const ImageInfo& frame, uint64_t cells);

  Context& context_;
  const PageTags& tags_;
  PagePlan& plan_;
  StrileRules rules_;
  ImageInfo picture_;
  Owned<Output> output_;
  Owned<Assembler> assembler_;
  Owned<RasterSink> reshaper_;
  Owned<Codec> stream_;
  std::optional<OldStyleSplicer> splicer_;
  // The first loss before the picture began.
  Status early_loss_;

  // The current cell.
  uint64_t index_ = 0;
  Phase phase_ = Phase::kUnwanted;
  Status fault_;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_PAGE_DECODER_H_
