// Exif with nothing but orientation and density.

#ifndef REWRITE_METADATA_MINIMAL_EXIF_H_
#define REWRITE_METADATA_MINIMAL_EXIF_H_

#include <cstdint>

#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/density.h"
#include "rewrite/metadata/directory_writer.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

class MinimalExif {
 public:
  explicit MinimalExif(Orientation orientation, WholeDensity density = {}) {
    directory_.AddOrientation(orientation);
    if (density != WholeDensity()) {
      directory_.AddDensity({density.unit, density.x, density.y});
    }
  }

  // Whether it says nothing that a reader would not assume.
  bool empty() const { return directory_.empty(); }
  uint64_t size() const { return kTiffHeaderSize + directory_.size(); }

  // Writes the data from the TIFF header on.
  void Write(ByteWriter& out) const {
    WriteTiffHeader(out);
    directory_.Write(kTiffHeaderSize, 0, out);
  }

 private:
  DirectoryWriter directory_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_MINIMAL_EXIF_H_
