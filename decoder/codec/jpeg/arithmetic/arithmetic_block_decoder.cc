// The QM decoder yields binary decisions, each under a context that learns how
// likely it is. A DC difference is: zero or not, its sign, its size in unary,
// then its bits. An AC coefficient is: end of block or not, a decision for each
// zero before it, its sign, then its magnitude. Which context a decision uses
// is given by the tables of T.81 that the structs below mirror.
//
// A run is decoded with a copy of the decoder, which stays in registers.
// Nothing is rolled back: a step starts only when its worst case is at hand,
// and `paused_at_` says where in a block to go on.

#include "decoder/codec/jpeg/arithmetic/arithmetic_block_decoder.h"

#include <bit>
#include <utility>

#include "decoder/codec/jpeg/arithmetic/decisions.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {
namespace {

// Table F.4.
struct DcStatistics {
  std::array<std::array<QmContext, 4>, 5> by_previous;
  std::array<QmContext, 1 + kMagnitudeContexts> magnitude;
};

// Tables F.5 and G.2.
struct AcStatistics {
  struct Position {
    QmContext end_of_block;
    QmContext zero;
    // This serves as SP, SN and X1, and for the correction bit of a refinement.
    QmContext magnitude;
  };
  std::array<Position, kBlockSize> positions;
  // The first set is for positions up to Kx, and the second for those above.
  std::array<std::array<QmContext, kMagnitudeContexts>, 2> magnitude;
};

// A whole block can take kilobytes, so decoding also pauses between the
// coefficients of one. A refinement takes at most three decisions for each.
constexpr size_t kCoefficientMargin =
    QmDecoder::MarginFor(kBlockSize + 2 * kDecisionsPerNumber);
constexpr size_t kRefinementMargin = QmDecoder::MarginFor(3 * kBlockSize);

enum class Outcome : uint8_t { kDone, kPaused, kCorrupt };

class ArithmeticBlockDecoder final : public BlockDecoder {
 public:
  ArithmeticBlockDecoder(const FrameSetup& frame, const ScanSetup& scan)
      : scan_(scan.header),
        tables_(TablesOfMembers(scan)),
        differential_(frame.header.differential),
        bmi2_(CanUseBmi2(frame.context.options().max_cpu_level)) {}

  void BeginInterval() override {
    for (size_t i = 0; i < scan_.component_count; ++i) {
      if (scan_.uses_dc_table()) dc_[i] = {};
      if (scan_.uses_ac_table()) ac_[i] = {};
    }
    members_ = {};
    saved_.decoder = {};
    paused_at_ = 0;
  }

  void Decode(std::span<const BlockSlot> slots, CodedWindow& window,
              McuRun& run) override {
    if (bmi2_) {
      DecodeWithBmi2(slots, window, run);
    } else {
      DecodeRun(slots, window, run);
    }
  }

  uint64_t TakeWork() override {
    return kWorkPerDecision * std::exchange(saved_.count, 0);
  }

 private:
  struct Member {
    int16_t prediction = 0;
    uint32_t previous_class = 0;
  };

  // One block, and the component it belongs to.
  struct Target {
    std::span<int16_t> block;
    const BlockSlot& slot;
    size_t index;
  };

  SLUICE_BMI2 void DecodeWithBmi2(std::span<const BlockSlot> slots,
                                  CodedWindow& window, McuRun& run) {
    DecodeRun(slots, window, run);
  }

  SLUICE_INLINE void DecodeRun(std::span<const BlockSlot> slots,
                               CodedWindow& window, McuRun& run) {
    Decisions in = saved_;
    in.decoder.Resume(window);
    Outcome outcome = Outcome::kDone;
    ForEachUnit(slots, run,
                [&](const BlockSlot& slot, size_t index)
                    __attribute__((always_inline)) {
                      if (!in.decoder.HasRoom(kCoefficientMargin)) return false;
                      outcome = DecodeBlock(
                          in, {slot.row.subspan(slot.layout->BlockStart(index)),
                               slot, index});
                      return outcome == Outcome::kDone;
                    });
    saved_ = in;
    saved_.Pause(outcome == Outcome::kCorrupt, window, run);
  }

  SLUICE_INLINE Outcome DecodeBlock(Decisions& in, const Target& target) {
    if (scan_.kind == ScanKind::kAcRefinement) return RefineAc(in, target);
    if (scan_.kind == ScanKind::kDcRefinement) {
      target.block[0] = static_cast<int16_t>(
          target.block[0] | in.TakeEven() << scan_.approximation_low);
      return Outcome::kDone;
    }
    if (scan_.spectral_start == 0 && paused_at_ == 0 && !DecodeDc(in, target)) {
      return Outcome::kCorrupt;
    }
    return scan_.spectral_end == 0 ? Outcome::kDone : DecodeAc(in, target);
  }

