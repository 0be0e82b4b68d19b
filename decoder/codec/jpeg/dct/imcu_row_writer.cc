// SampleWriter dequantizes a row of blocks and runs the inverse DCT straight
// into the ImcuRowAssembler's ring. Blocks of 8-bit samples use the vector
// kernels, and all others the scalar one. Blocks lie in groups
// (block_layout.h), so a region is widened to whole groups. CoefficientWriter
// instead gathers each block out of its group, into 64 consecutive values.
//
// Entropy decoders rely on blocks that start as zeros. So both writers clear
// the blocks of a plane that is used again for the next iMCU row.

#include "decoder/codec/jpeg/dct/imcu_row_writer.h"

#include <algorithm>
#include <bit>

#include "decoder/codec/jpeg/imcu_row_assembler.h"
#include "decoder/codec/jpeg/work_costs.h"
#include "decoder/pixel/kernels.h"
#include "decoder/pixel/scalar_idct.h"

namespace sluice::jpeg {
namespace {

template <typename Sample>
class SampleWriter final : public ImcuRowWriter {
 public:
  explicit SampleWriter(const FrameSetup& frame)
      : frame_(frame.header),
        kernels_(KernelsFor(frame.context.options().max_cpu_level)),
        assembler_(frame.context, frame.header, frame.plan),
        // The other scales have blocks of up to 14 x 14.
        cheap_(sizeof(Sample) == 1 &&
               std::has_single_bit(Eighths(frame.plan.demand.scale))) {}

  Status Init() { return assembler_.Init(); }

  bool Needs(size_t component) const override {
    return assembler_.Needs(component);
  }
  uint64_t WorkPerBlock() const override {
    return cheap_ ? kWorkPerIdct : kWorkPerWideIdct;
  }

  Task<Status> Write(const BlockRow& row) override {
    const CoefficientPlane& plane = row.plane;
    const size_t group_width = kGroupBlocks * plane.side;
    const IndexRange columns = assembler_.NeededColumns(row.component);
    const size_t first = columns.first / group_width;
    const size_t end =
        std::max(first, CeilDiv(size_t{columns.end}, group_width));
    const std::span<int16_t> groups =
        row.blocks.first(end * plane.layout->group_size)
            .subspan(first * plane.layout->group_size);
    const size_t stride = assembler_.stride(row.component);
    const std::span<Sample> out =
        assembler_.NextImcuRow(row.component)
            .subspan(row.index % plane.rows_per_imcu * plane.side * stride +
                     first * group_width);

    std::span<int16_t> uncleared = row.blocks;
    if constexpr (sizeof(Sample) == 1) {
      kernels_.idct(plane.side, groups, plane.quantizers, plane.single_imcu_row,
                    out, stride);
      if (first == 0) uncleared = uncleared.subspan(groups.size());
    } else {
      ScalarIdct(groups, plane.quantizers,
                 {plane.side, frame_.precision, frame_.differential}, out,
                 stride);
    }
    if (plane.single_imcu_row) std::ranges::fill(uncleared, 0);
    return Ok();
  }

  Task<Status> EndImcuRow(Rendering rendering) override {
    return assembler_.EndImcuRow(rendering);
  }
  Task<Status> Finish() override { return assembler_.Finish(); }
  void Rewind() override { assembler_.Rewind(); }

 private:
  const FrameHeader& frame_;
  const Kernels& kernels_;
  ImcuRowAssembler<Sample> assembler_;
  bool cheap_;
};

class CoefficientWriter final : public ImcuRowWriter {
 public:
  explicit CoefficientWriter(const FrameSetup& frame)
      : context_(frame.context),
        frame_(frame.header),
        sink_(*frame.plan.sink) {}

  Pacer& pacer() { return context_.pacer(); }

  Status Init() {
    return row_.AllocateUninitialized(
        context_.budget(), CheckedSize(CeilDiv(frame_.width, 8U)) * kBlockSize);
  }

  uint64_t WorkPerBlock() const override { return kWorkPerIdct; }

  Task<Status> Write(const BlockRow& row) override {
    const CoefficientPlane& plane = row.plane;
    constexpr size_t kExtent = 7 * kGroupWidth + kBlockSide;
    for (size_t x = 0; x < plane.block_columns; ++x) {
      const auto from =
          row.blocks.subspan(kFullLayout.BlockStart(x)).first<kExtent>();
      const auto to = row_.span().subspan(x * kBlockSize).first<kBlockSize>();
      for (size_t y = 0; y < kBlockSide; ++y) {
        CopyTo(from.subspan(y * kGroupWidth, kBlockSide),
               to.subspan(y * kBlockSide));
      }
    }
    if (plane.single_imcu_row) std::ranges::fill(row.blocks, 0);
    co_return co_await sink_.WriteCoefficients(
        {.component = row.component,
         .block_row = row.index,
         .coefficients = row_.span().first(plane.block_columns * kBlockSize),
         .quantizers = plane.quantizers});
  }

 private:
  Context& context_;
  const FrameHeader& frame_;
  RasterSink& sink_;
  Buffer<int16_t> row_;
};

template <typename Writer>
Result<Owned<ImcuRowWriter>> MakeWriter(const FrameSetup& frame) {
  SLUICE_ASSIGN_OR_RETURN(Owned<Writer> writer,
                          MakeOwned<Writer>(frame.context.budget(), frame));
  SLUICE_RETURN_IF_ERROR(writer->Init());
  return writer;
}

}  // namespace

Result<Owned<ImcuRowWriter>> MakeImcuRowWriter(const FrameSetup& frame) {
  if (frame.plan.demand.want == Want::kCoefficients) {
    return MakeWriter<CoefficientWriter>(frame);
  }
  return frame.header.has_wide_samples()
             ? MakeWriter<SampleWriter<uint16_t>>(frame)
             : MakeWriter<SampleWriter<uint8_t>>(frame);
}

}  // namespace sluice::jpeg
