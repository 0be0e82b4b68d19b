#include "decoder/codec/bilevel/row_writer.h"

#include "decoder/base/memory.h"
#include "decoder/codec/bilevel/packed_bits.h"

namespace sluice::bilevel {

Status RowWriter::Write(Bytes row) {
  constexpr uint32_t kRowsPerFlush = 64;
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(RowWork(page_.width)));
  ++rows_written_;
  if (!wants_pixels()) return Ok();
  SLUICE_RETURN_IF_ERROR(
      page_.sink->WriteBits(row.first(PackedSize(page_.width))));
  const bool flush = page_complete() || rows_written_ % kRowsPerFlush == 0;
  return flush ? page_.sink->Flush() : Ok();
}

Status RowWriter::MarkDamaged(uint32_t first, uint32_t count) const {
  if (count == 0 || page_.want == Want::kMetadata) return Ok();
  return page_.sink->MarkDamaged(first, count);
}

Task<Status> RowWriter::WriteLostRows() {
  SLUICE_CO_RETURN_IF_ERROR(
      MarkDamaged(rows_written_, page_.height - rows_written_));
  if (!wants_pixels()) rows_written_ = page_.height;
  if (page_complete()) co_return Ok();
  Buffer<uint8_t> blank;
  SLUICE_CO_RETURN_IF_ERROR(
      blank.Allocate(context_.budget(), PackedSize(page_.width)));
  while (!page_complete()) {
    co_await pacer().Checkpoint();
    SLUICE_CO_RETURN_IF_ERROR(Write(blank.span()));
  }
  co_return Ok();
}

}  // namespace sluice::bilevel
