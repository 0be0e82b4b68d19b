#include "decoder/codec/jpeg/lossless/difference_decoder.h"

#include <utility>

#include "decoder/codec/jpeg/arithmetic/decisions.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {
namespace {

class HuffmanDifferenceDecoder final : public DifferenceDecoder {
 public:
  explicit HuffmanDifferenceDecoder(const ScanSetup& scan)
      : tables_(scan.huffman.dc) {}

  void Decode(std::span<const DifferenceSlot> slots, CodedWindow& window,
              McuRun& run) override {
    const int64_t limit =
        window.Limit(BitReader::MarginFor(HuffmanEntry::kLongest));
    if (window.position > limit) return;
    BitReader reader(window);
    ForEachUnit(slots, run, [&](const DifferenceSlot& slot, size_t x) {
      if (reader.position() > limit) return false;
      int16_t difference = 0;
      tables_[slot.member]->Read(reader, difference, run.fault);
      slot.row[x] = static_cast<uint16_t>(difference);
      return true;
    });
    window.position = reader.position();
  }

 private:
  std::array<const DifferenceTable*, kMaxScanComponents> tables_;
};

// H.1.2.3: the context is the size and sign of the differences to the left and
// above.
class ArithmeticDifferenceDecoder final : public DifferenceDecoder {
 public:
  explicit ArithmeticDifferenceDecoder(const ScanSetup& scan)
      : member_count_(scan.header.component_count),
        tables_(TablesOfMembers(scan)) {}

  void BeginInterval() override {
    for (size_t i = 0; i < member_count_; ++i) statistics_[i] = {};
    saved_.decoder = {};
  }

  void Decode(std::span<const DifferenceSlot> slots, CodedWindow& window,
              McuRun& run) override {
    Decisions in = saved_;
    in.decoder.Resume(window);
    bool corrupt = false;
    ForEachUnit(slots, run, [&](const DifferenceSlot& slot, size_t x) {
      if (!in.decoder.HasRoom(QmDecoder::MarginFor(kDecisionsPerNumber))) {
        return false;
      }
      const MemberTables& tables = tables_[slot.member];
      const uint32_t left = x == 0 ? 0 : Classify(slot.row[x - 1], tables);
      const uint32_t above = Classify(slot.above[x], tables);
      Statistics& statistics = statistics_[tables.dc_statistics];
      const std::optional<int32_t> difference =
          in.TakeDifference(statistics.by_neighbors[5 * left + above],
                            statistics.magnitude[above > 2 ? 1 : 0]);
      corrupt = !difference;
      slot.row[x] = static_cast<uint16_t>(difference.value_or(0));
      return !corrupt;
    });
    saved_ = in;
    saved_.Pause(corrupt, window, run);
  }

  uint64_t TakeWork() override {
    return kWorkPerDecision * std::exchange(saved_.count, 0);
  }

 private:
  // Table H.3.
  struct Statistics {
    std::array<std::array<QmContext, 4>, 25> by_neighbors;
    std::array<std::array<QmContext, 1 + kMagnitudeContexts>, 2> magnitude;
  };

  static uint32_t Classify(uint16_t difference, const MemberTables& tables) {
    return ClassifyDifference(static_cast<int16_t>(difference),
                              tables.conditioning);
  }

  size_t member_count_;
  std::array<MemberTables, kMaxScanComponents> tables_;
  Decisions saved_;
  std::array<Statistics, kMaxScanComponents> statistics_;
};

}  // namespace

Result<Owned<DifferenceDecoder>> MakeDifferenceDecoder(const FrameSetup& frame,
                                                       const ScanSetup& scan) {
  Budget& budget = frame.context.budget();
  if (frame.header.arithmetic) {
    return MakeOwned<ArithmeticDifferenceDecoder, DifferenceDecoder>(budget,
                                                                     scan);
  }
  return MakeOwned<HuffmanDifferenceDecoder, DifferenceDecoder>(budget, scan);
}

}  // namespace sluice::jpeg
