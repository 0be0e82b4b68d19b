#include "rewrite/job/loss_notes.h"

#include <cmath>
#include <string_view>
#include <variant>

namespace sluice::rewrite {
namespace {

// Whole numbers per centimetre round by up to 2% at 72 per inch.
bool Near(double a, double b) { return std::abs(a - b) <= 0.02 * b; }

double PerInch(const Density& density) {
  return density.unit == DensityUnit::kPerCentimeter ? density.x * 2.54
                                                     : density.x;
}

bool Covers(const Density& kept, const Density& other) {
  if (kept.unit == DensityUnit::kUnknown ||
      !Near(kept.x * other.y, other.x * kept.y))
    return false;
  return other.unit == DensityUnit::kAspectRatio ||
         (kept.unit != DensityUnit::kAspectRatio &&
          Near(PerInch(kept), PerInch(other)));
}

}  // namespace

Status LossNotes::Read(const Field& field) {
  const uint64_t offset = job_->budget().position();
  if (field.group == "gain_map" && !job_->Noted(Code::kGainMapDropped)) {
    return job_->Note(Code::kGainMapDropped, offset);
  }
  if (field.group != "exif" || exif_density_.unit != DensityUnit::kUnknown)
    return Ok();
  if (const auto* number = std::get_if<double>(&field.value)) {
    if (field.name == "x_resolution") exif_density_.x = *number;
    if (field.name == "y_resolution") exif_density_.y = *number;
  }
  const auto* unit = std::get_if<std::string_view>(&field.value);
  if (unit != nullptr && field.name == "resolution_unit") {
    exif_offset_ = offset;
    exif_density_.unit = *unit == "inch"         ? DensityUnit::kPerInch
                         : *unit == "centimeter" ? DensityUnit::kPerCentimeter
                                                 : DensityUnit::kAspectRatio;
  }
  return Ok();
}

Status LossNotes::CheckDensity(const Density& kept) {
  if (exif_density_.unit == DensityUnit::kUnknown ||
      Covers(kept, exif_density_) || job_->Noted(Code::kDensityConflict)) {
    return Ok();
  }
  return job_->Note(Code::kDensityConflict, exif_offset_,
                    {"the Exif density of {} x {} is left out; it disagrees "
                     "with the JFIF density, which is kept",
                     static_cast<uint64_t>(std::round(exif_density_.x)),
                     static_cast<uint64_t>(std::round(exif_density_.y))});
}

}  // namespace sluice::rewrite
