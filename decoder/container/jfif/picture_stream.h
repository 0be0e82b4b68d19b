// Joins one T.81 stream to the output stage: the picture, or a thumbnail.

#ifndef DECODER_CONTAINER_JFIF_PICTURE_STREAM_H_
#define DECODER_CONTAINER_JFIF_PICTURE_STREAM_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/codec/codec.h"
#include "decoder/output/output.h"

namespace sluice::jfif {

class PictureStream : public CodecClient {
 public:
  explicit PictureStream(Context& context) : context_(context) {}

  Pacer& pacer() { return context_.pacer(); }

  // Opens the codec, and gives it Options::jpeg_tables.
  Status Open();
  Codec& stream() { return *stream_; }

 protected:
  // Adds what the stream does not know: color space, orientation and density.
  virtual Status Describe(ImageInfo& info) = 0;

  Context& context() { return context_; }
  // Call this only after the frame has begun.
  Want want() const { return output_->demand().want; }

 private:
  Task<Result<FramePlan>> OnFrame(const ImageInfo& info) final;
  Status OnScanEnd(const ScanInfo& scan) final { return context_.Emit(scan); }
  Task<Status> OnFrameEnd() final { return output_->End(); }

  Context& context_;
  // Declared first, because it must outlive the stream.
  Owned<Output> output_;
  Owned<Codec> stream_;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_PICTURE_STREAM_H_
