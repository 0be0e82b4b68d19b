// Hands finished rows to the sink, and charges for them.

#ifndef DECODER_CODEC_BILEVEL_ROW_WRITER_H_
#define DECODER_CODEC_BILEVEL_ROW_WRITER_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/codec/bilevel/page.h"

namespace sluice::bilevel {

// The work of setting up, copying and passing on one row. A single coded bit
// can stand for a row, so input bytes do not pay for it.
constexpr uint64_t RowWork(uint32_t width) { return 200 + width / 8; }

class RowWriter {
 public:
  RowWriter(Context& context, const Page& page)
      : context_(context), page_(page) {}

  Pacer& pacer() { return context_.pacer(); }

  bool wants_pixels() const {
    return page_.want == Want::kPixels || page_.want == Want::kPlanes;
  }
  uint32_t rows_written() const { return rows_written_; }
  bool page_complete() const { return rows_written_ == page_.height; }

  // `row` is read only if pixels are wanted, and may be longer than the width.
  Status Write(Bytes row);

  // Marks rows as concealed; none at all is fine.
  Status MarkDamaged(uint32_t first, uint32_t count) const;

  // Completes the page with blank rows, marked as damaged.
  Task<Status> WriteLostRows();

 private:
  Context& context_;
  Page page_;
  uint32_t rows_written_ = 0;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_BILEVEL_ROW_WRITER_H_
