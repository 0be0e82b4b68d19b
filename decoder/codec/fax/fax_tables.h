// Look-up tables from the next bits of fax data to the code word they start.

#ifndef DECODER_CODEC_FAX_FAX_TABLES_H_
#define DECODER_CODEC_FAX_FAX_TABLES_H_

#include <array>
#include <cstdint>

namespace sluice::bilevel {

// Runs from here on are make-up codes, which another code must follow.
inline constexpr uint32_t kShortestMakeUpRun = 64;

struct RunCode {
  // Values of `run` that are no run.
  static constexpr uint16_t kUncompressed = 4094;
  static constexpr uint16_t kInvalid = 4095;

  uint16_t length : 4;
  uint16_t run : 12;
};

enum class Mode : uint8_t {
  kVertical,
  kHorizontal,
  kPass,
  kExtension,
  kInvalid,
};

struct alignas(4) ModeCode {
  uint8_t length;
  Mode mode;
  // In vertical mode, this is a1 minus b1.
  int8_t shift;
};

inline constexpr uint32_t kRunIndexBits = 13;
inline constexpr uint32_t kModeIndexBits = 7;

using RunTable = std::array<RunCode, 1 << kRunIndexBits>;
using ModeTable = std::array<ModeCode, 1 << kModeIndexBits>;

// In both, the length of an invalid code is the bits it takes to be sure of it.
extern const std::array<RunTable, 2> kRunTables;  // White, then black.
extern const ModeTable kModeTable;

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_FAX_FAX_TABLES_H_
