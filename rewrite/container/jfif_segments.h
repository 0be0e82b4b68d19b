// The application segments of a plain JPEG file.

#ifndef REWRITE_CONTAINER_JFIF_SEGMENTS_H_
#define REWRITE_CONTAINER_JFIF_SEGMENTS_H_

#include <cstdint>

#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/annotations.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// Whether a JFIF or Adobe segment can say what the picture's samples mean.
bool HasPlainJpegColor(const ImageInfo& info);

// Whether the picture is one that JFIF allows: 8-bit DCT, gray or YCbCr.
bool SuitsJfif(const ImageInfo& info);

// Writes the one color marker: JFIF where it suits, else Adobe's.
void WriteColorMarker(const ImageInfo& info, ByteWriter& out);

// Writes the orientation, the density unless JFIF has it, and Exif's share of
// `annotations`. Writes nothing if they are what a reader would assume.
void WriteExifSegment(const ImageInfo& info, ByteWriter& out,
                      const Annotations& annotations = {});

// Writes at most kMaxIccProfileSize bytes, in numbered chunks (ICC.1 B.4).
void WriteIccSegments(Bytes profile, ByteWriter& out);

// Writes all the application segments of a sanitized picture.
void WriteSanitizedSegments(const ImageInfo& info, Bytes profile,
                            const Annotations& annotations, ByteWriter& out);

// Writes the multi-picture index (CIPA DC-007 5.2) of a picture and of one more
// image that follows it at once. The picture has `before` bytes before the
// index and `after` bytes after it. The file must be shorter than 4 GiB.
void WriteMpfSegment(uint64_t before, uint64_t after, uint64_t second_size,
                     ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_JFIF_SEGMENTS_H_
