#include "decoder/codec/jpeg/progression.h"

#include <algorithm>

namespace sluice::jpeg {

void Progression::Begin(const FrameHeader& frame) {
  progressive_ = frame.coding == Coding::kProgressive;
  component_count_ = frame.component_count;
  scan_count_ = 0;
  consistent_ = true;
  scanned_.reset();
  for (LowBits& low_bits : low_bits_) low_bits.fill(kUnknown);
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
      progressive_ ? Code::kBadProgression : Code::kRepeatedScan,
      scan.marker_offset);
}

bool Progression::RecordBand(const ScanHeader& scan, size_t component) {
  LowBits& low_bits = low_bits_[component];
  if (scan_count_ > 0) earlier_[component] = low_bits;
  const int expected =
      scan.approximation_high == 0 ? kUnknown : scan.approximation_high;
  bool follows = scan.spectral_start == 0 || low_bits[0] != kUnknown;
  for (size_t k = scan.spectral_start; k <= scan.spectral_end; ++k) {
    follows &= low_bits[k] == expected;
    low_bits[k] = static_cast<int8_t>(scan.approximation_low);
  }
  return follows;
}

bool Progression::has_every_component() const {
  if (!progressive_) return scanned_.count() == component_count_;
  return std::ranges::none_of(
      std::span(low_bits_).first(component_count_),
      [](const LowBits& s) { return s[0] == kUnknown; });
}

bool Progression::complete() const {
  if (!progressive_) return has_every_component();
  return std::ranges::all_of(std::span(low_bits_).first(component_count_),
                             [](const LowBits& s) { return s == LowBits{}; });
}

// As libjpeg-turbo has it: a component that was only in the first of several
// scans counts as exact.
Progression::LowBits Progression::EarlierLowBits(size_t component) const {
  LowBits low_bits = earlier_[component];
  if (scan_count_ <= 1) low_bits.fill(kUnknown);
  return low_bits;
}

}  // namespace sluice::jpeg
