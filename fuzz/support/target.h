// How a fuzz target is declared, for every engine:
//
//   SLUICE_FUZZ_TARGET(jfif, input) { CheckDecoding(input); }
//
// The name is that of its source file, its dictionary and its corpus folder.

#ifndef FUZZ_SUPPORT_TARGET_H_
#define FUZZ_SUPPORT_TARGET_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace sluice::fuzz {

struct Target {
  std::string_view name;
  void (*run)(std::span<const uint8_t> input);
};

// Those linked into this program.
inline std::vector<Target>& Targets() {
  static std::vector<Target> targets;
  return targets;
}

inline bool Register(const Target& target) {
  Targets().push_back(target);
  return true;
}

}  // namespace sluice::fuzz

// NOLINTBEGIN(bugprone-macro-parentheses): `input` names a parameter.
#define SLUICE_FUZZ_TARGET(name, input)                    \
  static void Fuzz_##name(std::span<const uint8_t> input); \
  [[maybe_unused]] static bool registered_##name =         \
      ::sluice::fuzz::Register({#name, Fuzz_##name});      \
  static void Fuzz_##name(std::span<const uint8_t> input)
// NOLINTEND(bugprone-macro-parentheses)

#endif  // FUZZ_SUPPORT_TARGET_H_
