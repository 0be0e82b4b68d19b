#include "decoder/codec/jpeg/dct/huffman_block_decoder.h"

#include "decoder/codec/jpeg/dct/huffman_loops.h"
#include "decoder/codec/jpeg/dct/huffman_refinement.h"

namespace sluice::jpeg {
namespace {

using Loop = void (*)(const HuffmanJob&);

// Each loop is compiled twice: shifts by a variable count, which it is full
// of, are much cheaper with BMI2.
template <Loop kLoop>
void RunPortable(const HuffmanJob& job) {
  kLoop(job);
}
template <Loop kLoop>
SLUICE_BMI2 __attribute__((flatten)) void RunWithBmi2(const HuffmanJob& job) {
  kLoop(job);
}

template <Loop kPortable, Loop kWithBmi2 = kPortable>
Loop Pick(bool bmi2) {
  return bmi2 ? RunWithBmi2<kWithBmi2> : RunPortable<kPortable>;
}

template <typename Masks>
SLUICE_INLINE void DecodeAcRefinement(const HuffmanJob& job) {
  AcRefiner<Masks>(job).Run();
}

Loop LoopFor(ScanKind kind, bool bmi2) {
  switch (kind) {
    case ScanKind::kDcFirst:
      return Pick<DecodeDcFirst>(bmi2);
    case ScanKind::kDcRefinement:
      return Pick<DecodeDcRefinement>(bmi2);
    case ScanKind::kAcFirst:
      return Pick<DecodeAcFirst>(bmi2);
    case ScanKind::kAcRefinement:
      return Pick<DecodeAcRefinement<PortableMasks>,
                  DecodeAcRefinement<Bmi2Masks>>(bmi2);
    default:
      return Pick<DecodeSequential>(bmi2);
  }
}

class HuffmanBlockDecoder final : public BlockDecoder {
 public:
  HuffmanBlockDecoder(const FrameSetup& frame, const ScanSetup& scan)
      : state_{.tables = scan.huffman,
               .spectral_start = scan.header.spectral_start,
               .spectral_end = scan.header.spectral_end,
               .approximation_low = scan.header.approximation_low,
               .prediction_mask = frame.header.differential ? 0 : -1},
        loop_(LoopFor(scan.header.kind,
                      CanUseBmi2(frame.context.options().max_cpu_level))) {}

  void BeginInterval() override {
    state_.predictions = {};
    state_.end_of_band_run = 0;
  }

  void Decode(std::span<const BlockSlot> slots, CodedWindow& window,
              McuRun& run) override {
    if (window.position > window.Limit(kBlockMargin)) return;
    // All that the unchecked loops rely on.
    SLUICE_CHECK(run.mcu < run.end && run.unit < slots.size());
    for (const BlockSlot& slot : slots) {
      const size_t last = size_t{run.end - 1} * slot.step + slot.first;
      SLUICE_CHECK((last / kGroupBlocks + 1) * slot.layout->group_size <=
                   slot.row.size());
      SLUICE_CHECK(state_.spectral_start == 0 || last < slot.nonzero.size());
    }
    loop_({state_, slots, window, run});
  }

 private:
  HuffmanScanState state_;
  Loop loop_;
};

}  // namespace

Result<Owned<BlockDecoder>> MakeHuffmanBlockDecoder(const FrameSetup& frame,
                                                    const ScanSetup& scan) {
  return MakeOwned<HuffmanBlockDecoder, BlockDecoder>(frame.context.budget(),
                                                      frame, scan);
}

}  // namespace sluice::jpeg
