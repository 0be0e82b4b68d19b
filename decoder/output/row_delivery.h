// Decides where finished rows are written, and when the sink hears of them.
//
// Rows gather into a batch, and each batch is one call of Sink::OnRows. If the
// caller gave a buffer, they are written in place there. If not, they go to a
// buffer of ours, which the sink borrows during the call. Rows that must be
// turned or mirrored also go to ours, and an OrientedCanvas then copies each
// batch into the caller's. With Request::row_by_row, a batch is one row, and
// the sink is asked for its place.

#ifndef DECODER_OUTPUT_ROW_DELIVERY_H_
#define DECODER_OUTPUT_ROW_DELIVERY_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/output/oriented_canvas.h"
#include "decoder/output/pixel_layout.h"

namespace sluice {

class RowDelivery {
 public:
  explicit RowDelivery(Context& context) : context_(context) {}

  // Checks the caller's buffer, or takes memory for rows to lend.
  Status Init(const ImageInfo& info, const Request& request);

  // Makes room for the next row. Fill row(), then call Commit.
  Status Reserve() {
    const bool ready =
        pending_ < batch_rows_ && size_.height != 0 && !row_by_row_;
    return ready ? Ok() : MakeRoom();
  }
  std::span<uint8_t> row() {
    const size_t index = in_place_ ? size_t{delivered_} + pending_ : pending_;
    return rows_.subspan(index * stride_, row_bytes_);
  }
  Status Commit() {
    ++pending_;
    return pending_ == batch_rows_ && size_.height != 0 ? Deliver() : Ok();
  }

  // Does nothing while the height is unknown, because the sink is to hear the
  // height before the last row. Rows to be turned wait for a full batch.
  Status Flush() {
    const bool last = delivered_ + pending_ == size_.height;
    return size_.height != 0 && (last || !turned_) ? Deliver() : Ok();
  }

  // Sets how many rows will be delivered in all. That is never more than a
  // height that was known.
  Status SetHeight(uint32_t height);

  void BeginPreview() { preview_ = true; }
  Status EndPreview();

 private:
  Status CheckBuffer(std::span<uint8_t> buffer, size_t stride,
                     uint64_t row_bytes, uint64_t rows) const;
  Status MakeRoom();
  Status Deliver();

  Context& context_;
  // This is the size before orientation.
  Size size_;
  size_t row_bytes_ = 0;
  // This is the caller's buffer if `in_place_`, and else `batch_` or the place
  // that the sink gave for one row.
  std::span<uint8_t> rows_;
  size_t stride_ = 0;
  bool in_place_ = false;
  bool turned_ = false;
  bool row_by_row_ = false;
  Buffer<uint8_t> batch_;
  std::optional<OrientedCanvas> canvas_;
  uint32_t batch_rows_ = 1;
  uint32_t delivered_ = 0;
  uint32_t pending_ = 0;
  bool preview_ = false;
};

}  // namespace sluice

#endif  // DECODER_OUTPUT_ROW_DELIVERY_H_
