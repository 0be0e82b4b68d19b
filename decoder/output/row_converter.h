// Turns one row of stored components into one row of a pixel format.
//
// The constructor picks a Method once. The common 8-bit cases are a plain copy,
// or one call of a vector kernel. All others go in runs of 64 pixels: the
// samples are widened to 16 bits, put through the ColorTransform (or only
// rescaled, for a stored format), and interleaved into the row.

#ifndef DECODER_OUTPUT_ROW_CONVERTER_H_
#define DECODER_OUTPUT_ROW_CONVERTER_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/bytes.h"
#include "decoder/output/pixel_layout.h"
#include "decoder/output/raster_sink.h"
#include "decoder/pixel/color/color_transform.h"
#include "decoder/pixel/kernels.h"

namespace sluice {

// Takes no memory. Every `out` holds exactly the columns of `window`, in the
// UnpackedFormat of the request.
class RowConverter {
 public:
  // CheckRequest has accepted `request`.
  RowConverter(const ImageInfo& info, const Request& request,
               const Region& window, const Kernels& kernels);

  // Only so many of the first components are read.
  uint8_t components() const;

  // The cost is in steps of work. It is zero for a copy or a vector kernel.
  uint32_t cost_per_pixel() const;

  void Convert(PlanarRow<uint8_t> row, std::span<uint8_t> out) const;
  void Convert(PlanarRow<uint16_t> row, std::span<uint8_t> out) const;

  // Serves only PixelFormat::kBilevel.
  void ConvertBits(Bytes bits, std::span<uint8_t> out) const;

  // Fills a row whose data is lost with mid-gray, or with white if it is
  // bi-level.
  void Conceal(std::span<uint8_t> out) const;

 private:
  enum class Method : uint8_t { kCopy, kKernel, kColor, kStored, kPackBilevel };

  void ChooseShortcut(const Kernels& kernels);

  template <typename Sample>
  void ConvertColor(PlanarRow<Sample> row, std::span<uint8_t> out) const;
  template <typename Sample>
  void ConvertStored(PlanarRow<Sample> row, std::span<uint8_t> out) const;

  // Writes as many pixels of the run as `out` has room for.
  void Store(const ColorRun& color, const SampleRun& alpha,
             std::span<uint8_t> out) const;

  PixelFormat format_;
  PixelLayout layout_;
  uint32_t left_;
  uint32_t width_;
  uint16_t stored_max_;
  uint16_t target_max_;
  bool bilevel_;
  bool zero_is_white_;
  // This is also kNone if the picture's alpha does not affect the result.
  Alpha alpha_ = Alpha::kNone;
  size_t alpha_component_;
  ColorTransform transform_;
  Method method_ = Method::kColor;
  // The kernel only interleaves, unless it is the whole of Method::kKernel.
  ColorKernel kernel_;
  Packing packing_;
};

// Turns a row of PixelFormat::kRgb8 into one of kRgb565.
void PackRgb565(Bytes rgb, std::span<uint8_t> out);

}  // namespace sluice

#endif  // DECODER_OUTPUT_ROW_CONVERTER_H_
