// Joins one T.81 stream to the output stage: the picture, or a thumbnail.

#ifndef DECODER_CONTAINER_JFIF_PICTURE_STREAM_H_
#define DECODER_CONTAINER_JFIF_PICTURE_STREAM_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/stream_decoder.h"
#include "decoder/output/output.h"

namespace sluice::jfif {

class PictureStream : public jpeg::StreamClient {
 public:
  explicit PictureStream(Context& context) : context_(context) {}

  // Makes the stream decoder, and gives it Options::jpeg_tables.
  Status Open();
  jpeg::StreamDecoder& stream() { return *stream_; }
  // The stream's bytes ended at `end_offset`.
  Status Close(uint64_t end_offset);

 protected:
  // Adds what the stream does not know: colour space, orientation and density.
  virtual Status Describe(ImageInfo& info) = 0;

  Context& context() { return context_; }

 private:
  Result<jpeg::FramePlan> OnFrame(const ImageInfo& info) final;
  Status OnScanEnd(const ScanInfo& scan) final { return context_.Emit(scan); }
  Status OnFrameEnd() final;

  Context& context_;
  // Declared first, because it must outlive the stream.
  Owned<Output> output_;
  Owned<jpeg::StreamDecoder> stream_;
  bool output_open_ = false;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_PICTURE_STREAM_H_
