#include "bindings/libjpeg/destinations.h"

#include <algorithm>

#include "decoder/base/bytes.h"

namespace sluice::libjpeg {

std::span<uint8_t> Scanlines::PlaceRow(uint32_t index) {
  if (index < first_ || full()) return {};
  return SpanOf(rows_[count_], row_bytes_);
}

void Scanlines::TakeRow(const Rows& row) {
  const std::span<uint8_t> place = PlaceRow(row.first);
  if (place.empty()) return;
  if (row.data.data() != place.data()) CopyTo(row.data, place);
  ++count_;
}

template <typename Row>
std::span<Row> ImcuRow::Claim(uint8_t component, uint32_t y, Row* rows) {
  const PlaneShape& shape = plan_.planes[component];
  if (y / shape.rows_per_imcu != index_) return {};
  const uint32_t end = y + 1 == shape.decoded_rows ? shape.height : y + 1;
  // The decoder goes through the components in order.
  full_ = component + 1U == plan_.plane_count &&
          (end == shape.height || end % shape.rows_per_imcu == 0);
  return SpanOf(rows, shape.rows_per_imcu)
      .subspan(y % shape.rows_per_imcu, end - y);
}

// The decoder gives no samples outside the picture, so the edges are repeated.
void RawData::TakePlaneRow(uint8_t component, const Rows& row) {
  const PlaneShape& shape = plan().planes[component];
  const std::span<JSAMPROW> rows =
      Claim(component, row.first, planes_[component]);
  for (size_t i = 0; i < rows.size() && shape.needed; ++i) {
    const std::span<uint8_t> out = SpanOf(rows[i], shape.width);
    CopyTo(row.data, out);
    std::ranges::fill(out.subspan(row.data.size()), row.data.back());
  }
}

Blocks::Blocks(Info& info, const OutputPlan& plan, uint32_t index,
               std::span<jvirt_barray_ptr> arrays)
    : ImcuRow(plan, index) {
  for (size_t c = 0; c < arrays.size(); ++c) {
    const uint32_t rows = plan.planes[c].rows_per_imcu;
    planes_[c] = info.mem->access_virt_barray(Common(info), arrays[c],
                                              index * rows, rows, TRUE);
  }
}

void Blocks::TakeBlocks(const CoefficientRow& row) {
  const size_t width = plan().planes[row.component].width;
  for (JBLOCKROW blocks :
       Claim(row.component, row.block_row, planes_[row.component])) {
    const std::span<JCOEF> out =
        SpanOf(reinterpret_cast<JCOEF*>(blocks), width * DCTSIZE2);
    CopyTo(row.coefficients, out.subspan(size_t{row.first_block} * DCTSIZE2));
  }
}

}  // namespace sluice::libjpeg
