// The directory of a SPIFF file (T.84 F.2.2), and its indirect data.

#ifndef REWRITE_CONTAINER_SPIFF_DIRECTORY_H_
#define REWRITE_CONTAINER_SPIFF_DIRECTORY_H_

#include <cstdint>

#include "rewrite/container/contents.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// An item is direct if an entry has room for it. The others follow the image
// data in the directory's order, each at a multiple of four.

struct SpiffDirectoryPlan {
  // The size covers the entries, with the end entry.
  uint64_t size = 0;
  uint64_t indirect_size = 0;
  bool has_orientation = false;
};

SpiffDirectoryPlan PlanSpiffDirectory(const Contents& contents);

// `out` must be at a multiple of four, and so must `indirect_offset`.
void WriteSpiffDirectory(const Contents& contents, uint64_t indirect_offset,
                         ByteWriter& out);
void WriteSpiffIndirectData(const Contents& contents, ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_SPIFF_DIRECTORY_H_
