// The binary decisions that T.81 makes numbers from, shared by the DCT (F.2.4)
// and lossless (H.2) processes.

#ifndef DECODER_CODEC_JPEG_ARITHMETIC_DECISIONS_H_
#define DECODER_CODEC_JPEG_ARITHMETIC_DECISIONS_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/codec/jpeg/frame_decoder.h"
#include "decoder/codec/jpeg/tables.h"
#include "decoder/entropy/qm_decoder.h"

namespace sluice::jpeg {

// X2 to X15, then M2 to M15, of Tables F.4 and F.5.
inline constexpr size_t kMagnitudeContexts = 28;
using MagnitudeContexts = std::span<QmContext, kMagnitudeContexts>;

// The decisions of one number at most: zero, sign, 16 for its category, 14
// bits.
inline constexpr size_t kDecisionsPerNumber = 32;

// A well-predicted decision takes far less than a bit of input, so decisions
// are counted for the work budget. This is kept on the stack while a run is
// decoded.
struct Decisions {
  SLUICE_INLINE bool Take(QmContext& context) {
    ++count;
    return decoder.Decode(context) != 0;
  }

  SLUICE_INLINE uint32_t TakeEven() {
    ++count;
    return decoder.DecodeFixed();
  }

  // Figures F.23 and F.24, once the magnitude less one is known to be at least
  // 2. Returns that, or zero if it needs more than 15 bits. The decisions 1 0
  // say that two bits follow a leading one; if they are 1 0, the result is
  // binary 110, or 6.
  SLUICE_INLINE uint32_t TakeLargeMagnitude(MagnitudeContexts contexts) {
    size_t category = 0;
    while (Take(contexts[category])) {
      if (++category == kMagnitudeContexts / 2) return 0;
    }
    QmContext& bits = contexts[kMagnitudeContexts / 2 + category];
    uint32_t magnitude = 1;
    for (size_t i = 0; i <= category; ++i) {
      magnitude = magnitude << 1 | static_cast<uint32_t>(Take(bits));
    }
    return magnitude;
  }

  // Figure F.19: a DC or lossless difference. `head` is S0, SS, SP and SN;
  // `tail` is X1 and the magnitude contexts. Returns nothing if it overflows.
  SLUICE_INLINE std::optional<int32_t> TakeDifference(
      std::span<QmContext, 4> head,
      std::span<QmContext, 1 + kMagnitudeContexts> tail) {
    if (!Take(head[0])) return 0;
    const auto sign = static_cast<uint32_t>(Take(head[1]));
    uint32_t less_one = 0;
    if (Take(head[2 + sign])) {
      less_one = Take(tail[0]) ? TakeLargeMagnitude(tail.subspan<1>()) : 1;
      if (less_one == 0) return std::nullopt;
    }
    return Signed(less_one + 1, sign);
  }

  // Negates without a branch if `sign` is 1: (5 ^ -1) + 1 is -5.
  SLUICE_INLINE static int32_t Signed(uint32_t magnitude, uint32_t sign) {
    return static_cast<int32_t>((magnitude ^ (0 - sign)) + sign);
  }

  // Hands the position back at the end of a run, or of the data at hand.
  void Pause(bool corrupt, CodedWindow& window, McuRun& run) const {
    decoder.Pause(window);
    run.overran = decoder.overran();
    run.abandoned = corrupt;
    if (corrupt) run.fault.Note(window.position);
  }

  QmDecoder decoder;
  uint64_t count = 0;
};

// What one component of a scan is decoded with.
struct MemberTables {
  // Components that name the same table share the statistics of the first.
  uint8_t dc_statistics = 0;
  uint8_t ac_statistics = 0;
  Conditioning conditioning;
};

inline std::array<MemberTables, kMaxScanComponents> TablesOfMembers(
    const ScanSetup& scan) {
  const std::span<const ScanComponent> members = scan.header.components();
  const auto first_with = [&](uint8_t ScanComponent::* slot, size_t i) {
    return static_cast<uint8_t>(
        std::ranges::find(members, members[i].*slot, slot) - members.begin());
  };
  std::array<MemberTables, kMaxScanComponents> tables = {};
  for (size_t i = 0; i < members.size(); ++i) {
    tables[i] = {first_with(&ScanComponent::dc_slot, i),
                 first_with(&ScanComponent::ac_slot, i),
                 scan.tables.conditioning[members[i].dc_slot]};
    tables[i].conditioning.ac_split =
        scan.tables.conditioning[members[i].ac_slot].ac_split;
  }
  return tables;
}

// F.1.4.4.1.2: 0 for zero; 1 and 2 for small, 3 and 4 for large; odd if
// positive. With the default bounds, 0, 2, -2, 3 and -3 give 0, 1, 2, 3 and 4.
SLUICE_INLINE uint32_t ClassifyDifference(int32_t difference,
                                          Conditioning bounds) {
  const auto magnitude =
      static_cast<uint32_t>(difference < 0 ? -difference : difference);
  const uint32_t size =
      (magnitude > 1U << bounds.upper ? 3 : 1) + (difference < 0 ? 1 : 0);
  return magnitude <= 1U << bounds.lower >> 1 ? 0 : size;
}

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_ARITHMETIC_DECISIONS_H_
