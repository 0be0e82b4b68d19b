#include "rewrite/pixel/resampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rewrite/pixel/portable_math.h"

namespace sluice::rewrite {
namespace {

constexpr double kLobes = 3;
constexpr uint64_t kStepsPerWeight = 40;

double Sinc(double x) { return x == 0 ? 1 : SinPi(x) / (std::numbers::pi * x); }

// Returns the boundary between input pixels that is nearest to a place in the
// output.
uint32_t InputBoundary(const ResampledAxis& axis, double place) {
  return static_cast<uint32_t>(std::clamp<double>(
      place * axis.extent / axis.output + 0.5, 0, axis.input));
}

}  // namespace

uint32_t ResampledAxis::Start(uint32_t index) const {
  return InputBoundary(*this, index + 0.5 - kLobes);
}

uint32_t ResampledAxis::End(uint32_t index) const {
  return InputBoundary(*this, index + 0.5 + kLobes);
}

double ResampledAxis::Weight(uint32_t index, uint32_t input_index) const {
  const double distance = (input_index + 0.5) * output / extent - (index + 0.5);
  return Sinc(distance) * Sinc(distance / kLobes);
}

Status Resampler::Open(Budget& budget) {
  SLUICE_RETURN_IF_ERROR(MakeFilter(budget));
  const size_t channels = layout_.channels;
  SLUICE_RETURN_IF_ERROR(
      loaded_.Allocate(budget, CheckedSize(across_.input) * channels));
  // The last taps of the filter have no weight, and may lie past the row's end.
  const CheckedSize padded =
      (CheckedSize(across_.input) + taps_) * channels + 1;
  for (OpenRow& row : std::span(open_).first(std::min(kOpenRows, down_.output)))
    SLUICE_RETURN_IF_ERROR(row.sums.Allocate(budget, padded));
  SLUICE_RETURN_IF_ERROR(
      filtered_.Allocate(budget, CheckedSize(across_.output) * channels + 1));
  return output_.Allocate(budget, layout_.RowBytes(across_.output));
}

Status Resampler::MakeFilter(Budget& budget) {
  // Each input pixel has six weights. A tiny file can be millions of pixels
  // wide.
  SLUICE_RETURN_IF_ERROR(
      budget.ChargeWork(CheckedSize(across_.input) * 6 * kStepsPerWeight));
  SLUICE_RETURN_IF_ERROR(starts_.Allocate(budget, across_.output));
  uint32_t widest = 0;
  for (uint32_t x = 0; x < across_.output; ++x) {
    starts_[x] = across_.Start(x);
    widest = std::max(widest, across_.End(x) - starts_[x]);
  }
  const uint64_t taps = CeilDiv(uint64_t{widest}, kFilterLanes) * kFilterLanes;
  SLUICE_RETURN_IF_ERROR(
      weights_.Allocate(budget, CheckedSize(taps) * across_.output));
  taps_ = static_cast<size_t>(taps);
  for (uint32_t x = 0; x < across_.output; ++x) {
    const std::span<float> weights =
        weights_.span().subspan(x * taps_, across_.End(x) - starts_[x]);
    double total = 0;
    for (uint32_t i = 0; i < weights.size(); ++i) {
      weights[i] = static_cast<float>(across_.Weight(x, starts_[x] + i));
      total += weights[i];
    }
    for (float& weight : weights) weight = static_cast<float>(weight / total);
  }
  return Ok();
}

Status Resampler::AddRow(Bytes row) {
  Load(row);
  const uint32_t input_y = rows_taken_++;
  for (uint32_t y = rows_delivered_;
       y < down_.output && down_.Start(y) <= input_y; ++y) {
    OpenRow& open = open_[y % kOpenRows];
    const auto weight = static_cast<float>(down_.Weight(y, input_y));
    kernels_->add_weighted(loaded_.span(), weight, open.sums.span());
    open.weight += weight;
  }
  while (rows_delivered_ < down_.output &&
         down_.End(rows_delivered_) <= rows_taken_) {
    SLUICE_RETURN_IF_ERROR(Deliver(open_[rows_delivered_++ % kOpenRows]));
  }
  return Ok();
}

// Colors are weighted by their alpha, so that hidden ones do not seep out.
void Resampler::Load(Bytes row) {
  const std::span<float> loaded = loaded_.span();
  if (layout_.sample_bytes == 1) {
    kernels_->widen(row, loaded);
  } else {
    for (size_t i = 0; i < loaded.size(); ++i)
      loaded[i] = SampleAt(row, layout_, i);
  }
  if (layout_.channels != 4) return;
  for (size_t i = 0; i < loaded.size(); i += 4) {
    for (float& color : loaded.subspan(i, 3)) color *= loaded[i + 3];
  }
}

Status Resampler::Deliver(OpenRow& row) {
  const std::span<float> filtered = filtered_.span();
  kernels_->filter(row.sums.span(), layout_.channels,
                   {starts_.span(), weights_.span(), taps_}, filtered);
  const auto factor = static_cast<float>(1 / row.weight);
  const size_t count = filtered.size() - 1;
  const PixelLayout layout = layout_;
  const std::span<uint8_t> output = output_.span();
  for (size_t i = 0; i < count; ++i) {
    float value = filtered[i] * factor;
    if (layout.channels == 4 && i % 4 != 3) {
      const float alpha = filtered[i | 3] * factor;
      value = alpha >= 0.5F ? value / alpha : 0;
    }
    SetSample(output, layout, i, value);
  }
  std::ranges::fill(row.sums, 0);
  row.weight = 0;
  return next_->AddRow(output);
}

}  // namespace sluice::rewrite
