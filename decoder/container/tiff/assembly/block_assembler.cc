// Assembles DCT coefficients.
//
// Blocks are passed on at once, with their place in the picture, so nothing is
// buffered. What a cell lacks is filled with flat blocks. Those need the
// component's quantizers, so cells that are lost before its first real block
// are filled when that block arrives.

#include <algorithm>
#include <array>
#include <utility>

#include "decoder/container/tiff/assembly/assembler.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::tiff {
namespace {

constexpr uint32_t kFillRunBlocks = 16;
constexpr uint64_t kWorkPerFilledBlock = 64;
constexpr uint64_t kWorkPerDeferredCell = 64;

// A rectangle of one component, measured in blocks.
struct BlockArea {
  uint32_t left = 0;
  uint32_t top = 0;
  uint32_t columns = 0;
  uint32_t rows = 0;
};

class BlockAssembler final : public Assembler {
 public:
  using Assembler::Assembler;

  Status Init() {
    return components_.Allocate(budget(), setting().picture.component_count);
  }

  Task<Status> WriteCoefficients(const CoefficientRow& row) override {
    const size_t index = ComponentsOf(cell()).first + row.component;
    Component& component = components_[index];
    const BlockArea& area = component.area;
    if (row.block_row >= area.rows || row.first_block >= area.columns) {
      co_return Ok();
    }
    CopyTo(row.quantizers, std::span(component.quantizers));
    if (!component.started) {
      SLUICE_CO_RETURN_IF_ERROR(co_await Start(index, cell_index()));
    }
    const auto blocks = static_cast<uint32_t>(std::min<size_t>(
        row.coefficients.size() / kBlockSize, area.columns - row.first_block));
    component.columns = std::max(component.columns, row.first_block + blocks);
    component.rows = std::max(component.rows, row.block_row + 1);
    co_return co_await output().WriteCoefficients(
        {.component = static_cast<uint8_t>(index),
         .block_row = area.top + row.block_row,
         .first_block = area.left + row.first_block,
         .coefficients = row.coefficients.first(blocks * kBlockSize),
         .quantizers = row.quantizers});
  }

  Task<Status> Finish() override {
    for (size_t i = 0; i < components_.size(); ++i) {
      if (components_[i].started) continue;
      components_[i].quantizers.fill(1);
      SLUICE_CO_RETURN_IF_ERROR(
          co_await Start(i, setting().page.grid.size().value()));
    }
    co_return Ok();
  }

 private:
  struct Component {
    // Filler blocks share the quantizers of real ones, so those that come
    // first wait until the component has started.
    bool started = false;
    Quantizers quantizers = {};
    // The current cell, and how much of it has been written.
    BlockArea area;
    uint32_t columns = 0;
    uint32_t rows = 0;
  };

  BlockArea AreaOf(size_t index, const Cell& place) const {
    const Ratio across = RatioAcross(index, kBlockSide);
    const Ratio down = RatioDown(index, kBlockSide);
    return {across.Of(place.x), down.Of(place.y),
            across.Of(place.x, place.width), down.Of(place.y, place.height)};
  }

  void OnBeginCell() override {
    const auto [first, count] = ComponentsOf(cell());
    for (size_t i = first; i < first + count; ++i) {
      components_[i].area = AreaOf(i, cell());
      components_[i].columns = 0;
      components_[i].rows = 0;
    }
  }

  Task<Status> EndCell(Filler filler) override {
    SLUICE_CO_RETURN_IF_ERROR(fillers_.PushBack(budget(), filler));
    const auto [first, count] = ComponentsOf(cell());
    for (size_t i = first; i < first + count; ++i) {
      const Component& done = components_[i];
      if (!done.started) continue;
      const auto [left, top, columns, rows] = done.area;
      SLUICE_CO_RETURN_IF_ERROR(co_await Fill(
          i, {left + done.columns, top, columns - done.columns, done.rows},
          filler));
      SLUICE_CO_RETURN_IF_ERROR(co_await Fill(
          i, {left, top + done.rows, columns, rows - done.rows}, filler));
    }
    co_return Ok();
  }

  // Fills the component's part of the cells before `end`.
  Task<Status> Start(size_t index, uint64_t end) {
    components_[index].started = true;
    SLUICE_CO_RETURN_IF_ERROR(
        budget().ChargeWork(CheckedSize(end) * kWorkPerDeferredCell));
    for (uint64_t i = 0; i < end; ++i) {
      const Cell earlier = setting().page.grid.CellOf(i);
      if (setting().page.planar() && earlier.plane != index) continue;
      SLUICE_CO_RETURN_IF_ERROR(co_await Fill(
          index, AreaOf(index, earlier), fillers_[static_cast<size_t>(i)]));
    }
    co_return Ok();
  }

  // The DC coefficient of a flat block: the level shift is 128, and the inverse
  // DCT divides by 8.
  int16_t FillerDc(size_t index, Filler filler) const {
    const int below = 128 - static_cast<int>(FillerSample(index, filler));
    const int quantizer = std::max<int>(components_[index].quantizers[0], 1);
    return static_cast<int16_t>(-((below * 8 + quantizer - 1) / quantizer));
  }

  Task<Status> Fill(size_t index, const BlockArea& area, Filler filler) {
    if (area.columns == 0 || area.rows == 0) co_return Ok();
    SLUICE_CO_RETURN_IF_ERROR(budget().ChargeWork(
        CheckedSize(area.columns) * area.rows * kWorkPerFilledBlock));
    const int16_t dc = FillerDc(index, filler);
    for (size_t i = 0; i < kFillRunBlocks; ++i) flat_[i * kBlockSize] = dc;
    for (uint32_t y = 0; y < area.rows; ++y) {
      for (uint32_t x = 0; x < area.columns; x += kFillRunBlocks) {
        co_await pacer().Checkpoint();
        const size_t blocks = std::min(kFillRunBlocks, area.columns - x);
        SLUICE_CO_RETURN_IF_ERROR(co_await output().WriteCoefficients(
            {.component = static_cast<uint8_t>(index),
             .block_row = area.top + y,
             .first_block = area.left + x,
             .coefficients = std::span(flat_).first(blocks * kBlockSize),
             .quantizers = components_[index].quantizers}));
      }
    }
    co_return Ok();
  }

  Buffer<Component> components_;
  // The filler of each cell that has ended.
  Vector<Filler> fillers_;
  std::array<int16_t, kFillRunBlocks * kBlockSize> flat_ = {};
};

}  // namespace

Result<Owned<Assembler>> MakeBlockAssembler(const Assembler::Setting& setting) {
  SLUICE_ASSIGN_OR_RETURN(
      Owned<BlockAssembler> assembler,
      MakeOwned<BlockAssembler>(setting.context.budget(), setting));
  SLUICE_RETURN_IF_ERROR(assembler->Init());
  return Owned<Assembler>(std::move(assembler));
}

}  // namespace sluice::tiff
