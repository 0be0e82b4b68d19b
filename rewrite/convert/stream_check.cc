#include "rewrite/convert/stream_check.h"

#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/convert/decoder_input.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/jpeg/syntax.h"

namespace sluice::rewrite {
namespace {

class FrameReader final : public Sink {
 public:
  Flow OnHeader(const ImageInfo& frame, Request& request) override {
    request.want = Want::kValidation;
    size_ = {frame.width, frame.height};
    components_ = frame.component_count;
    return Flow::kContinue;
  }

  Flow OnHeight(uint32_t height) override {
    size_.height = height;
    return Flow::kContinue;
  }

  Flow OnSegment(const Segment& segment) override {
    if (segment.kind != SegmentKind::kMarker) return Flow::kContinue;
    const uint32_t marker = segment.tag;
    const bool usual = marker != jpeg::kDnl &&
                       (IsCodingMarker(marker) ||
                        (marker >= jpeg::kRst0 && marker <= jpeg::kEoi));
    has_unusual_marker_ = has_unusual_marker_ || !usual;
    has_dac_ = has_dac_ || marker == jpeg::kDac;
    return Flow::kContinue;
  }

  Flow OnScanEnd(const ScanInfo& scan) override {
    for (const uint8_t component : scan.components) {
      out_of_order_ = out_of_order_ || component < latest_component_;
      latest_component_ = component;
    }
    return Flow::kContinue;
  }

  bool HasMarkerForbiddenInTiff(const ImageInfo& picture) const {
    return has_unusual_marker_ || (has_dac_ && !picture.arithmetic);
  }
  bool out_of_order() const { return out_of_order_; }

  bool Matches(const ImageInfo& picture) const {
    return size_ == Size{picture.width, picture.height} &&
           components_ == picture.component_count;
  }

 private:
  Size size_;
  uint8_t components_ = 0;
  uint8_t latest_component_ = 0;
  bool has_dac_ = false;
  bool has_unusual_marker_ = false;
  bool out_of_order_ = false;
};

}  // namespace

Result<bool> CheckStream(Budget& budget, CodedImage& picture) {
  FrameReader sink;
  BudgetedDecoder decoder(budget, {.limits = budget.limits(), .strict = true},
                          sink);
  DecoderInput stream(decoder);
  picture.Write(stream);
  const Status status = stream.Finish();
  if (status.kind() == StatusKind::kOutOfMemory ||
      status.kind() == StatusKind::kLimit) {
    return status;
  }
  picture.has_scans_out_of_order = sink.out_of_order();
  picture.has_marker_forbidden_in_tiff =
      sink.HasMarkerForbiddenInTiff(picture.info);
  return status.ok() && sink.Matches(picture.info);
}

}  // namespace sluice::rewrite
