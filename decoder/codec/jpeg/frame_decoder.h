// What a scan drives: one frame of one coding process.

#ifndef DECODER_CODEC_JPEG_FRAME_DECODER_H_
#define DECODER_CODEC_JPEG_FRAME_DECODER_H_

#include <cstdint>

#include "decoder/base/cpu.h"
#include "decoder/codec/frame_plan.h"
#include "decoder/codec/jpeg/frame_header.h"
#include "decoder/codec/jpeg/huffman_cache.h"
#include "decoder/codec/jpeg/progression.h"
#include "decoder/codec/jpeg/scan_header.h"
#include "decoder/codec/jpeg/tables.h"
#include "decoder/entropy/huffman_table.h"
#include "decoder/entropy/unstuffer.h"

namespace sluice::jpeg {

struct RareProcesses;

// Consecutive MCUs of one row and one restart interval.
struct McuRun {
  // The next data unit is number `unit` within MCU `mcu` of the row.
  uint32_t mcu = 0;
  uint32_t unit = 0;
  uint32_t end = 0;
  CodeFault fault;
  // An arithmetic decoder cannot go on after the fault.
  bool abandoned = false;
  // An arithmetic decoder has read zeros from beyond the data.
  bool overran = false;
};

// Calls decode(slot, index) for each data unit of the run, until it returns
// false. In MCU `m`, a slot stands for unit m * step + first of its row.
template <typename Slot, typename DecodeUnit>
SLUICE_INLINE void ForEachUnit(std::span<const Slot> slots, McuRun& run,
                               DecodeUnit decode) {
  uint32_t mcu = run.mcu;
  uint32_t unit = run.unit;
  while (mcu < run.end) {
    const Slot& slot = slots[unit];
    if (!decode(slot, size_t{mcu} * slot.step + slot.first)) break;
    if (++unit == slots.size()) {
      unit = 0;
      ++mcu;
    }
  }
  run.mcu = mcu;
  run.unit = unit;
}

// What it refers to outlives the frame's decoder.
struct FrameSetup {
  Context& context;
  // Its height changes, at most once, when the first scan ends.
  const FrameHeader& header;
  const Progression& progression;
  const FramePlan& plan;
  // Whether the first scan is the only one, so that rows can leave as it goes.
  bool single_scan;
  // This is not null if the frame needs one of them.
  const RareProcesses* rare;
};

struct ScanSetup {
  const ScanHeader& header;
  const ScanGeometry& geometry;
  const Tables& tables;
  // These are all null in an arithmetic frame.
  const ScanHuffmanTables& huffman;
};

// For each MCU row of a scan, ScanReader calls BeginRow, then Decode or Skip
// until the row is full, then EndRow.
class FrameDecoder {
 public:
  virtual ~FrameDecoder() = default;

  virtual Status BeginScan(const ScanSetup& scan) = 0;

  // Resets predictions and statistics.
  virtual void BeginInterval() = 0;

  virtual Status BeginRow(uint32_t row) = 0;

  // Decodes units until the run ends or the window's limit is passed.
  virtual void Decode(CodedWindow& window, McuRun& run) = 0;

  // The rest of `run` has no data.
  virtual void Skip(const McuRun& /*run*/) {}

  // Returns the work since the last call that the input's size does not bound.
  virtual uint64_t TakeWork() = 0;

  virtual Task<Status> EndRow(uint32_t row) = 0;

  // Delivers every row that has not left yet. The height is known by now.
  virtual Task<Status> Finish() = 0;

  virtual Task<Status> DrawPreview() { return Ok(); }
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_FRAME_DECODER_H_
