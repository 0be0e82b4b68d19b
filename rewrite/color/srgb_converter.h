// Converts rows of pixels to sRGB, through their color profile.
//
// In general each pixel goes through the IccTransform. Most uploads are 8-bit
// RGB with a matrix profile, where the channels simply add their light. For
// those, the light of each sample is looked up, and so is the code of the sum.

#ifndef REWRITE_COLOR_SRGB_CONVERTER_H_
#define REWRITE_COLOR_SRGB_CONVERTER_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/color/icc_transform.h"
#include "rewrite/color/tone_curve.h"
#include "rewrite/pixel/row_sink.h"

namespace sluice::rewrite {

class SrgbConverter final : public RowSink {
 public:
  // `profile` must come from RebuildIccProfile, and outlive the converter.
  Status Read(Budget& budget, Bytes profile);

  // Whether the profile is sRGB, give or take the rounding of its numbers.
  bool ChangesNothing() const;

  // Returns about how long a pixel takes, after Open.
  uint64_t steps_per_pixel() const { return lights_.empty() ? 64 : 8; }

  // `in` starts with the profile's channels. `out` is gray, RGB or RGBA, and
  // takes its alpha from the fourth channel of `in`.
  Status Open(Budget& budget, uint32_t width, PixelLayout in, PixelLayout out,
              RowSink& next);
  Status AddRow(Bytes row) override;

 private:
  // Returns the sRGB value of `linear`, from 0 to 1.
  float Encode(float linear) const;
  Status MakeTables(Budget& budget);
  void ConvertByTables(Bytes row);
  void ConvertInFull(Bytes row);

  IccTransform transform_;
  // It takes the square root of linear light, which leaves it nearly straight.
  ToneCurve encoding_;
  PixelLayout in_;
  PixelLayout out_;
  RowSink* next_ = nullptr;
  Buffer<uint8_t> row_;
  // For each channel and sample, this has the light in steps of `codes_`. The
  // fourth number only lets compilers add them as one vector.
  Buffer<std::array<float, 4>> lights_;
  Buffer<uint8_t> codes_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_COLOR_SRGB_CONVERTER_H_
