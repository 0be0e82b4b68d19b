#include "decoder/output/oriented_canvas.h"

#include <algorithm>
#include <cstring>

#include "decoder/base/unchecked.h"
#include "decoder/output/orientation.h"
#include "decoder/output/packed_bits.h"

namespace sluice {
namespace {

// Fills `to` with the pixels of `size` bytes that lie `step` apart in `from`.
template <size_t kPixelBytes>
void GatherPixels(Bytes from, size_t step, size_t size, bool reverse,
                  std::span<uint8_t> to) {
  if constexpr (kPixelBytes != 0) size = kPixelBytes;
  const size_t count = to.size() / size;
  SLUICE_CHECK(count > 0 && (count - 1) * step + size <= from.size());
  SLUICE_UNCHECKED_BEGIN
  for (size_t i = 0; i < count; ++i) {
    const size_t source = reverse ? count - 1 - i : i;
    std::memcpy(to.data() + i * size, from.data() + source * step, size);
  }
  SLUICE_UNCHECKED_END
}

void Prefetch(Bytes bytes) {
  constexpr size_t kCacheLine = 64;
  for (size_t i = 0; i < bytes.size(); i += kCacheLine)
    __builtin_prefetch(&bytes[i]);
  __builtin_prefetch(&bytes.back());
}

}  // namespace

OrientedCanvas::OrientedCanvas(Orientation orientation, PixelLayout layout,
                               Size stored, std::span<uint8_t> buffer,
                               size_t stride)
    : swap_axes_(SwapsAxes(orientation)),
      reverse_x_(ReversesColumns(orientation)),
      reverse_y_(ReversesRows(orientation)),
      layout_(layout),
      stored_(stored),
      row_bytes_(static_cast<size_t>(layout.RowBytes(stored.width))),
      buffer_(buffer),
      stride_(stride) {
  if (!layout.packed_bits()) return;
  // Bits are set one by one, which would leave each line's padding as it was.
  const Size turned = UprightSize(stored, orientation);
  const auto line_bytes = static_cast<size_t>(layout.RowBytes(turned.width));
  for (size_t y = 0; y < turned.height; ++y) {
    std::ranges::fill(Line(y).first(line_bytes), 0);
  }
}

template <size_t kPixelBytes>
void OrientedCanvas::PlacePixels(uint32_t first, Source rows) {
  const size_t size = kPixelBytes != 0 ? kPixelBytes : layout_.pixel_bytes();
  const size_t count = rows.count;
  if (!swap_axes_) {
    for (size_t i = 0; i < count; ++i) {
      GatherPixels<kPixelBytes>(rows.row(i), size, size, reverse_x_,
                                Line(MapY(first + i)).first(row_bytes_));
    }
    return;
  }
  const size_t left = std::min(MapY(first), MapY(first + count - 1)) * size;
  const auto run = [&](size_t x) {
    return Line(MapX(x)).subspan(left, count * size);
  };
  for (size_t x = 0; x < stored_.width; ++x) {
    // Lines are too far apart for the hardware to see the next one coming.
    constexpr size_t kLinesAhead = 8;
    if (x + kLinesAhead < stored_.width) Prefetch(run(x + kLinesAhead));
    GatherPixels<kPixelBytes>(rows.data.subspan((rows.left + x) * size),
                              rows.stride, size, reverse_y_, run(x));
  }
}

void OrientedCanvas::PlaceBits(uint32_t first, Source rows) {
  for (size_t x = 0; x < stored_.width; ++x) {
    for (size_t i = 0; i < rows.count; ++i) {
      const bool bit = BitAt(rows.row(i), rows.left + x);
      if (swap_axes_) {
        SetBit(Line(MapX(x)), MapY(first + i), bit);
      } else {
        SetBit(Line(MapY(first + i)), MapX(x), bit);
      }
    }
  }
}

void OrientedCanvas::Place(uint32_t first, const Source& rows) {
  if (!swap_axes_ && !reverse_x_) {
    for (size_t i = 0; i < rows.count; ++i) {
      CopyTo(rows.row(i).first(row_bytes_), Line(MapY(first + i)));
    }
    return;
  }
  switch (layout_.pixel_bytes()) {
    case 0:
      PlaceBits(first, rows);
      break;
    case 1:
      PlacePixels<1>(first, rows);
      break;
    case 2:
      PlacePixels<2>(first, rows);
      break;
    case 3:
      PlacePixels<3>(first, rows);
      break;
    case 4:
      PlacePixels<4>(first, rows);
      break;
    case 6:
      PlacePixels<6>(first, rows);
      break;
    case 8:
      PlacePixels<8>(first, rows);
      break;
    default:
      PlacePixels<0>(first, rows);
  }
}

void OrientedCanvas::ShiftLeft(std::span<uint8_t> line, size_t from, size_t to,
                               size_t count) const {
  if (!layout_.packed_bits()) {
    const size_t size = layout_.pixel_bytes();
    CopyTo(line.subspan(from * size, count * size), line.subspan(to * size));
    return;
  }
  for (size_t i = 0; i < count; ++i) {
    SetBit(line, to + i, BitAt(line, from + i));
    SetBit(line, from + i, false);
  }
}

void OrientedCanvas::Shrink(uint32_t height, uint32_t placed) {
  const size_t from = stored_.height - placed;
  const size_t to = height - placed;
  stored_.height = height;
  if (!reverse_y_ || from == to) return;
  if (swap_axes_) {
    for (size_t x = 0; x < stored_.width; ++x)
      ShiftLeft(Line(x), from, to, placed);
  } else {
    for (size_t i = 0; i < placed; ++i) {
      CopyTo(Line(from + i).first(row_bytes_), Line(to + i));
    }
  }
}

}  // namespace sluice