  // F.2.4.1.
  SLUICE_INLINE bool DecodeDc(Decisions& in, const Target& target) {
    const MemberTables& tables = tables_[target.slot.member];
    DcStatistics& statistics = dc_[tables.dc_statistics];
    Member& member = members_[target.slot.member];
    const std::optional<int32_t> difference = in.TakeDifference(
        statistics.by_previous[member.previous_class], statistics.magnitude);
    if (!difference) return false;
    member.previous_class =
        ClassifyDifference(*difference, tables.conditioning);
    member.prediction = static_cast<int16_t>(
        (differential_ ? 0 : member.prediction) + *difference);
    target.block[0] =
        static_cast<int16_t>(member.prediction << scan_.approximation_low);
    return true;
  }

  // F.2.4.2.
  SLUICE_INLINE Outcome DecodeAc(Decisions& in, const Target& target) {
    const MemberTables& tables = tables_[target.slot.member];
    AcStatistics& statistics = ac_[tables.ac_statistics];
    const uint32_t end = scan_.spectral_end % kBlockSize;
    uint32_t k = std::max<uint32_t>(
        {std::exchange(paused_at_, 0), scan_.spectral_start, 1});
    for (; k <= end; ++k) {
      if (!in.decoder.HasRoom(kCoefficientMargin)) [[unlikely]] {
        paused_at_ = k;
        return Outcome::kPaused;
      }
      if (in.Take(statistics.positions[k].end_of_block)) break;
      while (!in.Take(statistics.positions[k].zero)) {
        if (++k > end) return Outcome::kCorrupt;
      }
      const uint32_t sign = in.TakeEven();
      QmContext& first = statistics.positions[k].magnitude;
      uint32_t less_one = 0;
      if (in.Take(first)) {
        const size_t range = k > tables.conditioning.ac_split ? 1 : 0;
        less_one = in.Take(first)
                       ? in.TakeLargeMagnitude(statistics.magnitude[range])
                       : 1;
        if (less_one == 0) return Outcome::kCorrupt;
      }
      Store(target, k, Decisions::Signed(less_one + 1, sign));
    }
    return Outcome::kDone;
  }

  // G.1.3.3.
  SLUICE_INLINE Outcome RefineAc(Decisions& in, const Target& target) {
    if (!in.decoder.HasRoom(kRefinementMargin)) return Outcome::kPaused;
    AcStatistics& statistics = ac_[0];
    const uint32_t end = scan_.spectral_end;
    const uint64_t known =
        target.slot.nonzero[target.index] & NonzeroBand(1, end);
    const auto last_known =
        static_cast<uint32_t>(known == 0 ? 0 : 63 - std::countr_zero(known));
    for (uint32_t k = scan_.spectral_start; k <= end; ++k) {
      if (k > last_known && in.Take(statistics.positions[k].end_of_block)) {
        break;
      }
      while ((known & NonzeroBit(k)) == 0 &&
             !in.Take(statistics.positions[k].zero)) {
        if (++k > end) return Outcome::kCorrupt;
      }
      if ((known & NonzeroBit(k)) == 0) {
        Store(target, k, Decisions::Signed(1, in.TakeEven()));
        continue;
      }
      const uint32_t bit =
          static_cast<uint32_t>(in.Take(statistics.positions[k].magnitude))
          << scan_.approximation_low;
      int16_t& coefficient = target.block[target.slot.layout->zigzag[k]];
      coefficient = static_cast<int16_t>(
          coefficient + Decisions::Signed(bit, coefficient < 0 ? 1 : 0));
    }
    return Outcome::kDone;
  }

  SLUICE_INLINE void Store(const Target& target, uint32_t k,
                           int32_t value) const {
    target.block[target.slot.layout->zigzag[k]] =
        static_cast<int16_t>(value << scan_.approximation_low);
    if (scan_.spectral_start > 0) {
      target.slot.nonzero[target.index] |= NonzeroBit(k);
    }
  }

  ScanHeader scan_;
  std::array<MemberTables, kMaxScanComponents> tables_;
  bool differential_;
  bool bmi2_;

  Decisions saved_;
  // The coefficient to go on with in a paused block; zero between blocks.
  uint32_t paused_at_ = 0;
  std::array<Member, kMaxScanComponents> members_;
  std::array<DcStatistics, kMaxScanComponents> dc_;
  std::array<AcStatistics, kMaxScanComponents> ac_;
};

}  // namespace

Result<Owned<BlockDecoder>> MakeArithmeticBlockDecoder(const FrameSetup& frame,
                                                       const ScanSetup& scan) {
  return MakeOwned<ArithmeticBlockDecoder, BlockDecoder>(frame.context.budget(),
                                                         frame, scan);
}

}  // namespace sluice::jpeg
