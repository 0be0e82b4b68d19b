#include "decoder/container/jfif/picture_stream.h"

#include <utility>

namespace sluice::jfif {

Status PictureStream::Open() {
  SLUICE_ASSIGN_OR_RETURN(stream_, jpeg::StreamDecoder::Make(context_, *this));
  const Bytes tables = context_.options().jpeg_tables;
  return tables.empty() ? Ok() : stream_->LoadTables({tables, 0});
}

Status PictureStream::Close(uint64_t end_offset) {
  SLUICE_RETURN_IF_ERROR(stream_->Finish(end_offset));
  return OnFrameEnd();
}

Result<jpeg::FramePlan> PictureStream::OnFrame(const ImageInfo& info) {
  ImageInfo described = info;
  described.container = Container::kJpeg;
  SLUICE_RETURN_IF_ERROR(Describe(described));
  SLUICE_ASSIGN_OR_RETURN(
      output_, Output::Begin(context_, described, info.has_coefficients));
  output_open_ = true;
  return jpeg::FramePlan{.sink = output_.get(), .demand = output_->demand()};
}

Status PictureStream::OnFrameEnd() {
  return std::exchange(output_open_, false) ? output_->End() : Ok();
}

}  // namespace sluice::jfif
