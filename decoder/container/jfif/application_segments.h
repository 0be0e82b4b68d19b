// Reads a JPEG file's APPn and COM segments.

#ifndef DECODER_CONTAINER_JFIF_APPLICATION_SEGMENTS_H_
#define DECODER_CONTAINER_JFIF_APPLICATION_SEGMENTS_H_

#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/container/jfif/color_hints.h"
#include "decoder/container/jfif/thumbnail_list.h"
#include "decoder/metadata/icc_chunks.h"
#include "decoder/metadata/mpf.h"

namespace sluice::jfif {

class ApplicationSegments {
 public:
  ApplicationSegments(Context& context, ThumbnailList& thumbnails)
      : context_(context), thumbnails_(thumbnails) {}

  // Takes every marker of the picture, since some rules are about their order.
  Status Read(const Segment& segment);

  // Completes `info` at the first scan, and reports the color profile.
  // Segments after this no longer bear on the picture.
  Status Describe(ImageInfo& info);

  const MpfIndex& mpf() const { return mpf_; }
  Orientation orientation() const {
    return orientation_.value_or(Orientation::kUpright);
  }

 private:
  // What stands before the current marker.
  enum class Place : uint8_t {
    kAfterSoi,
    kAfterJfif,
    kAfterApplications,  // Only application segments, since SOI.
    kElsewhere,
  };

  Status ReadApp0(ByteReader payload, Place place);
  Status ReadApp1(ByteReader payload);
  Status ReadApp2(ByteReader payload);

  // Each of these payloads follows the segment's identifier.
  Status ReadJfif(ByteReader payload, Place place);
  Status ReadJfxx(ByteReader payload, Place place);
  Status ReadExif(ByteReader payload);
  Status ReadXmp(ByteReader payload);
  Status ReadXmpExtension(ByteReader payload);
  Status ReadAdobe(ByteReader payload);
  Status ReadComment(ByteReader payload);

  Status Charge();
  Status HandOver(MetadataKind kind, ByteReader data);
  Status NoteLate();
  Density ChooseDensity() const;

  Context& context_;
  ThumbnailList& thumbnails_;

  // The segment being read.
  uint64_t offset_ = 0;
  uint64_t size_ = 0;
  Place place_ = Place::kAfterSoi;
  std::optional<uint64_t> frame_offset_;
  bool described_ = false;

  ColorHints hints_;
  Density jfif_density_;
  Density exif_density_;
  std::optional<Orientation> orientation_;
  IccChunks icc_;
  // The Exif segment that names Adobe RGB, if one does.
  std::optional<uint64_t> adobe_rgb_offset_;
  MpfIndex mpf_;

  uint64_t adobe_count_ = 0;
  uint64_t exif_count_ = 0;
  uint64_t xmp_count_ = 0;
  uint64_t xmp_extension_count_ = 0;
  uint64_t comment_count_ = 0;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_APPLICATION_SEGMENTS_H_
