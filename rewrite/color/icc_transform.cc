#include "rewrite/color/icc_transform.h"

#include <algorithm>
#include <span>
#include <string_view>

#include "rewrite/metadata/icc_rebuilder.h"

namespace sluice::rewrite {
namespace {

constexpr Triple kWhiteD50 = {0.9642F, 1, 0.8249F};

// This is the inverse of sRGB's primaries, adapted to D50 by Bradford's method.
constexpr std::array<Triple, 3> kXyzToSrgb = {
    {{3.134187F, -1.617209F, -0.490694F},
     {-0.978749F, 1.916130F, 0.033433F},
     {0.071964F, -0.228994F, 1.405754F}}};

Triple Multiply(const std::array<Triple, 3>& matrix, const Triple& column) {
  Triple product = {};
  for (size_t i = 0; i < product.size(); ++i) {
    product[i] = matrix[i][0] * column[0] + matrix[i][1] * column[1] +
                 matrix[i][2] * column[2];
  }
  return product;
}

// This undoes the cube root of CIELab, which is a straight line near black.
float LabCube(float root) {
  return root > 6.0F / 29 ? root * root * root
                          : (root - 4.0F / 29) * (108.0F / 841);
}

// Each of `coded` runs from 0 to 1, as ICC.1 6.3.4.2 has it.
Triple LabToXyz(const Triple& coded) {
  const float y = (coded[0] * 100 + 16) / 116;
  return {kWhiteD50[0] * LabCube(y + (coded[1] * 255 - 128) / 500), LabCube(y),
          kWhiteD50[2] * LabCube(y - (coded[2] * 255 - 128) / 200)};
}

Status ReadCurves(Budget& budget, ByteReader in, std::span<ToneCurve> curves) {
  for (ToneCurve& curve : curves)
    SLUICE_RETURN_IF_ERROR(curve.ReadTag(budget, in));
  return Ok();
}

}  // namespace

Status IccTransform::Read(Budget& budget, Bytes profile) {
  channels_ = IccChannels(profile);
  if (ByteReader(profile, 0).Slice(20, 4).Consume("Lab ")) pcs_ = Pcs::kLab;
  const ByteReader table(FindIccTag(profile, "A2B0"), 0);
  const std::string_view type = AsText(table.Slice(0, 4).rest());
  has_table_ = !table.empty();
  if (!has_table_) {
    SLUICE_RETURN_IF_ERROR(ReadShaper(budget, profile));
  } else if (type == "mAB ") {
    SLUICE_RETURN_IF_ERROR(ReadStagedTable(budget, table));
  } else {
    SLUICE_RETURN_IF_ERROR(
        ReadSimpleTable(budget, table, type == "mft1" ? 1 : 2));
  }
  black_ = FindBlack(profile);
  return Ok();
}

Status IccTransform::ReadShaper(Budget& budget, Bytes profile) {
  const auto tag = [profile](std::string_view name) {
    return ByteReader(FindIccTag(profile, name), 0);
  };
  if (channels_ == 1) {
    // The curve gives L* or Y, of a color that is neutral.
    const bool lab = pcs_ == Pcs::kLab;
    const Triple white = lab ? Triple{1, 0, 0} : kWhiteD50;
    for (size_t i = 0; i < 3; ++i) matrix_[i] = {white[i], 0, 0};
    if (lab) offsets_ = {0, 128.0F / 255, 128.0F / 255};
    return ReadCurves(budget, tag("kTRC"), std::span(a_curves_).first(1));
  }
  constexpr std::array<std::string_view, 3> kCurves = {"rTRC", "gTRC", "bTRC"};
  constexpr std::array<std::string_view, 3> kPrimaries = {"rXYZ", "gXYZ",
                                                          "bXYZ"};
  for (size_t i = 0; i < 3; ++i) {
    ByteReader primary = tag(kPrimaries[i]).Slice(8, 12);
    for (Triple& row : matrix_) row[i] = static_cast<float>(TakeFixed(primary));
    SLUICE_RETURN_IF_ERROR(ReadCurves(budget, tag(kCurves[i]),
                                      std::span(a_curves_).subspan(i, 1)));
  }
  return Ok();
}

// These are lut8Type and lut16Type. Their matrix applies only to XYZ input.
Status IccTransform::ReadSimpleTable(Budget& budget, ByteReader tag,
                                     size_t width) {
  tag.Skip(10);
  std::array<uint8_t, 4> points = {};
  points.fill(tag.U8());
  tag.Skip(1 + 9 * 4);
  const size_t input_points = width == 1 ? 256 : tag.U16();
  const size_t output_points = width == 1 ? 256 : tag.U16();
  for (ToneCurve& curve : std::span(a_curves_).first(channels_))
    SLUICE_RETURN_IF_ERROR(curve.ReadPoints(budget, tag, input_points, width));
  grid_ = ColorGrid(tag, std::span(points).first(channels_), width);
  for (ToneCurve& curve : b_curves_)
    SLUICE_RETURN_IF_ERROR(curve.ReadPoints(budget, tag, output_points, width));
  if (width == 2 && pcs_ == Pcs::kLab) pcs_ = Pcs::kLegacyLab;
  return Ok();
}

Status IccTransform::ReadStagedTable(Budget& budget, const ByteReader& tag) {
  enum Stage : uint8_t { kB, kMatrix, kM, kGrid, kA };
  // A stage that is absent has no bytes, and its curves are then the identity.
  const auto find = [&tag](uint64_t stage) {
    const uint32_t offset = tag.Slice(12 + 4 * stage, 4).U32();
    ByteReader rest = offset == 0 ? ByteReader() : tag;
    rest.Skip(offset);
    return rest;
  };
  if (ByteReader grid = find(kGrid); !grid.empty()) {
    const Bytes points = grid.Split(16).Take(channels_);
    const size_t width = grid.Split(4).U8();
    grid_ = ColorGrid(grid, points, width);
  }
  if (ByteReader numbers = find(kMatrix); !numbers.empty()) {
    for (Triple& row : matrix_) {
      for (float& entry : row) entry = static_cast<float>(TakeFixed(numbers));
    }
    for (float& offset : offsets_)
      offset = static_cast<float>(TakeFixed(numbers));
  }
  SLUICE_RETURN_IF_ERROR(
      ReadCurves(budget, find(kA), std::span(a_curves_).first(channels_)));
  SLUICE_RETURN_IF_ERROR(ReadCurves(budget, find(kM), m_curves_));
  return ReadCurves(budget, find(kB), b_curves_);
}

Triple IccTransform::ToXyz(const DeviceColor& color) const {
  DeviceColor shaped = {};
  for (size_t i = 0; i < channels_; ++i) shaped[i] = a_curves_[i](color[i]);
  Triple value = grid_.empty() ? Triple{shaped[0], shaped[1], shaped[2]}
                               : grid_.Interpolate(shaped);
  for (size_t i = 0; i < 3; ++i) value[i] = m_curves_[i](value[i]);
  value = Multiply(matrix_, value);
  // A table's full scale is just under 2 in XYZ, and just over white in the Lab
  // of lut16Type.
  const float full_scale = pcs_ == Pcs::kXyz         ? 65535.0F / 32768
                           : pcs_ == Pcs::kLegacyLab ? 65535.0F / 65280
                                                     : 1;
  for (size_t i = 0; i < 3; ++i) {
    value[i] += offsets_[i];
    if (has_table_) value[i] = b_curves_[i](value[i]) * full_scale;
  }
  return pcs_ == Pcs::kXyz ? value : LabToXyz(value);
}

// Version 4 fixes the black of a perceptual table (ICC.1 6.3.4.3). For other
// profiles it is the device's darkest color, but no lighter than L* = 50.
float IccTransform::FindBlack(Bytes profile) const {
  constexpr float kPerceptualBlack = 0.0034731F;
  constexpr float kMiddleGray = 0.184187F;
  if (has_table_ && ByteReader(profile, 0).Slice(8, 1).U8() >= 4)
    return kPerceptualBlack;
  const DeviceColor darkest =
      channels_ == 4 ? DeviceColor{1, 1, 1, 1} : DeviceColor{};
  return std::clamp(ToXyz(darkest)[1], 0.0F, kMiddleGray);
}

Triple IccTransform::ToLinearSrgb(const DeviceColor& color) const {
  Triple linear = Multiply(kXyzToSrgb, ToXyz(color));
  const float stretch = 1 / (1 - black_);
  for (float& value : linear) value = (value - black_) * stretch;
  return linear;
}

}  // namespace sluice::rewrite
