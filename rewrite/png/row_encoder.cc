#include "rewrite/png/row_encoder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <span>
#include <utility>

#include "decoder/output/packed_bits.h"

namespace sluice::rewrite {
namespace {

enum PngFilter : uint8_t {
  kSubFilter = 1,
  kUpFilter,
  kAverageFilter,
  kPaethFilter
};

// Returns the neighbor that is nearest to left + above - corner (PNG 9.4).
int PaethPrediction(int left, int above, int corner) {
  const int to_left = std::abs(above - corner);
  const int to_above = std::abs(left - corner);
  const int to_corner = std::abs(left + above - 2 * corner);
  const int other = to_above <= to_corner ? above : corner;
  return to_left <= std::min(to_above, to_corner) ? left : other;
}

// The bytes of a row, and at the same index the neighbors of each.
struct FilterInput {
  uint8_t Difference(PngFilter filter, size_t i) const {
    const int prediction =
        filter == kSubFilter  ? lefts[i]
        : filter == kUpFilter ? aboves[i]
        : filter == kAverageFilter
            ? (lefts[i] + aboves[i]) / 2
            : PaethPrediction(lefts[i], aboves[i], corners[i]);
    return static_cast<uint8_t>(samples[i] - prediction);
  }

  Bytes samples;
  Bytes lefts;
  Bytes aboves;
  Bytes corners;
};

PngFilter ChooseFilter(const FilterInput& row) {
  // A prime step visits every channel.
  constexpr size_t kStep = 13;
  std::array<uint64_t, 4> sums = {};
  for (size_t i = 0; i < row.samples.size(); i += kStep) {
    for (const PngFilter filter :
         {kSubFilter, kUpFilter, kAverageFilter, kPaethFilter}) {
      sums[filter - kSubFilter] +=
          std::abs(static_cast<int8_t>(row.Difference(filter, i)));
    }
  }
  return static_cast<PngFilter>(
      kSubFilter + (std::ranges::min_element(sums) - sums.begin()));
}

// There is one loop for each filter, so that the compiler can vectorize it.
template <PngFilter kFilter>
void ApplyFilter(FilterInput row, std::span<uint8_t> result) {
  for (size_t i = 0; i < result.size(); ++i)
    result[i] = row.Difference(kFilter, i);
}

}  // namespace

Status RowEncoder::Open(Budget& budget, const PngLayout& layout, uint32_t width,
                        ByteWriter& out) {
  layout_ = layout;
  width_ = width;
  const uint64_t pixel_bits = uint64_t{layout.channels} * layout.depth;
  pixel_size_ = static_cast<size_t>(CeilDiv(pixel_bits, 8));
  const uint64_t row_size = CeilDiv(pixel_bits * width, 8);
  SLUICE_RETURN_IF_ERROR(row_.Allocate(budget, row_size + pixel_size_));
  SLUICE_RETURN_IF_ERROR(above_.Allocate(budget, row_size + pixel_size_));
  SLUICE_RETURN_IF_ERROR(filtered_.Allocate(budget, row_size + 1));
  SLUICE_ASSIGN_OR_RETURN(deflater_, MakeDeflater(budget, out));
  return Ok();
}

Status RowEncoder::AddRow(Bytes row) {
  std::swap(row_, above_);
  Load(row);
  return FilterAndCompress();
}

Status RowEncoder::Finish(uint32_t height) {
  CopyTo(row_.span(), above_.span());
  while (row_count_ < height) SLUICE_RETURN_IF_ERROR(FilterAndCompress());
  return deflater_->Finish();
}

// In PNG a set bit is white, and 16-bit samples are big-endian.
void RowEncoder::Load(Bytes row) {
  const std::span<uint8_t> samples = row_.span().subspan(pixel_size_);
  if (layout_.channels == 2) {
    // The second half of an RGBA pixel is its blue, which is the gray, and
    // alpha.
    for (size_t i = 0; i < samples.size(); i += pixel_size_)
      CopyTo(row.subspan(2 * i + pixel_size_, pixel_size_), samples.subspan(i));
  } else {
    CopyTo(row, samples);
  }
  if (layout_.depth == 1) {
    FinishBits(/*invert=*/true, width_, samples);
  } else if (layout_.depth == 16 &&
             std::endian::native == std::endian::little) {
    for (size_t i = 1; i < samples.size(); i += 2) {
      std::swap(samples[i - 1], samples[i]);
    }
  }
}

Status RowEncoder::FilterAndCompress() {
  constexpr std::array kAppliers = {
      ApplyFilter<kSubFilter>, ApplyFilter<kUpFilter>,
      ApplyFilter<kAverageFilter>, ApplyFilter<kPaethFilter>};
  const std::span<uint8_t> result = filtered_.span().subspan(1);
  const FilterInput row = {.samples = row_.span().last(result.size()),
                           .lefts = row_.span().first(result.size()),
                           .aboves = above_.span().last(result.size()),
                           .corners = above_.span().first(result.size())};
  // Arithmetic on bytes of eight pixels predicts nothing, but equal rows do.
  const PngFilter filter = layout_.depth == 1 ? kUpFilter : ChooseFilter(row);
  filtered_[0] = filter;
  kAppliers[filter - kSubFilter](row, result);
  ++row_count_;
  deflater_->Write(filtered_.span());
  return deflater_->status();
}

}  // namespace sluice::rewrite
