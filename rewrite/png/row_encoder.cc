#include "rewrite/png/row_encoder.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <span>
#include <utility>

namespace sluice::rewrite {
namespace {

constexpr uint8_t kUpFilter = 2;
constexpr uint8_t kPaethFilter = 4;

// PNG 9.4.
int PaethPrediction(int left, int above, int corner) {
  const int to_left = std::abs(above - corner);
  const int to_above = std::abs(left - corner);
  const int to_corner = std::abs(left + above - 2 * corner);
  const int other = to_above <= to_corner ? above : corner;
  return to_left <= std::min(to_above, to_corner) ? left : other;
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
  CopyTo(row, samples);
  if (layout_.depth == 1) {
    for (uint8_t& byte : samples) byte = static_cast<uint8_t>(~byte);
    samples.back() &= static_cast<uint8_t>(0xFF << (8 - width_ % 8) % 8);
  } else if (layout_.depth == 16 &&
             std::endian::native == std::endian::little) {
    for (size_t i = 1; i < samples.size(); i += 2) {
      std::swap(samples[i - 1], samples[i]);
    }
  }
}

Status RowEncoder::FilterAndCompress() {
  const bool paeth = layout_.depth > 1;
  filtered_[0] = paeth ? kPaethFilter : kUpFilter;
  const std::span<uint8_t> result = filtered_.span().subspan(1);
  const Bytes lefts = row_.span().first(result.size());
  const Bytes corners = above_.span().first(result.size());
  const Bytes samples = row_.span().last(result.size());
  const Bytes aboves = above_.span().last(result.size());
  for (size_t i = 0; i < result.size(); ++i) {
    const int prediction =
        paeth ? PaethPrediction(lefts[i], aboves[i], corners[i]) : aboves[i];
    result[i] = static_cast<uint8_t>(samples[i] - prediction);
  }
  ++row_count_;
  deflater_->Write(filtered_.span());
  return deflater_->status();
}

}  // namespace sluice::rewrite
