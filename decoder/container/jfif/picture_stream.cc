#include "decoder/container/jfif/picture_stream.h"

namespace sluice::jfif {

Status PictureStream::Open() {
  SLUICE_ASSIGN_OR_RETURN(stream_,
                          OpenCodec(context_, CodecId::kJpeg, *this, 0));
  const Bytes tables = context_.options().jpeg_tables;
  if (!tables.empty()) SLUICE_RETURN_IF_ERROR(stream_->LoadTables({tables, 0}));
  // A JPEG stream has nothing to tell before its bytes, so this cannot pause.
  return stream_->Begin({}).Get();
}

Task<Result<FramePlan>> PictureStream::OnFrame(const ImageInfo& info) {
  ImageInfo described = info;
  described.container = Container::kJpeg;
  SLUICE_CO_RETURN_IF_ERROR(Describe(described));
  SLUICE_CO_ASSIGN_OR_RETURN(
      output_,
      co_await Output::Begin(context_, described, info.has_coefficients));
  co_return FramePlan{.sink = output_.get(), .demand = output_->demand()};
}

}  // namespace sluice::jfif
