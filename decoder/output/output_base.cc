#include "decoder/output/output_base.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace sluice {

Task<Status> OutputBase::WriteCoefficients(const CoefficientRow& row) {
  if (demand_.want != Want::kCoefficients) return Ok();
  return context_.Emit(row);
}

Status OutputBase::MarkDamaged(uint32_t first, uint32_t count) {
  if (count == 0) return Ok();
  const uint32_t end =
      first + std::min(count, std::numeric_limits<uint32_t>::max() - first);
  if (damage_end_ == 0 || first > damage_end_ || end < damage_first_) {
    SLUICE_RETURN_IF_ERROR(ReportDamage());
    damage_first_ = first;
  }
  damage_first_ = std::min(damage_first_, first);
  damage_end_ = std::max(damage_end_, end);
  return Ok();
}

Status OutputBase::ReportDamage() {
  uint32_t end = std::exchange(damage_end_, 0);
  if (height_ != 0) end = std::min(end, height_);
  if (end <= damage_first_) return Ok();
  return context_.Emit(DamagedRows{damage_first_, end - damage_first_});
}

Status OutputBase::SetHeight(uint32_t height) {
  // Buffers were sized by a known height, so it can only shrink.
  if (height == 0 || (height_ != 0 && height >= height_)) return Ok();
  SLUICE_RETURN_IF_ERROR(AdmitRows(height));
  height_ = height;
  return context_.Emit(NewHeight{height});
}

}  // namespace sluice
