// Whole files in each container, for converting.

#ifndef REWRITE_CONTAINER_FILE_WRITERS_H_
#define REWRITE_CONTAINER_FILE_WRITERS_H_

#include "decoder/base/budget.h"
#include "rewrite/container/contents.h"
#include "rewrite/io/byte_writer.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

struct ContainerWriter {
  // Whether the container can say what the picture's samples mean.
  bool (*holds_picture)(const ImageInfo& info);
  bool (*holds_thumbnail)(const ImageInfo& info, const Picture& thumbnail);
  Status (*write)(Budget& budget, const Contents& contents, ByteWriter& out);
};

ContainerWriter JfifFileWriter();
ContainerWriter SpiffFileWriter();
ContainerWriter TiffFileWriter();

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_FILE_WRITERS_H_
