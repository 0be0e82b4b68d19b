#include "rewrite/jpeg/frame_writer.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "rewrite/jpeg/band_encoder.h"
#include "rewrite/jpeg/headers.h"
#include "rewrite/jpeg/scan.h"

namespace sluice::rewrite {
namespace {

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

template <typename Symbols>
void EncodeScan(const BlockStore& store, const Scan& scan, Symbols& out) {
  if (scan.start > 0) return EncodeBand(store, scan, out);
  McuEncoder encoder(store, scan);
  encoder.EncodeRows(encoder.row_count(), out);
}

HuffmanDefinitions OptimalTables(const BlockStore& store, const Scan& scan) {
  SymbolCounter counter;
  EncodeScan(store, scan, counter);
  return counter.OptimalTables();
}

void WriteScan(const BlockStore& store, const Scan& scan, FrameCoding coding,
               ByteWriter& out) {
  if (!out.status().ok()) return;
  const HuffmanDefinitions tables =
      coding == FrameCoding::kSequentialStandardTables
          ? StandardTables(scan)
          : OptimalTables(store, scan);
  WriteScanHeaders(store.frame(), scan, tables, out);
  SymbolWriter symbols(tables, out);
  EncodeScan(store, scan, symbols);
  symbols.Finish();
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

void WriteFrame(const BlockStore& store, FrameCoding coding, ByteWriter& out) {
  const Frame& frame = store.frame();
  const bool progressive = coding == FrameCoding::kProgressive;
  WriteFrameHeaders(store, progressive, out);

  const uint8_t together = frame.CanInterleave() ? frame.component_count : 1;
  const uint8_t end = progressive ? 0 : 63;
  for (uint8_t i = 0; i < frame.component_count; i += together) {
    WriteScan(store, {i, together, 0, end}, coding, out);
  }
  if (!progressive) return;
  for (const Band& band : kBands) {
    for (uint8_t i = 0; i < frame.component_count; ++i) {
      if (IsChroma(i) != band.chroma) continue;
      WriteScan(store,
                {i, 1, band.start, band.end, band.approximation_high,
                 band.approximation_low},
                coding, out);
    }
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
