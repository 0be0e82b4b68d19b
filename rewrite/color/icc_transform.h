// Finds the linear sRGB color that a profile gives to a device color.
//
// Every kind of profile is read into the five stages of ICC.1's lutAToBType:
// curves, a grid, curves, a matrix and curves, of which any may be absent. They
// lead to the profile connection space (PCS), XYZ or Lab under D50, and a fixed
// matrix leads on to sRGB. The intent is the perceptual one, with the device's
// black moved to sRGB's, which is how Little CMS converts to sRGB.

#ifndef REWRITE_COLOR_ICC_TRANSFORM_H_
#define REWRITE_COLOR_ICC_TRANSFORM_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "rewrite/color/color_grid.h"
#include "rewrite/color/tone_curve.h"

namespace sluice::rewrite {

class IccTransform {
 public:
  // `profile` must come from RebuildIccProfile, and outlive the transform.
  Status Read(Budget& budget, Bytes profile);

  size_t channels() const { return channels_; }
  // Without a table, each channel adds its own light to the others'.
  bool has_table() const { return has_table_; }

  // Colors outside sRGB give values outside 0 to 1.
  Triple ToLinearSrgb(const DeviceColor& color) const;

 private:
  // How the last stage's numbers are to be read.
  enum class Pcs : uint8_t { kXyz, kLab, kLegacyLab };

  Status ReadShaper(Budget& budget, Bytes profile);
  Status ReadSimpleTable(Budget& budget, ByteReader tag, size_t width);
  Status ReadStagedTable(Budget& budget, const ByteReader& tag);
  Triple ToXyz(const DeviceColor& color) const;
  float FindBlack(Bytes profile) const;

  size_t channels_ = 0;
  bool has_table_ = false;
  Pcs pcs_ = Pcs::kXyz;
  std::array<ToneCurve, 4> a_curves_;
  ColorGrid grid_;
  std::array<ToneCurve, 3> m_curves_;
  std::array<Triple, 3> matrix_ = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Triple offsets_ = {};
  std::array<ToneCurve, 3> b_curves_;
  // This is the luminance of the device's black.
  float black_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_COLOR_ICC_TRANSFORM_H_
