#include "decoder/output/held_picture.h"

#include <algorithm>
#include <utility>

#include "decoder/output/orientation.h"
#include "decoder/output/oriented_canvas.h"

namespace sluice {
namespace {

constexpr size_t kHeldBlockBytes = size_t{1} << 20;

// A batch is tall enough to use each cache line of a column that is read, and
// small enough to stay in the cache itself.
constexpr uint64_t kMaxUprightRows = 32;
constexpr uint64_t kMaxUprightBytes = uint64_t{1} << 19;

}  // namespace

HeldPicture::HeldPicture(Budget& budget, Orientation orientation,
                         PixelLayout layout, uint32_t width)
    : budget_(&budget),
      orientation_(orientation),
      layout_(layout),
      width_(width),
      row_bytes_(static_cast<size_t>(layout.RowBytes(width))),
      block_rows_(static_cast<uint32_t>(
          kHeldBlockBytes /
          std::clamp<size_t>(row_bytes_, 1, kHeldBlockBytes))) {}

Status HeldPicture::Keep(const Rows& rows) {
  for (uint32_t i = 0; i < rows.count; ++i) {
    const uint32_t y = rows.first + i;
    if (y / block_rows_ == blocks_.size()) {
      Buffer<uint8_t> block;
      SLUICE_RETURN_IF_ERROR(
          block.AllocateUninitialized(*budget_, block_rows_ * row_bytes_));
      SLUICE_RETURN_IF_ERROR(blocks_.PushBack(*budget_, std::move(block)));
    }
    CopyTo(rows.row(i), From(y));
    row_count_ = std::max(row_count_, y + 1);
  }
  return Ok();
}

Result<Rows> HeldPicture::UprightRows(uint32_t top, uint32_t height,
                                      uint32_t first) {
  const Size upright = UprightSize({width_, height}, orientation_);
  const uint64_t row_bytes = layout_.RowBytes(upright.width);
  const auto count = static_cast<uint32_t>(std::clamp<uint64_t>(
      kMaxUprightBytes / row_bytes, 1,
      std::min<uint64_t>(kMaxUprightRows, upright.height - first)));
  if (batch_.size() != row_bytes * count || top + height > row_count_)
    SLUICE_RETURN_IF_ERROR(batch_.Allocate(*budget_, row_bytes * count));
  const size_t stride = batch_.size() / count;

  const Region part = StoredRegion({0, first, upright.width, count},
                                   {width_, height}, orientation_)
                          .value_or(Region());
  OrientedCanvas canvas(orientation_, layout_, {part.width, part.height},
                        batch_.span(), stride);
  const uint32_t begin = top + part.y;
  const uint32_t end = std::min(begin + part.height, row_count_);
  for (uint32_t y = begin; y < end;) {
    const uint32_t in_block = std::min(end - y, block_rows_ - y % block_rows_);
    canvas.Place(y - begin, {From(y), row_bytes_, in_block, part.x});
    y += in_block;
  }
  Rows rows = {.first = first,
               .count = count,
               .width = upright.width,
               .row_bytes = stride,
               .stride = stride};
  rows.data = batch_.span();
  return rows;
}

}  // namespace sluice
