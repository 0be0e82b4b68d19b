// Stands for a codec in front of the output stage.

#ifndef TESTS_OUTPUT_OUTPUT_RIG_H_
#define TESTS_OUTPUT_OUTPUT_RIG_H_

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "decoder/output/output.h"
#include "tests/support/random.h"
#include "tests/support/recording_sink.h"
#include "tests/support/require.h"

namespace sluice::test {

using Samples = std::vector<uint16_t>;

struct StoredPicture {
  uint16_t at(size_t x, size_t y, size_t component) const {
    return samples[(y * info.width + x) * info.component_count + component];
  }

  ImageInfo info;
  // Interleaved.
  Samples samples;
};

inline StoredPicture RandomPicture(ColorSpace space, int components,
                                   int precision, Size size) {
  StoredPicture picture;
  picture.info.color_space = space;
  picture.info.component_count = static_cast<uint8_t>(components);
  picture.info.precision = static_cast<uint8_t>(precision);
  picture.info.width = size.width;
  picture.info.height = size.height;
  Random random(precision * 100 + components);
  const uint64_t max = (1 << precision) - 1;
  picture.samples.resize(size_t{size.width} * size.height * components);
  for (uint16_t& sample : picture.samples) {
    sample = random.OneIn(8) ? random.Below(2) * max : random.Below(max + 1);
  }
  return picture;
}

class OutputRig {
 public:
  OutputRig(const ImageInfo& info, const Request& request,
            const Options& options = {}, bool codec_scales = false)
      : sink_(request),
        context_(options, sink_),
        output_(Output::Begin(context_, info, codec_scales).Get()) {}

  Status begun() const { return output_.status(); }
  Output* operator->() { return (*output_).get(); }
  const Budget& budget() const { return context_.budget(); }
  RecordingSink& sink() { return sink_; }
  const Recording& recording() const { return sink_.recording(); }

  // Components that the demand leaves out get no samples.
  Status Write(const StoredPicture& picture, uint32_t first, uint32_t end) {
    for (uint32_t y = first; y < end; ++y) {
      SLUICE_RETURN_IF_ERROR(picture.info.precision > 8
                                 ? WriteAs<uint16_t>(picture, y)
                                 : WriteAs<uint8_t>(picture, y));
    }
    return Ok();
  }

  const Raster& End() {
    Require((*this)->End().Get().ok(), "the output ends well");
    Require(recording().violation.empty(), recording().violation);
    return recording().pixels;
  }

 private:
  template <typename Sample>
  Status WriteAs(const StoredPicture& picture, uint32_t y) {
    std::vector<std::vector<Sample>> rows(picture.info.component_count);
    for (size_t c = 0; c < (*this)->demand().components; ++c) {
      for (size_t x = 0; x < picture.info.width; ++x)
        rows[c].push_back(picture.at(x, y, c));
    }
    const std::vector<std::span<const Sample>> views(rows.begin(), rows.end());
    return (*this)->WriteRow(PlanarRow<Sample>(views));
  }

  RecordingSink sink_;
  Context context_;
  Result<Owned<Output>> output_;
};

inline Raster Render(const StoredPicture& picture, const Request& request) {
  OutputRig rig(picture.info, request);
  Require(rig.begun().ok(), rig.begun().ToString());
  Require(rig.Write(picture, 0, picture.info.height).ok(), "rows are taken");
  return rig.End();
}

constexpr bool Is16Bit(PixelFormat format) {
  return format == PixelFormat::kGray16 || format == PixelFormat::kRgb16 ||
         format == PixelFormat::kRgba16 || format == PixelFormat::kCmyk16 ||
         format == PixelFormat::kStored16;
}

inline Samples SamplesOf(const Raster& raster, PixelFormat format) {
  return Is16Bit(format) ? raster.Words()
                         : Samples(raster.bytes.begin(), raster.bytes.end());
}

inline Samples RenderSamples(const StoredPicture& picture,
                             const Request& request) {
  return SamplesOf(Render(picture, request), request.format);
}

}  // namespace sluice::test

#endif  // TESTS_OUTPUT_OUTPUT_RIG_H_
