// Converts any stored color space to gray, RGB or CMYK.
//
// Every conversion is a choice among the same steps, in the same order: undo a
// luma and chroma coding, divide by premultiplied alpha, invert between ink and
// light, multiply by black, weigh RGB into gray, and rescale to the target's
// range. The constructor chooses, and Apply runs the steps on 64 pixels.

#ifndef DECODER_PIXEL_COLOR_COLOR_TRANSFORM_H_
#define DECODER_PIXEL_COLOR_COLOR_TRANSFORM_H_

#include <cstddef>
#include <cstdint>

#include "decoder/pixel/color/sample_run.h"
#include "decoder/pixel/color/ycbcr.h"
#include "sluice/image_info.h"

namespace sluice {

enum class ColorModel : uint8_t { kGray, kRgb, kCmyk };

// Counts the components that `space` is made of, alpha aside.
size_t ColorComponents(ColorSpace space);

// Returns the picture's color space, or kUnknown if it has too few components
// for it.
ColorSpace UsableColorSpace(const ImageInfo& info);

class ColorTransform {
 public:
  ColorTransform() = default;

  // Results run from 0 to `target_max`. Only a space of four components can
  // become ColorModel::kCmyk.
  ColorTransform(const ImageInfo& info, ColorModel target, uint16_t target_max);

  // The first so many components are read.
  size_t inputs() const { return inputs_; }

  // The first so many channels are written: one if the result is gray.
  size_t outputs() const { return outputs_; }

  // Whether the inputs are JFIF's YCbCr, or are already the result.
  bool is_jfif() const { return decoding_ == Decoding::kJfif && inputs_ == 3; }
  bool is_identity() const;

  // The cost is in steps of work, which are roughly nanoseconds.
  uint32_t cost_per_pixel() const;

  // `premultiplied_by` is null unless the colors are to be divided by it.
  void Apply(const SampleRun* premultiplied_by, ColorRun& run) const;

 private:
  enum class Decoding : uint8_t { kNone, kJfif, kLumaChroma, kLab, kSignedLab };

  void ChooseDecoding(const ImageInfo& info, ColorSpace space);

  // Undoes a luma and chroma coding. Returns the range of the result.
  uint16_t Decode(ColorRun& run) const;

  Decoding decoding_ = Decoding::kNone;
  LumaChromaTransform luma_chroma_;
  LabEncoding lab_;
  uint8_t precision_ = 8;
  size_t inputs_ = 1;
  size_t outputs_ = 1;
  // Whether the decoded channels run opposite to the result.
  bool invert_ = false;
  uint16_t target_max_ = 255;
};

}  // namespace sluice

#endif  // DECODER_PIXEL_COLOR_COLOR_TRANSFORM_H_
