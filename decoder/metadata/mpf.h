// CIPA DC-007: the index of the further images that follow a picture.

#ifndef DECODER_METADATA_MPF_H_
#define DECODER_METADATA_MPF_H_

#include <cstdint>
#include <limits>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"

namespace sluice {

class MpfIndex {
 public:
  // Lists the images as fields. `data` starts at the TIFF header. Only the
  // first index of a file is read.
  Status Read(Context& context, ByteReader data);

  bool lists_gain_map() const { return lists_gain_map_; }
  // The part of `input` that the further images span.
  Bytes FurtherImagesIn(ByteReader input) const;

  // Warns unless every further image lies between the end of the picture and
  // the end of the file.
  Status CheckPlaces(Context& context, uint64_t picture_end,
                     uint64_t file_end) const;

 private:
  Status ListImages(Context& context, ByteReader entries);

  bool listed_ = false;
  bool lists_gain_map_ = false;
  uint64_t header_offset_ = 0;
  uint64_t index_end_ = 0;
  // The range that the further images span; empty while there are none.
  uint64_t lowest_ = std::numeric_limits<uint64_t>::max();
  uint64_t highest_ = 0;
};

}  // namespace sluice

#endif  // DECODER_METADATA_MPF_H_
