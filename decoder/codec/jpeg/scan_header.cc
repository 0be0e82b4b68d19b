#include "decoder/codec/jpeg/scan_header.h"

#include <optional>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

Status ParseScanComponents(Context& context, const FrameHeader& frame,
                           const ComponentSet& scanned, ByteReader& payload,
                           ScanHeader& scan) {
  ComponentSet taken;
  for (size_t i = 0; i < scan.component_count; ++i) {
    const uint64_t offset = payload.offset();
    const uint8_t id = payload.U8();
    const uint8_t slots = payload.U8();
    std::optional<uint8_t> index = frame.FindComponent(id, taken | scanned);
    if (!index) index = frame.FindComponent(id, taken);
    if (!index) {
      return Invalid(
          Code::kBadScanHeader, offset,
          {frame.FindComponent(id, {})
               ? "the scan names component {} twice"
               : "the scan names component {}, which the frame lacks",
           id});
    }
    if (i > 0 && *index < scan.component_table[i - 1].index) {
      SLUICE_RETURN_IF_ERROR(context.Deviation(Code::kComponentOrder, offset));
    }
    taken[*index] = true;
    scan.component_table[i] = {*index, static_cast<uint8_t>(slots >> 4),
                               static_cast<uint8_t>(slots & 15)};
  }
  return Ok();
}

// Samsung phones write zeros here.
Status CheckSequential(Context& context, ScanHeader& scan, uint64_t offset) {
  const bool right = scan.spectral_start == 0 && scan.spectral_end == 63 &&
                     scan.approximation_high == 0 &&
                     scan.approximation_low == 0;
  scan.spectral_start = scan.approximation_high = scan.approximation_low = 0;
  scan.spectral_end = 63;
  return right ? Ok() : context.Deviation(Code::kScanParameters, offset);
}

// G.1.1.1.
Status CheckProgressive(ScanHeader& scan, uint64_t offset) {
  const bool dc = scan.spectral_start == 0;
  if (scan.spectral_start > scan.spectral_end ||
      scan.spectral_end > (dc ? 0 : 63)) {
    return Invalid(Code::kBadScanHeader, offset,
                   {"a progressive scan cannot cover coefficients {} to {}",
                    scan.spectral_start, scan.spectral_end});
  }
  if (!dc && scan.interleaved()) {
    return Invalid(Code::kBadScanHeader, offset,
                   {"a scan of AC coefficients cannot have {} components",
                    scan.component_count});
  }
  const bool first = scan.approximation_high == 0;
  if (scan.approximation_low > 13 ||
      (!first && scan.approximation_low + 1 != scan.approximation_high)) {
    return Invalid(Code::kBadScanHeader, offset + 2,
                   {"a progressive scan cannot go from bit {} to bit {}",
                    scan.approximation_high, scan.approximation_low});
  }
  if (dc) {
    scan.kind = first ? ScanKind::kDcFirst : ScanKind::kDcRefinement;
  } else {
    scan.kind = first ? ScanKind::kAcFirst : ScanKind::kAcRefinement;
  }
  return Ok();
}

// Table H.1 and B.3.
Status CheckLossless(Context& context, const FrameHeader& frame,
                     ScanHeader& scan, uint64_t offset) {
  scan.kind = ScanKind::kLossless;
  if (!frame.differential &&
      (scan.spectral_start < 1 || scan.spectral_start > 7)) {
    return Invalid(Code::kBadScanHeader, offset,
                   {"there is no predictor {}", scan.spectral_start});
  }
  if (scan.approximation_low >= frame.precision) {
    return Invalid(Code::kBadScanHeader, offset + 2,
                   {"a point transform of {} leaves nothing of {} bits",
                    scan.approximation_low, frame.precision});
  }
  const bool right = scan.spectral_end == 0 && scan.approximation_high == 0 &&
                     (!frame.differential || scan.spectral_start == 0);
  return right ? Ok() : context.Deviation(Code::kScanParameters, offset);
}

}  // namespace

Result<ScanHeader> ParseScanHeader(Context& context, const FrameHeader& frame,
                                   const ComponentSet& scanned,
                                   ByteReader payload) {
  const uint64_t start = payload.offset();
  ScanHeader scan = {.marker_offset = start - kSegmentHeaderSize};
  scan.component_count = payload.U8();
  if (scan.component_count < 1 || scan.component_count > kMaxScanComponents) {
    return Invalid(Code::kBadScanHeader, start,
                   {"a scan cannot have {} components", scan.component_count});
  }
  ByteReader selectors = payload.Split(uint64_t{2} * scan.component_count);
  const uint64_t parameters = payload.offset();
  scan.spectral_start = payload.U8();
  scan.spectral_end = payload.U8();
  const uint8_t approximation = payload.U8();
  scan.approximation_high = approximation >> 4;
  scan.approximation_low = approximation & 15;
  if (!payload.ok()) {
    return Invalid(Code::kShortSegment, start,
                   {"the scan header is too short"});
  }
  SLUICE_RETURN_IF_ERROR(
      ParseScanComponents(context, frame, scanned, selectors, scan));

  if (frame.coding == Coding::kProgressive) {
    SLUICE_RETURN_IF_ERROR(CheckProgressive(scan, parameters));
  } else if (frame.coding == Coding::kLossless) {
    SLUICE_RETURN_IF_ERROR(CheckLossless(context, frame, scan, parameters));
  } else {
    SLUICE_RETURN_IF_ERROR(CheckSequential(context, scan, parameters));
  }
  if (ScanGeometry(frame, scan).units_per_mcu() > 10) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(Code::kOversizedMcu, start));
  }
  return scan;
}

ScanGeometry::ScanGeometry(const FrameHeader& frame, const ScanHeader& scan)
    : imcu_height_(frame.imcu_height()) {
  if (!scan.interleaved()) {
    const uint8_t only = scan.component_table[0].index;
    mcus_per_row_ = CeilDiv(frame.SampleColumns(only), frame.unit_side());
    units_per_mcu_ = 1;
    rows_per_imcu_ = frame.component_table[only].vertical;
    return;
  }
  mcus_per_row_ = frame.mcus_per_imcu_row();
  for (const ScanComponent& member : scan.components()) {
    const FrameComponent& component = frame.component_table[member.index];
    units_per_mcu_ += component.horizontal * component.vertical;
  }
}

}  // namespace sluice::jpeg
