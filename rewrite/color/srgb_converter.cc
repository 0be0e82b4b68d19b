#include "rewrite/color/srgb_converter.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "rewrite/pixel/portable_math.h"

namespace sluice::rewrite {
namespace {

// Near black, one code of sRGB spans five of these steps.
constexpr size_t kLightSteps = 16383;

// This is the curve of IEC 61966-2-1.
double SrgbOfLinear(double linear) {
  return linear <= 0.0031308 ? 12.92 * linear
                             : 1.055 * Power(linear, 1 / 2.4) - 0.055;
}

}  // namespace

Status SrgbConverter::Read(Budget& budget, Bytes profile) {
  SLUICE_RETURN_IF_ERROR(transform_.Read(budget, profile));
  return encoding_.Tabulate(
      budget, [](double root) { return SrgbOfLinear(root * root); });
}

float SrgbConverter::Encode(float linear) const {
  return encoding_(std::sqrt(std::max(linear, 0.0F)));
}

// Where channels add their light, it is enough to try each of them alone, and
// all together.
bool SrgbConverter::ChangesNothing() const {
  constexpr float kTolerance = 1.5F / 255;
  if (transform_.has_table()) return false;
  const size_t channels = transform_.channels();
  for (size_t lit = channels == 1 ? 3 : 0; lit <= 3; ++lit) {
    for (int sample = 0; sample <= 255; ++sample) {
      DeviceColor color = {};
      for (size_t i = 0; i < 3; ++i)
        color[i] = lit == i || lit == 3 ? static_cast<float>(sample) / 255 : 0;
      const Triple linear = transform_.ToLinearSrgb(color);
      for (size_t i = 0; i < 3; ++i) {
        if (std::abs(Encode(linear[i]) - color[i]) > kTolerance) return false;
      }
    }
  }
  return true;
}

Status SrgbConverter::Open(Budget& budget, uint32_t width, PixelLayout in,
                           PixelLayout out, RowSink& next) {
  in_ = in;
  out_ = out;
  next_ = &next;
  SLUICE_RETURN_IF_ERROR(row_.Allocate(budget, out.RowBytes(width)));
  const bool common = !transform_.has_table() && transform_.channels() == 3 &&
                      in.pixel_bytes() == 3 && out.pixel_bytes() == 3;
  return common ? MakeTables(budget) : Ok();
}

Status SrgbConverter::MakeTables(Budget& budget) {
  SLUICE_RETURN_IF_ERROR(codes_.Allocate(budget, kLightSteps + 1));
  for (size_t i = 0; i <= kLightSteps; ++i) {
    SetSample(codes_.span(), {}, i,
              255 * Encode(static_cast<float>(i) / kLightSteps));
  }
  SLUICE_RETURN_IF_ERROR(lights_.Allocate(budget, size_t{3} * 256));
  // Black must count only once in a sum, and so must the half that rounds it.
  const Triple black = transform_.ToLinearSrgb({});
  for (size_t entry = 0; entry < lights_.size(); ++entry) {
    DeviceColor color = {};
    color[entry / 256] = static_cast<float>(entry % 256) / 255;
    const Triple light = transform_.ToLinearSrgb(color);
    for (size_t i = 0; i < 3; ++i) {
      lights_[entry][i] = entry < 256 ? light[i] * kLightSteps + 0.5F
                                      : (light[i] - black[i]) * kLightSteps;
    }
  }
  return Ok();
}

Status SrgbConverter::AddRow(Bytes row) {
  lights_.empty() ? ConvertInFull(row) : ConvertByTables(row);
  return next_->AddRow(row_.span());
}

void SrgbConverter::ConvertByTables(Bytes row) {
  const auto lights = lights_.span().first<3 * 256>();
  const auto codes = codes_.span().first<kLightSteps + 1>();
  const std::span<uint8_t> out = row_.span();
  for (size_t at = 0; at < out.size(); at += 3) {
    const Bytes pixel = row.subspan(at, 3);
    const auto& red = lights[pixel[0]];
    const auto& green = lights[256 + pixel[1]];
    const auto& blue = lights[512 + pixel[2]];
    std::array<int32_t, 4> steps = {};
    for (size_t i = 0; i < steps.size(); ++i) {
      const float sum = red[i] + green[i] + blue[i];
      steps[i] = static_cast<int32_t>(std::clamp<float>(sum, 0, kLightSteps));
    }
    for (size_t i = 0; i < 3; ++i) out[at + i] = codes[steps[i]];
  }
}

void SrgbConverter::ConvertInFull(Bytes row) {
  const auto sample = [&](size_t x, size_t channel) {
    return static_cast<float>(SampleAt(row, in_, x * in_.channels + channel)) /
           LargestSample(in_);
  };
  const bool gray = transform_.channels() == 1;
  for (size_t x = 0; x < row_.size() / out_.pixel_bytes(); ++x) {
    DeviceColor color = {};
    for (size_t i = 0; i < transform_.channels(); ++i) color[i] = sample(x, i);
    const Triple linear = transform_.ToLinearSrgb(color);
    for (size_t i = 0; i < out_.channels; ++i) {
      const float value = i == 3 ? sample(x, 3) : Encode(linear[gray ? 1 : i]);
      SetSample(row_.span(), out_, x * out_.channels + i,
                value * LargestSample(out_));
    }
  }
}

}  // namespace sluice::rewrite
