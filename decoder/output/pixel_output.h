// Serves Want::kPixels: the way from a codec's rows to Sink::OnRows.
//
// A row outside the requested region is only counted. Any other goes through
// the RowConverter, which crops it and converts its color, straight into the
// memory that RowDelivery names. If the codec could not scale, the RowAverager
// stands between the two. At the end, rows that never came are concealed.

#ifndef DECODER_OUTPUT_PIXEL_OUTPUT_H_
#define DECODER_OUTPUT_PIXEL_OUTPUT_H_

#include <cstdint>
#include <span>

#include "decoder/output/output_base.h"
#include "decoder/output/row_averager.h"
#include "decoder/output/row_converter.h"
#include "decoder/output/row_delivery.h"

namespace sluice {

class PixelOutput final : public OutputBase {
 public:
  PixelOutput(Context& context, const ImageInfo& info, const Request& request,
              const Demand& demand);

  // Takes all the memory that rows need, so that a preview takes none.
  Status Init(const ImageInfo& info, const Request& request);

  Status WriteRow(PlanarRow<uint8_t> row) override;
  Status WriteRow(PlanarRow<uint16_t> row) override;
  Status WriteBits(Bytes row) override;
  Status Flush() override { return delivery_.Flush(); }
  Status MarkDamaged(uint32_t first, uint32_t count) override;
  Status SetHeight(uint32_t height) override;
  Status BeginPreview() override;
  Status EndPreview() override;
  Task<Status> End() override;

 private:
  // `fill` writes the next row, at the codec's scale, into the span it is
  // given.
  template <typename Fill>
  Status Write(const Fill& fill);

  // `fill` writes the next row that the sink gets.
  template <typename Fill>
  Status Deliver(const Fill& fill);

  Status ChargeRow(uint64_t steps);
  Status DeliverAverage();
  Task<Status> ConcealMissingRows();

  // Returns the least stored height that the rows so far imply.
  uint32_t StoredRowsWritten() const;

  Request request_;
  // Rows have this layout before any packing into RGB565.
  PixelLayout layout_;
  // This is the height of the picture that the codec writes, or zero until it
  // is known.
  uint32_t incoming_height_;
  // The request covers this part of that picture.
  Region window_;
  uint32_t rows_written_ = 0;
  uint64_t work_per_row_ = 0;
  bool preview_ = false;
  RowConverter converter_;
  RowDelivery delivery_;
  RowAverager averager_;
  // This is empty unless rows are averaged.
  Buffer<uint8_t> unscaled_row_;
  // This is empty unless rows are packed into RGB565.
  Buffer<uint8_t> rgb_row_;
  // This is empty unless bits become another format.
  Buffer<uint8_t> unpacked_bits_;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_PIXEL_OUTPUT_H_
