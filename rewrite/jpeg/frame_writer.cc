#include "rewrite/jpeg/frame_writer.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "rewrite/jpeg/headers.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {
namespace {

// Choosing the Huffman codes takes about this long.
constexpr uint64_t kStepsPerPass = 20000;

// These are the AC scans of a progression, coarse to fine. Holding back the
// last bits makes luma smaller; chroma is too sparse to gain from it.
struct Band {
  bool chroma;
  uint8_t start;
  uint8_t end;
  uint8_t approximation_high;
  uint8_t approximation_low;
};
constexpr std::array<Band, 6> kBands = {{{false, 1, 2, 0, 2},
                                         {true, 1, 2, 0, 0},
                                         {false, 3, 63, 0, 2},
                                         {true, 3, 63, 0, 0},
                                         {false, 1, 63, 2, 1},
                                         {false, 1, 63, 1, 0}}};

Scan InterleavedScan(const Frame& frame) {
  return {.component_count = frame.component_count};
}

HuffmanDefinitions StandardTables(const Scan& scan) {
  HuffmanDefinitions tables;
  for (size_t i = 0; i < scan.component_count; ++i) {
    const size_t component = scan.first_component + i;
    for (const TableSlot slot : {DcSlot(component), AcSlot(component)}) {
      tables[slot] = StandardTable(slot);
    }
  }
  return tables;
}

bool IsMcuRowComplete(const BlockStore& store, uint32_t mcu_row) {
  const Frame& frame = store.frame();
  for (size_t i = 0; i < frame.component_count; ++i) {
    const uint32_t rows = frame.components[i].vertical;
    const uint32_t end = std::min((mcu_row + 1) * rows, frame.BlocksDown(i));
    for (uint32_t row = mcu_row * rows; row < end; ++row) {
      if (!store.IsComplete(i, row)) return false;
    }
  }
  return mcu_row < frame.McusDown();
}

}  // namespace

FrameWriter::FrameWriter(const BlockStore& store, FrameCoding coding,
                         ByteWriter& out)
    : store_(&store), coding_(coding), out_(&out), mcus_(store, {}) {
  WriteFrameHeaders(store, coding == FrameCoding::kProgressive, out);
  ListScans();
  BeginScan();
}

uint64_t FrameWriter::EncodeRow() {
  // An AC scan has one component, so its MCUs are blocks, and the count holds.
  const uint32_t row_count = mcus_.row_count();
  if (next_row_ == row_count) {
    EndPass();
    return kStepsPerPass;
  }
  const uint32_t y = next_row_++;
  std::visit(
      [&](auto& symbols) {
        if (scan().start == 0) {
          mcus_.EncodeRows(y + 1, symbols);
        } else {
          EncodeBandRow(*store_, scan(), y, run_, symbols);
        }
      },
      symbols_);
  // The time follows the coefficients, at about a step for each packed byte.
  return store_->frame().width + store_->packed_size() / row_count;
}

void FrameWriter::ListScans() {
  const Frame& frame = store_->frame();
  const bool progressive = coding_ == FrameCoding::kProgressive;
  const uint8_t together = frame.CanInterleave() ? frame.component_count : 1;
  const uint8_t end = progressive ? 0 : 63;
  for (uint8_t i = 0; i < frame.component_count; i += together) {
    scans_[scan_count_++] = {i, together, 0, end};
  }
  if (!progressive) return;
  for (const Band& band : kBands) {
    for (uint8_t i = 0; i < frame.component_count; ++i) {
      if (IsChroma(i) != band.chroma) continue;
      scans_[scan_count_++] = {i,
                               1,
                               band.start,
                               band.end,
                               band.approximation_high,
                               band.approximation_low};
    }
  }
}

void FrameWriter::BeginScan() {
  mcus_ = McuEncoder(*store_, scan());
  if (coding_ == FrameCoding::kSequentialStandardTables) {
    BeginWriting(StandardTables(scan()));
  } else {
    symbols_.emplace<SymbolCounter>();
  }
}

void FrameWriter::BeginWriting(const HuffmanDefinitions& tables) {
  WriteScanHeaders(store_->frame(), scan(), tables, *out_);
  symbols_.emplace<SymbolWriter>(tables, *out_);
}

void FrameWriter::EndPass() {
  next_row_ = 0;
  if (const auto* counter = std::get_if<SymbolCounter>(&symbols_)) {
    mcus_ = McuEncoder(*store_, scan());
    BeginWriting(counter->OptimalTables());
  } else if (auto* writer = std::get_if<SymbolWriter>(&symbols_)) {
    writer->Finish();
    if (++scan_index_ < scan_count_) BeginScan();
  }
}

void WriteFrame(const BlockStore& store, FrameCoding coding, ByteWriter& out) {
  for (FrameWriter writer(store, coding, out); !writer.done();) {
    writer.EncodeRow();
  }
}

bool FrameStreamer::CanBegin(const BlockStore& store) {
  return store.frame().CanInterleave() && IsMcuRowComplete(store, 0);
}

FrameStreamer::FrameStreamer(BlockStore& store, ByteWriter& out)
    : store_(&store),
      encoder_(store, InterleavedScan(store.frame())),
      symbols_(StandardTables(InterleavedScan(store.frame())), out) {
  const Scan scan = InterleavedScan(store.frame());
  store.FixQuantizers();
  WriteFrameHeaders(store, /*progressive=*/false, out);
  WriteScanHeaders(store.frame(), scan, StandardTables(scan), out);
}

void FrameStreamer::WriteCompleteRows() {
  uint32_t end = encoder_.next_row();
  while (IsMcuRowComplete(*store_, end)) ++end;
  encoder_.EncodeRows(end, symbols_);
  const Frame& frame = store_->frame();
  for (size_t i = 0; i < frame.component_count; ++i) {
    store_->DiscardAbove(i, end * frame.components[i].vertical);
  }
}

void FrameStreamer::Finish() {
  encoder_.EncodeRows(encoder_.row_count(), symbols_);
  symbols_.Finish();
}

}  // namespace sluice::rewrite
