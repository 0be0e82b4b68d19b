// How users name and write the limits, on a command line and in the
// environment.

#ifndef REPORT_LIMIT_NAMES_H_
#define REPORT_LIMIT_NAMES_H_

#include <array>
#include <charconv>
#include <cstdint>
#include <limits>
#include <memory>
#include <string_view>

#include "sluice/status.h"

namespace sluice::report {

struct LimitName {
  Code code;
  const char* flag;
  // The drop-in for libjpeg reads this.
  const char* variable;
};

inline constexpr auto kLimitNames = std::to_array<LimitName>({
    {Code::kPixelLimit, "--max-pixels", "SLUICE_MAX_PIXELS"},
    {Code::kMemoryLimit, "--max-memory", "SLUICE_MAX_MEMORY"},
    {Code::kInputLimit, "--max-input", "SLUICE_MAX_INPUT"},
    {Code::kScanLimit, "--max-scans", "SLUICE_MAX_SCANS"},
    {Code::kMetadataLimit, "--max-metadata", "SLUICE_MAX_METADATA"},
    {Code::kWorkLimit, "--max-work", "SLUICE_MAX_WORK"},
});

// absl::SimpleAtoi would also accept spaces and a plus sign.
template <typename Number>
bool ParseNumber(std::string_view text, Number& number) {
  const char* last = std::to_address(text.end());
  const auto [end, error] =
      std::from_chars(std::to_address(text.begin()), last, number);
  return error == std::errc() && end == last;
}

// Each suffix stands twice in "KkMmGg": the M of "32M" is at index 2, which
// gives a shift of 10 * (2 / 2 + 1) = 20.
inline bool ParseSize(std::string_view text, uint64_t& size) {
  constexpr size_t kNone = std::string_view::npos;
  const size_t suffix =
      text.empty() ? kNone : std::string_view("KkMmGg").find(text.back());
  const size_t shift = suffix == kNone ? 0 : 10 * (suffix / 2 + 1);
  if (shift != 0) text.remove_suffix(1);
  if (!ParseNumber(text, size) ||
      size > std::numeric_limits<uint64_t>::max() >> shift) {
    return false;
  }
  size <<= shift;
  return true;
}

}  // namespace sluice::report

#endif  // REPORT_LIMIT_NAMES_H_
