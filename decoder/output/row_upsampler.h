// Brings one subsampled component to the picture's size, a row at a time.
//
// Where libjpeg-turbo can decode the picture, its pixels are matched: a ratio
// of two uses its triangle filters (scalar_upsample.h), and other whole ratios
// repeat samples. Fractional ratios, and samples that are not centered, are
// interpolated bilinearly. An output row needs at most two rows of the plane.
// The caller keeps those: it asks SourcesOf which, and passes them to Upsample.

#ifndef DECODER_OUTPUT_ROW_UPSAMPLER_H_
#define DECODER_OUTPUT_ROW_UPSAMPLER_H_

#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/pixel/kernels.h"

namespace sluice {

// Where a component's first sample lies, in half pixels right of and below the
// center of the first pixel. Co-sited is {0, 0}; JFIF's 4:2:0 would be {1, 1}.
struct Siting {
  uint8_t right = 0;
  uint8_t down = 0;
};

// A component has `samples` for every `pixels` of the picture, on one axis.
struct SamplingRatio {
  uint32_t samples = 1;
  uint32_t pixels = 1;
};

struct UpsamplingPlan {
  uint32_t plane_width = 0;
  uint32_t output_width = 0;
  SamplingRatio across;
  SamplingRatio down;
  // If this is false, whole ratios repeat samples, wherever they are sited.
  bool interpolate = true;
  // Without a siting, samples are centered, and get libjpeg-turbo's filters.
  std::optional<Siting> siting = std::nullopt;
};

// The two rows of the plane that an output row is made from.
struct SourceRows {
  uint32_t near = 0;
  uint32_t far = 0;
};

template <typename Sample>
class RowUpsampler {
 public:
  Status Init(Context& context, const UpsamplingPlan& plan);

  // From now on only output columns `first` up to `end` need be right.
  void LimitColumns(uint32_t first, uint32_t end);
  // The filters then take those columns for the whole row.
  void IsolateColumns();

  // Returns what the caller should charge for each row, in steps.
  uint64_t WorkPerRow() const;

  SourceRows SourcesOf(uint32_t y, uint32_t plane_height) const;

  // Makes output row `y` from the rows that SourcesOf named. The result is
  // valid until the next call, and may be `near` itself.
  std::span<const Sample> Upsample(uint32_t y, std::span<const Sample> near,
                                   std::span<const Sample> far);

 private:
  enum class Method : uint8_t {
    kCopy,
    kRepeat,
    kTriangleH2V1,
    kTriangleH1V2,
    kTriangleH2V2,
    kBilinear,
  };

  static Method Choose(const UpsamplingPlan& plan);
  void Repeat(std::span<const Sample> in);
  void Bilinear(uint32_t y, std::span<const Sample> near,
                std::span<const Sample> far);

  UpsamplingPlan plan_;
  Method method_ = Method::kCopy;
  const UpsampleKernels<Sample>* kernels_ = nullptr;
  uint32_t first_ = 0;
  uint32_t end_ = 0;
  // So many samples on each side of those columns are filtered too.
  uint32_t margin_ = 1;
  Buffer<Sample> row_;
};

extern template class RowUpsampler<uint8_t>;
extern template class RowUpsampler<uint16_t>;

}  // namespace sluice

#endif  // DECODER_OUTPUT_ROW_UPSAMPLER_H_
