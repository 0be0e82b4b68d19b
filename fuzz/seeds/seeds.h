// How a source file adds inputs to corpus/:
//
//   SLUICE_SEEDS(fax, seeds) { seeds.Add("fax", "white-page", bytes); }

#ifndef FUZZ_SEEDS_SEEDS_H_
#define FUZZ_SEEDS_SEEDS_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sluice::fuzz {

class Seeds {
 public:
  explicit Seeds(std::string root) : root_(std::move(root)) {}

  // Writes the file `name` in the folder of the fuzz target `target`.
  void Add(std::string_view target, std::string_view name,
           std::span<const uint8_t> bytes) const;

 private:
  std::string root_;
};

struct Source {
  std::string_view name;
  void (*generate)(const Seeds& seeds);
};

// Those linked into this program.
inline std::vector<Source>& Sources() {
  static std::vector<Source> sources;
  return sources;
}

inline bool Register(const Source& source) {
  Sources().push_back(source);
  return true;
}

}  // namespace sluice::fuzz

// NOLINTBEGIN(bugprone-macro-parentheses): `seeds` names a parameter.
#define SLUICE_SEEDS(name, seeds)                                  \
  static void Generate_##name(const ::sluice::fuzz::Seeds& seeds); \
  [[maybe_unused]] static bool registered_##name =                 \
      ::sluice::fuzz::Register({#name, Generate_##name});          \
  static void Generate_##name(const ::sluice::fuzz::Seeds& seeds)
// NOLINTEND(bugprone-macro-parentheses)

#endif  // FUZZ_SEEDS_SEEDS_H_
