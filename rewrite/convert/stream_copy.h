// Finds the coded picture in the input, for the processes that have no
// coefficients to encode anew: lossless, hierarchical, and 12 bits in TIFF.
//
// While the input is decoded, the place of each coding segment and of the coded
// data is listed. Write copies those pieces from the held input, and decodes
// the copy once more to prove that it stands on its own.

#ifndef REWRITE_CONVERT_STREAM_COPY_H_
#define REWRITE_CONVERT_STREAM_COPY_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/io/spool.h"
#include "sluice/events.h"
#include "sluice/image_info.h"
#include "sluice/status.h"

namespace sluice::rewrite {

class StreamCopy {
 public:
  explicit StreamCopy(Budget& budget)
      : budget_(&budget), jpeg_tables_(budget) {}

  Status Read(const Segment& segment);
  void Read(const Warning& warning);
  void EndScan() { in_picture_ = pieces_.size(); }

  // Writes what stands between SOI and EOI, less application segments. Fails
  // unless that is one faultless stream that `target` allows.
  Status Write(const Spool& input, Container target, CodedImage& picture) const;

 private:
  struct Piece {
    uint64_t offset = 0;
    uint64_t size = 0;
    // The marker is zero for coded data.
    uint32_t marker = 0;
  };

  Status ReadEntry(const Segment& entry);
  Status ReadTables(ByteReader stream);
  void ForgetSettings();
  Status WriteStream(const Spool& input, Container target,
                     CodedImage& picture) const;
  Status WriteStrip(const Spool& input, Spool& out) const;
  Status Refuse(const char* reason) const;

  Budget* budget_;
  Vector<Piece> pieces_;
  // ForgetSettings has seen so many of the pieces.
  size_t examined_ = 0;
  // There were so many pieces when the last scan ended.
  size_t in_picture_ = 0;
  MemoryWriter jpeg_tables_;

  bool has_dnl_ = false;
  bool has_other_segments_ = false;
  bool has_tiles_ = false;
  bool has_faults_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_STREAM_COPY_H_
