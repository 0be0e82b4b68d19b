#include "decoder/output/row_upsampler.h"

#include <algorithm>

#include "decoder/pixel/scalar_upsample.h"

namespace sluice {
namespace {

bool Is(SamplingRatio ratio, uint32_t factor) {
  return ratio.pixels == factor * ratio.samples;
}

bool IsWhole(SamplingRatio ratio) { return ratio.pixels % ratio.samples == 0; }

// A pixel lies `weight` / `scale` of the way from sample `before` to the next.
struct Between {
  uint32_t before = 0;
  uint32_t weight = 0;
  uint32_t scale = 1;
};

// `shift` is the siting on this axis, if there is one. With one centered sample
// for two pixels, pixel 3 is at 6 and the first sample at 1, and samples are 4
// apart. So the pixel lies 1/4 of the way from sample 1 to 2.
Between Locate(uint32_t pixel, SamplingRatio ratio,
               std::optional<uint8_t> shift) {
  // Positions are in units of 1 / (2 * ratio.samples) pixel, from the first
  // pixel's center.
  const uint64_t first =
      shift ? uint64_t{*shift} * ratio.samples : ratio.pixels - ratio.samples;
  const uint64_t at = uint64_t{2} * pixel * ratio.samples;
  const uint64_t distance = at - std::min(at, first);
  const uint32_t scale = 2 * ratio.pixels;
  return {static_cast<uint32_t>(distance / scale),
          static_cast<uint32_t>(distance % scale), scale};
}

Between LocateRow(uint32_t y, const UpsamplingPlan& plan) {
  return Locate(y, plan.down,
                plan.siting ? std::optional(plan.siting->down) : std::nullopt);
}

Between LocateColumn(uint32_t x, const UpsamplingPlan& plan) {
  return Locate(x, plan.across,
                plan.siting ? std::optional(plan.siting->right) : std::nullopt);
}

bool IsCentered(const UpsamplingPlan& plan) {
  return !plan.siting || (Is(plan.across, plan.siting->right + 1U) &&
                          Is(plan.down, plan.siting->down + 1U));
}

}  // namespace

template <typename Sample>
typename RowUpsampler<Sample>::Method RowUpsampler<Sample>::Choose(
    const UpsamplingPlan& plan) {
  // libjpeg-turbo knows neither of these, so there are no pixels to match.
  if ((plan.interpolate && !IsCentered(plan)) || !IsWhole(plan.across) ||
      !IsWhole(plan.down)) {
    return Method::kBilinear;
  }
  if (plan.interpolate) {
    if (Is(plan.across, 1) && Is(plan.down, 2)) return Method::kTriangleH1V2;
    if (Is(plan.across, 2) && plan.plane_width > 2) {
      if (Is(plan.down, 1)) return Method::kTriangleH2V1;
      if (Is(plan.down, 2)) return Method::kTriangleH2V2;
    }
  }
  return Is(plan.across, 1) ? Method::kCopy : Method::kRepeat;
}

template <typename Sample>
Status RowUpsampler<Sample>::Init(Context& context,
                                  const UpsamplingPlan& plan) {
  plan_ = plan;
  method_ = Choose(plan);
  if constexpr (sizeof(Sample) == 1) {
    kernels_ = &KernelsFor(context.options().max_cpu_level).upsample;
  } else {
    kernels_ = &kScalarUpsample<Sample>;
  }
  LimitColumns(0, plan.output_width);
  if (method_ == Method::kCopy) return Ok();
  // Doubling the width writes whole pairs.
  return row_.Allocate(context.budget(), CheckedSize(plan.output_width) + 1);
}

template <typename Sample>
void RowUpsampler<Sample>::LimitColumns(uint32_t first, uint32_t end) {
  end_ = std::min(end, plan_.output_width);
  first_ = std::min(first, end_);
}

template <typename Sample>
void RowUpsampler<Sample>::IsolateColumns() {
  margin_ = 0;
  // libjpeg-turbo does not filter a crop that is one sample wide.
  const bool doubles_width =
      method_ == Method::kTriangleH2V1 || method_ == Method::kTriangleH2V2;
  if (doubles_width && end_ - first_ <= 2) method_ = Method::kRepeat;
}

template <typename Sample>
uint64_t RowUpsampler<Sample>::WorkPerRow() const {
  const uint64_t width = end_ - first_;
  if (method_ == Method::kCopy) return 0;
  if (method_ == Method::kBilinear) return 4 * width;
  return method_ == Method::kRepeat || sizeof(Sample) > 1 ? width / 2
                                                          : width / 32;
}

template <typename Sample>
SourceRows RowUpsampler<Sample>::SourcesOf(uint32_t y,
                                           uint32_t plane_height) const {
  uint32_t near = y;
  uint32_t far = y;
  if (method_ == Method::kTriangleH1V2 || method_ == Method::kTriangleH2V2) {
    near = y / 2;
    far = y % 2 == 1 ? near + 1 : std::max(near, 1U) - 1;
  } else if (method_ == Method::kBilinear) {
    const Between row = LocateRow(y, plan_);
    near = row.before;
    far = row.weight == 0 ? near : near + 1;
  } else if (!Is(plan_.down, 1)) {
    near = far = y / (plan_.down.pixels / plan_.down.samples);
  }
  return {std::min(near, plane_height - 1), std::min(far, plane_height - 1)};
}

template <typename Sample>
std::span<const Sample> RowUpsampler<Sample>::Upsample(
    uint32_t y, std::span<const Sample> near, std::span<const Sample> far) {
  if (method_ == Method::kCopy) return near.first(plan_.output_width);
  near = near.first(plan_.plane_width);
  far = far.first(plan_.plane_width);
  if (method_ == Method::kRepeat) {
    Repeat(near);
  } else if (method_ == Method::kBilinear) {
    Bilinear(y, near, far);
  } else if (method_ == Method::kTriangleH1V2) {
    kernels_->h1v2(near.first(end_).subspan(first_), far.subspan(first_),
                   y % 2 == 1, row_.span().subspan(first_));
  } else {
    // One more sample on each side keeps the filter's edge rule out of sight.
    const size_t from = std::max(first_ / 2, margin_) - margin_;
    const size_t to = CeilDiv(end_, 2U) + margin_;
    near = near.first(std::min(near.size(), to)).subspan(from);
    if (method_ == Method::kTriangleH2V1) {
      kernels_->h2v1(near, row_.span().subspan(2 * from));
    } else {
      kernels_->h2v2(near, far.subspan(from), row_.span().subspan(2 * from));
    }
  }
  return row_.span().first(plan_.output_width);
}

template <typename Sample>
void RowUpsampler<Sample>::Repeat(std::span<const Sample> in) {
  const uint32_t factor = plan_.across.pixels / plan_.across.samples;
  const std::span<Sample> out = row_.span();
  // The row's end can cut the last sample's run short.
  const size_t first = first_ / factor;
  const size_t whole = end_ / factor;
  kernels_->repeat(in.first(whole).subspan(first), factor,
                   out.subspan(first * factor));
  for (size_t x = whole * factor; x < end_; ++x) out[x] = in[whole];
}

template <typename Sample>
void RowUpsampler<Sample>::Bilinear(uint32_t y, std::span<const Sample> near,
                                    std::span<const Sample> far) {
  const Between row = LocateRow(y, plan_);
  const auto column_at = [&](size_t x) {
    x = std::min(x, near.size() - 1);
    return near[x] * (row.scale - row.weight) + far[x] * row.weight;
  };
  for (uint32_t x = first_; x < end_; ++x) {
    const Between column = LocateColumn(x, plan_);
    const uint32_t sum =
        column_at(column.before) * (column.scale - column.weight) +
        column_at(column.before + size_t{1}) * column.weight;
    const uint32_t scale = row.scale * column.scale;
    row_[x] = static_cast<Sample>((sum + scale / 2) / scale);
  }
}

template class RowUpsampler<uint8_t>;
template class RowUpsampler<uint16_t>;

}  // namespace sluice
