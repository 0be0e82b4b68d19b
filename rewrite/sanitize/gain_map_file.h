// A JPEG file of a picture and its gain map.
//
// The picture's first segments give the sizes of both images. So both are
// written into memory, and the file is then new segments, the picture without
// the segments that it was written with, and the gain map.

#ifndef REWRITE_SANITIZE_GAIN_MAP_FILE_H_
#define REWRITE_SANITIZE_GAIN_MAP_FILE_H_

#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/spool.h"
#include "rewrite/metadata/gain_map_metadata.h"
#include "rewrite/sanitize/picture_builder.h"
#include "rewrite/sanitize/value_keeper.h"

namespace sluice::rewrite {

class GainMapFile {
 public:
  // `picture` must be sealed, and not begun. What is passed must outlive the
  // file.
  GainMapFile(Budget& budget, const PictureBuilder& picture,
              const ValueKeeper& values, const GainMapMetadata& metadata)
      : budget_(&budget),
        builder_(&picture),
        values_(&values),
        metadata_(&metadata),
        head_(budget),
        picture_(budget),
        gain_map_(budget) {}

  // The gain map's whole image must be written here first.
  Spool& gain_map() { return gain_map_; }

  // These work as those of PictureOutput do.
  Result<uint64_t> WritePart(ByteWriter& out);
  bool writing() const { return phase_ != Phase::kWritten; }

 private:
  enum class Phase : uint8_t { kEncoding, kHead, kPicture, kGainMap, kWritten };

  Result<uint64_t> EncodePart();
  Status MakeHead();
  // Returns where the picture's own tables start.
  uint64_t BodyOffset() const;

  Budget* budget_;
  const PictureBuilder* builder_;
  const ValueKeeper* values_;
  const GainMapMetadata* metadata_;
  MemoryWriter head_;
  Spool picture_;
  Spool gain_map_;
  Phase phase_ = Phase::kEncoding;
  // This is how far the phase's spool has been copied.
  uint64_t offset_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_GAIN_MAP_FILE_H_
