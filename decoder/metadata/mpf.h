// CIPA DC-007: the index of the further images that follow a picture.

#ifndef DECODER_METADATA_MPF_H_
#define DECODER_METADATA_MPF_H_

#include <cstdint>
#include <limits>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"

namespace sluice {

// Starts the APP2 segment that holds the index.
inline constexpr std::string_view kMpfIdentifier = {"MPF\0", 4};
inline constexpr uint64_t kMpfEntrySize = 16;

struct MpfImage {
  // The value of the field mpf_image.type.
  std::string_view type;
  // Zero stands for the picture that holds the index.
  uint64_t offset = 0;
  uint32_t size = 0;

  // Whether it stands by itself, unlike a preview, gain map or depth map.
  bool IsPicture() const;
};

// The image entries of `data`, which starts at the TIFF header; maybe none.
ByteReader FindMpfEntries(ByteReader data);
// Takes one of them. `header_offset` is where `data` starts.
MpfImage TakeMpfImage(ByteReader& entries, uint64_t header_offset);

class MpfIndex {
 public:
  // Lists the images as fields. `data` starts at the TIFF header. Only the
  // first index of a file is read.
  Status Read(Context& context, ByteReader data);

  // Warns unless every further image lies between the end of the picture and
  // the end of the file.
  Status CheckPlaces(Context& context, uint64_t picture_end,
                     uint64_t file_end) const;

 private:
  Status ListImages(Context& context, ByteReader entries);

  bool listed_ = false;
  uint64_t header_offset_ = 0;
  // The range that the further images span; empty while there are none.
  uint64_t lowest_ = std::numeric_limits<uint64_t>::max();
  uint64_t highest_ = 0;
};

}  // namespace sluice

#endif  // DECODER_METADATA_MPF_H_
