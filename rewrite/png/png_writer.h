// The one PNG writer, for sanitizing and for the command's `decode`.
//
// Rows are filtered and compressed as they come, and the result is held until
// the caller drains it. A caller that drains after every row needs constant
// memory. One that waits can still change the height, or write nothing at all.

#ifndef REWRITE_PNG_PNG_WRITER_H_
#define REWRITE_PNG_PNG_WRITER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/bytes.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/io/spool.h"
#include "rewrite/metadata/annotations.h"
#include "rewrite/png/row_encoder.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// What the samples mean. With neither, the picture's transfer curve says it.
struct PngColors {
  // It must be empty or pass ProfileSuitsPng.
  Bytes profile = {};
  bool srgb = false;
};

class PngWriter {
 public:
  explicit PngWriter(Budget& budget)
      : budget_(&budget), metadata_(budget), compressed_(budget) {}

  // `info` describes the picture as the file is to have it.
  Status Open(const ImageInfo& info, const PngColors& colors,
              const Annotations& annotations = {});

  // `row` is in the picture's NarrowestFormat.
  Status AddRow(Bytes row) { return encoder_.AddRow(row); }

  // Once begun(), the caller must replace the header that has left.
  Status SetHeight(uint32_t height);

  // Ends the pixels. The last row is repeated for any that are missing.
  Status Seal() { return encoder_.Finish(height_); }

  // Writes the file as far as it is known, and frees what was held.
  void Drain(ByteWriter& out);

  // Writes what has not been drained, after Seal. This can be repeated.
  void WriteRest(ByteWriter& out) const;

  // The same bytes come in parts, each with at most a page of pixels, for a
  // caller that pauses between them.
  size_t part_count() const { return compressed_.page_count() + 2; }
  void WritePart(size_t index, ByteWriter& out) const;

  // Writes the signature and IHDR, whose size is fixed.
  void WriteHeader(ByteWriter& out) const;

  uint32_t height() const { return height_; }
  bool begun() const { return begun_; }
  const Spool& compressed() const { return compressed_; }
  // The chunks between IHDR and the pixels.
  Bytes metadata() const { return metadata_.bytes(); }

 private:
  Budget* budget_;
  uint32_t width_ = 0;
  uint32_t height_ = 0;
  PngLayout layout_;
  bool begun_ = false;
  MemoryWriter metadata_;
  Spool compressed_;
  RowEncoder encoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_PNG_PNG_WRITER_H_
