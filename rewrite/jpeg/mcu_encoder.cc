#include "rewrite/jpeg/mcu_encoder.h"

#include <bit>
#include <cstddef>
#include <span>

#include "decoder/base/cpu.h"
#include "decoder/syntax/zigzag.h"
#include "rewrite/jpeg/magnitude.h"
#include "rewrite/jpeg/symbol_sinks.h"

namespace sluice::rewrite {
namespace {

// One row of blocks, of which each MCU takes `blocks`.
struct BlockRow {
  SparseRow row;
  size_t component = 0;
  size_t blocks = 0;
};

constexpr size_t kMaxBlockRows = 10;

// Visits the set bits of the mask, lowest first; `rest &= rest - 1` clears
// each. Mask 100010b is a coefficient at position 1, and one at 5 after three
// zeros.
template <typename Symbols>
SLUICE_INLINE void EncodeAc(const SparseBlock& block,
                            std::span<const int16_t> values, TableSlot slot,
                            Symbols& out) {
  size_t index = block.first_value;
  uint32_t next = 1;
  for (uint64_t rest = block.mask; rest != 0; rest &= rest - 1) {
    const auto position = static_cast<uint32_t>(std::countr_zero(rest));
    PutCoefficient(slot, position - next, ValueBits(values[index++]), out);
    next = position + 1;
  }
  if (next < kBlockSize) out.PutSymbol(slot, kEndOfBlock);
}

}  // namespace

uint32_t McuEncoder::row_count() const {
  const Frame& frame = store_->frame();
  return scan_.component_count > 1 ? frame.McusDown()
                                   : frame.BlocksDown(scan_.first_component);
}

template <typename Symbols>
void McuEncoder::EncodeRows(uint32_t end, Symbols& out) {
  for (; next_row_ < end; ++next_row_) EncodeRow(out);
}

template <typename Symbols>
void McuEncoder::EncodeRow(Symbols& out) {
  const Frame& frame = store_->frame();
  const bool interleaved = scan_.component_count > 1;
  std::array<BlockRow, kMaxBlockRows> block_rows;
  size_t block_row_count = 0;
  for (size_t i = 0; i < scan_.component_count; ++i) {
    const size_t component = scan_.first_component + i;
    const ComponentInfo sampling =
        interleaved ? frame.components[component] : ComponentInfo();
    for (uint32_t y = 0; y < sampling.vertical; ++y) {
      block_rows[block_row_count++] = {
          store_->row(component, next_row_ * sampling.vertical + y), component,
          sampling.horizontal};
    }
  }
  const size_t mcus = interleaved ? frame.McusAcross()
                                  : frame.BlocksAcross(scan_.first_component);
  const bool with_ac = scan_.end > 0;
  for (size_t mcu = 0; mcu < mcus; ++mcu) {
    for (const BlockRow& source :
         std::span(block_rows).first(block_row_count)) {
      int32_t& last_dc = last_dc_[source.component];
      for (size_t x = mcu * source.blocks; x < (mcu + 1) * source.blocks; ++x) {
        const SparseBlock block =
            x < source.row.blocks.size()
                ? source.row.blocks[x]
                : SparseBlock{.dc = static_cast<int16_t>(last_dc)};
        const Bits difference = ValueBits(block.dc - last_dc);
        last_dc = block.dc;
        typename Symbols::Cursor cursor = out.BeginBlock();
        cursor.PutSymbol(DcSlot(source.component), difference.count,
                         difference);
        if (with_ac)
          EncodeAc(block, source.row.values, AcSlot(source.component), cursor);
        out.EndBlock(cursor);
      }
    }
  }
}

template void McuEncoder::EncodeRows(uint32_t, SymbolCounter&);
template void McuEncoder::EncodeRows(uint32_t, SymbolWriter&);

}  // namespace sluice::rewrite
