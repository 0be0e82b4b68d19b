// The metadata that the JPEG stream of a SPIFF file carries along. Apart from
// the color profile it is only reported: the header and directory decide how
// the picture looks.

#ifndef DECODER_CONTAINER_SPIFF_JPEG_METADATA_H_
#define DECODER_CONTAINER_SPIFF_JPEG_METADATA_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/metadata/icc_chunks.h"

namespace sluice::spiff {

class JpegMetadata {
 public:
  explicit JpegMetadata(Context& context) : context_(context) {}

  Status Read(const Segment& marker);

  // Call this at the first scan.
  Status ReportProfile(ColorSpace color_space);

 private:
  Status HandOver(MetadataKind kind, const Segment& marker, ByteReader data);

  Context& context_;
  IccChunks icc_;
  bool profile_reported_ = false;
  int32_t comment_count_ = 0;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_JPEG_METADATA_H_
