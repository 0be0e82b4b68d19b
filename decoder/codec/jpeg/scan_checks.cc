#include "decoder/codec/jpeg/scan_checks.h"

#include <algorithm>

#include "decoder/codec/jpeg/huffman_cache.h"

namespace sluice::jpeg {
namespace {

Status CheckQuantizers(Context& context, const FrameHeader& frame,
                       size_t component, uint64_t offset,
                       const Tables& tables) {
  const uint8_t slot = frame.component_table[component].quantization_slot;
  const QuantizationTable* table = nullptr;
  if (slot < kTableSlots) {
    if (const auto& defined = tables.quantization[slot]) table = &*defined;
  }
  if (table == nullptr) {
    return Invalid(
        Code::kMissingQuantizationTable, offset,
        {"the scan needs quantisation table {}, which is not defined", slot});
  }
  if (!table->sixteen_bit || frame.precision > 8) return Ok();
  return context.Deviation(Code::kQuantizerPrecision, offset);
}

}  // namespace

Status RequireRareProcess(Context& context, const RareProcesses* rare,
                          Feature feature, uint64_t offset) {
  SLUICE_RETURN_IF_ERROR(context.Require(feature, offset));
  if (rare != nullptr) return Ok();
  return Unsupported(Code::kFeatureDisabled, offset,
                     {feature == Feature::kArithmetic
                          ? "this build leaves out arithmetic coding"
                      : feature == Feature::kLossless
                          ? "this build leaves out lossless JPEG"
                          : "this build leaves out hierarchical JPEG"});
}

Status RequireProcess(Context& context, const RareProcesses* rare,
                      const FrameHeader& frame) {
  if (frame.coding == Coding::kProgressive) {
    SLUICE_RETURN_IF_ERROR(
        context.Require(Feature::kProgressive, frame.marker_offset));
  }
  if (frame.arithmetic) {
    SLUICE_RETURN_IF_ERROR(RequireRareProcess(
        context, rare, Feature::kArithmetic, frame.marker_offset));
  }
  if (!frame.is_dct()) {
    return RequireRareProcess(context, rare, Feature::kLossless,
                              frame.marker_offset);
  }
  return frame.precision > 8
             ? context.Require(Feature::kTwelveBit, frame.marker_offset)
             : Ok();
}

Status CheckScanTables(Context& context, const FrameHeader& frame,
                       const ScanHeader& scan, const Progression& progression,
                       Tables& tables) {
  uint8_t highest_slot = 0;
  for (const ScanComponent& member : scan.components()) {
    if (scan.uses_dc_table()) {
      highest_slot = std::max(highest_slot, member.dc_slot);
    }
    if (scan.uses_ac_table()) {
      highest_slot = std::max(highest_slot, member.ac_slot);
    }
    if (frame.is_dct() && !progression.scanned()[member.index]) {
      SLUICE_RETURN_IF_ERROR(CheckQuantizers(context, frame, member.index,
                                             scan.marker_offset, tables));
    }
  }
  if (highest_slot >= kTableSlots) {
    const Status fault =
        Invalid(Code::kBadScanHeader, scan.marker_offset,
                {"T.81 has no entropy table {}", highest_slot});
    SLUICE_RETURN_IF_ERROR(
        frame.arithmetic ? context.Warn(Severity::kDeviation, fault) : fault);
  }
  if (highest_slot > 1 && frame.coding == Coding::kBaseline) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(
        Code::kBeyondBaseline, scan.marker_offset,
        {"a baseline scan uses Huffman table {}", highest_slot}));
  }
  const uint32_t mcus_per_row = ScanGeometry(frame, scan).mcus_per_row();
  if (!frame.is_dct() && tables.restart_interval % mcus_per_row != 0) {
    return Invalid(
        Code::kBadRestartInterval, scan.marker_offset,
        {"a lossless scan restarts every {} MCUs, but its rows have {}",
         tables.restart_interval, mcus_per_row});
  }
  return frame.arithmetic ? Ok() : ResolveHuffmanTables(context, scan, tables);
}

}  // namespace sluice::jpeg
