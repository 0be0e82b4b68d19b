#include "decoder/codec/jpeg/progression.h"

#include <algorithm>

namespace sluice::jpeg {

void Progression::Begin(const FrameHeader& frame) {
  progressive_ = frame.coding == Coding::kProgressive;
  component_count_ = frame.component_count;
  scan_count_ = 0;
  consistent_ = true;
  scanned_.reset();
  for (Shifts& shifts : shifts_) shifts.fill(kUnknown);
  earlier_ = {};
}

Status Progression::Record(Context& context, const ScanHeader& scan) {
  bool follows = true;
  for (const ScanComponent& member : scan.components()) {
    follows &=
        progressive_ ? RecordBand(scan, member.index) : !scanned_[member.index];
    scanned_[member.index] = true;
  }
  ++scan_count_;
  if (follows) return Ok();
  consistent_ = false;
  return context.Deviation(
      progressive_ ? Code::kBadProgression : Code::kRepeatedScan, scan.offset);
}

bool Progression::RecordBand(const ScanHeader& scan, size_t component) {
  Shifts& shifts = shifts_[component];
  if (scan_count_ > 0) earlier_[component] = shifts;
  const int expected =
      scan.previous_shift == 0 ? kUnknown : scan.previous_shift;
  bool follows = scan.spectral_start == 0 || shifts[0] != kUnknown;
  for (size_t k = scan.spectral_start; k <= scan.spectral_end; ++k) {
    follows &= shifts[k] == expected;
    shifts[k] = static_cast<int8_t>(scan.shift);
  }
  return follows;
}

bool Progression::has_every_component() const {
  if (!progressive_) return scanned_.count() == component_count_;
  return std::ranges::none_of(std::span(shifts_).first(component_count_),
                              [](const Shifts& s) { return s[0] == kUnknown; });
}

bool Progression::complete() const {
  if (!progressive_) return has_every_component();
  return std::ranges::all_of(std::span(shifts_).first(component_count_),
                             [](const Shifts& s) { return s == Shifts{}; });
}

// As libjpeg-turbo has it: a component that was only in the first of several
// scans counts as exact.
Progression::Shifts Progression::EarlierShifts(size_t component) const {
  Shifts shifts = earlier_[component];
  if (scan_count_ <= 1) shifts.fill(kUnknown);
  return shifts;
}

}  // namespace sluice::jpeg
