// Whole files in each container, for converting.

#ifndef REWRITE_CONTAINER_FILE_WRITERS_H_
#define REWRITE_CONTAINER_FILE_WRITERS_H_

#include <optional>

#include "decoder/base/budget.h"
#include "rewrite/container/contents.h"
#include "rewrite/container/note_list.h"
#include "rewrite/io/byte_writer.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

struct ContainerWriter {
  // Returns the reason, if the container cannot say what the picture's samples
  // mean. It looks at the picture's description, not at its data.
  std::optional<Detail> (*find_obstacle)(const CodedImage& picture);
  bool (*holds_thumbnail)(const ImageInfo& info, const CodedImage& thumbnail);
  // Notes what `write` will leave out, and the rules that it will break.
  void (*review)(const Contents& contents, NoteList& notes);
  Status (*write)(Budget& budget, const Contents& contents, ByteWriter& out);
};

ContainerWriter JfifFileWriter();
ContainerWriter SpiffFileWriter();
ContainerWriter TiffFileWriter();

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_FILE_WRITERS_H_
