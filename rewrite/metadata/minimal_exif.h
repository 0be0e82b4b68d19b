// Exif with nothing but the few values that are written anew.

#ifndef REWRITE_METADATA_MINIMAL_EXIF_H_
#define REWRITE_METADATA_MINIMAL_EXIF_H_

#include <cstdint>

#include "rewrite/io/byte_writer.h"
#include "rewrite/metadata/annotations.h"
#include "rewrite/metadata/density.h"
#include "rewrite/metadata/directory_writer.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

class MinimalExif {
 public:
  // What `annotations` refers to must outlive the object.
  explicit MinimalExif(Orientation orientation, WholeDensity density = {},
                       const Annotations& annotations = {});

  // Whether it says nothing that a reader would not assume.
  bool empty() const { return picture_.empty(); }
  uint64_t size() const {
    return kTiffHeaderSize + picture_.size() +
           (shot_.empty() ? 0 : shot_.size());
  }

  // Writes the data from the TIFF header on.
  void Write(ByteWriter& out) const;

 private:
  // These are the first directory, and the Exif directory that it points to.
  DirectoryWriter picture_;
  DirectoryWriter shot_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_MINIMAL_EXIF_H_
