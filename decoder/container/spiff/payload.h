// Joins the data of the picture, or of a thumbnail, to its codec and the output
// stage.

#ifndef DECODER_CONTAINER_SPIFF_PAYLOAD_H_
#define DECODER_CONTAINER_SPIFF_PAYLOAD_H_

#include <cstdint>
#include <optional>

#include "decoder/codec/codec.h"
#include "decoder/container/spiff/fax_segments.h"
#include "decoder/container/spiff/image_header.h"
#include "decoder/container/spiff/jpeg_metadata.h"
#include "decoder/output/output.h"

namespace sluice::spiff {

class Directory;

struct PayloadPlan {
  ImageHeader picture;
  uint64_t offset = 0;
  // Null for a thumbnail, whose structure is not reported.
  Directory* directory = nullptr;
  // Whether a broken directory led here, so that this may be a thumbnail's
  // data.
  bool guessed = false;
};

// Where a JPEG frame and the header disagree on size or depth, the frame is
// believed.
class Payload final : public CodecClient {
 public:
  static Task<Result<Owned<Payload>>> Open(Context& context,
                                           const PayloadPlan& plan);
  Payload(Context& context, const PayloadPlan& plan);

  Pacer& pacer() { return context_.pacer(); }

  // It takes the bytes, and ignores those after its end.
  Codec& codec() { return *codec_; }
  // Finishes the codec.
  Task<Status> Finish(uint64_t end_offset);

  bool reports_restarts() const;

 private:
  Status OnSegment(const Segment& segment) override;
  Task<Result<FramePlan>> OnFrame(const ImageInfo& frame) override;
  Status OnScanEnd(const ScanInfo& scan) override;
  Status OnRestart(uint64_t offset) override;
  Task<Status> OnFrameEnd() override;

  bool is_jpeg() const {
    return plan_.picture.compression == Compression::kJpeg;
  }
  Task<Status> Begin();
  Status Report(const Segment& segment);
  Status CheckFrame(const ImageInfo& frame);
  Status Disagree(const char* text, uint64_t declared, uint64_t real);

  Context& context_;
  PayloadPlan plan_;
  JpegMetadata metadata_;
  FaxSegments fax_;
  // Declared first, because it must outlive the codec.
  Owned<Output> output_;
  Owned<Codec> codec_;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_PAYLOAD_H_
