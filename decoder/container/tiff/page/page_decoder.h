// Decodes a page's strips or tiles, given one after the other, into a picture.

#ifndef DECODER_CONTAINER_TIFF_PAGE_PAGE_DECODER_H_
#define DECODER_CONTAINER_TIFF_PAGE_PAGE_DECODER_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/codec/codec.h"
#include "decoder/container/tiff/assembly/assembler.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/jpeg/color_hints.h"
#include "decoder/container/tiff/jpeg/strile_rules.h"
#include "decoder/container/tiff/old_style/splicer.h"
#include "decoder/container/tiff/page/page_plan.h"
#include "decoder/output/output.h"

namespace sluice::tiff {

// The picture begins with the first frame that can be read, because only a
// frame knows the coding and the true sampling. A segment that cannot be read
// is damage, unless none can.
class PageDecoder final : private CodecClient {
 public:
  // `tags` and `plan` must outlive the decoder.
  PageDecoder(Context& context, const PageTags& tags, PagePlan& plan)
      : context_(context),
        tags_(tags),
        plan_(plan),
        rules_(context, plan.page) {}

  Status Init();

  // May change when the picture begins.
  uint64_t strile_count() const;
  StrileSource SourceOf(uint64_t index) const;

  // Whether the rest of the current segment, or of the page, would be ignored.
  bool skips_strile() const { return !feeding_ || StreamHasEnded(); }
  bool skips_page() const { return want() == Want::kMetadata; }
  // Whether the sink gets the picture, in any form.
  bool delivers_picture() const {
    return want() == Want::kPixels || want() == Want::kPlanes ||
           want() == Want::kCoefficients;
  }

  Status BeginStrile(uint64_t index);
  Status Push(ByteReader bytes);
  // `passed` is as much of the segment as the file has.
  Status EndStrile(uint64_t index, Extent passed);
  Status Finish();

 private:
  Status OnSegment(const Segment& segment) override;
  Result<FramePlan> OnFrame(const ImageInfo& declared) override;
  Status OnScanEnd(const ScanInfo& scan) override {
    return rules_.CheckScan(scan);
  }

  Want want() const;
  bool joined() const { return plan_.wrapping == Wrapping::kJoined; }
  bool StreamHasEnded() const { return started_ && stream_->ended(); }

  Status LoadTables();
  Status StartStream(uint64_t offset);
  Status EndStream(const StrileSource& source, Extent passed);
  // Turns a fault of the segment into its loss, and passes on any other.
  Status Absorb(const Status& status);
  Status ReportStrile(const StrileSource& source, Extent passed);
  Status FindLoss(const StrileSource& source, Extent passed) const;
  Status ExplainFault(const StrileSource& source, Extent passed) const;
  Status CloseCell(bool lost);

  // Sends the samples of `coded` to the assembler as those of `shaped`.
  Status PlanReshaping(const ImageInfo& coded, const ImageInfo& shaped,
                       FramePlan& frame_plan);
  Status BeginWithFrame(const ImageInfo& frame);
  // Fills in the cells before `cells`, which gave no frame.
  Status BeginPicture(const ImageInfo& frame, uint64_t cells);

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
  // Why the page's shared tables could not be loaded.
  Status tables_fault_;

  // The current cell.
  uint64_t index_ = 0;
  bool feeding_ = false;
  bool started_ = false;
  bool framed_ = false;
  Status fault_;
  ColorHints hints_;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_PAGE_DECODER_H_
