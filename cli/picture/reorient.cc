#include "cli/picture/reorient.h"

#include <algorithm>
#include <vector>

namespace sluice::cli {
namespace {

// A band is tall enough to use each cache line of a column that is read, and
// small enough to stay in the cache itself.
constexpr size_t kMaxBandRows = 32;
constexpr size_t kMaxBandBytes = size_t{1} << 19;

// Upright rows that are being filled in.
struct Band {
  uint32_t first = 0;
  uint32_t count = 0;
  size_t row_bytes = 0;
  std::span<uint8_t> bytes;
};

template <size_t kBits>
void CopyPixel(std::span<const uint8_t> from, size_t from_x,
               std::span<uint8_t> to, size_t to_x) {
  if constexpr (kBits == 1) {
    const int bit = from[from_x / 8] >> (7 - from_x % 8) & 1;
    to[to_x / 8] |= static_cast<uint8_t>(bit << (7 - to_x % 8));
  } else {
    constexpr size_t kBytes = kBits / 8;
    std::copy_n(from.subspan(from_x * kBytes, kBytes).begin(), kBytes,
                to.subspan(to_x * kBytes, kBytes).begin());
  }
}

template <size_t kBits>
void FillBand(const StoredRows& stored, Orientation orientation, Band band) {
  const auto [width, height] = stored.size;
  const uint32_t last_x = width - 1;
  const bool reverse_x = ReversesColumns(orientation);
  const auto column = [=](uint32_t x) { return reverse_x ? last_x - x : x; };
  const auto source = [&](uint32_t y) {
    return stored.row(ReversesRows(orientation) ? stored.size.height - 1 - y
                                                : y);
  };
  const auto target = [&](uint32_t y) {
    return band.bytes.subspan(y * band.row_bytes, band.row_bytes);
  };
  if (SwapsAxes(orientation)) {
    for (uint32_t x = 0; x < height; ++x) {
      const std::span<const uint8_t> from = source(x);
      for (uint32_t y = 0; y < band.count; ++y) {
        CopyPixel<kBits>(from, column(band.first + y), target(y), x);
      }
    }
    return;
  }
  for (uint32_t y = 0; y < band.count; ++y) {
    const std::span<const uint8_t> from = source(band.first + y);
    const std::span<uint8_t> to = target(y);
    for (uint32_t x = 0; x < width; ++x)
      CopyPixel<kBits>(from, column(x), to, x);
  }
}

auto BandFiller(const PixelLayout& layout) {
  switch (layout.bits_per_pixel()) {
    case 1:
      return FillBand<1>;
    case 8:
      return FillBand<8>;
    case 16:
      return FillBand<16>;
    case 24:
      return FillBand<24>;
    case 32:
      return FillBand<32>;
    case 48:
      return FillBand<48>;
    default:
      return FillBand<64>;
  }
}

}  // namespace

void Reorient(const StoredRows& stored, Orientation orientation,
              absl::FunctionRef<void(std::span<const uint8_t>)> emit) {
  const Size size = Upright(stored.size, orientation);
  const size_t row_bytes = stored.layout.RowBytes(size.width);
  const auto band_rows = static_cast<uint32_t>(
      std::clamp<size_t>(kMaxBandBytes / row_bytes, 1, kMaxBandRows));
  std::vector<uint8_t> bytes;
  for (uint32_t first = 0; first < size.height;) {
    const uint32_t count = std::min(band_rows, size.height - first);
    bytes.assign(count * row_bytes, 0);
    BandFiller(stored.layout)(stored, orientation,
                              {first, count, row_bytes, bytes});
    emit(bytes);
    first += count;
  }
}

}  // namespace sluice::cli
