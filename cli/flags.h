// The commands and flags: one table serves the parser and the help.

#ifndef CLI_FLAGS_H_
#define CLI_FLAGS_H_

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "cli/arguments.h"

namespace sluice::cli {

struct CommandSpec {
  Command command;
  std::string_view name;
  std::string_view summary;
  std::string_view usage;
  std::string_view details;
};

constexpr uint32_t CommandBit(Command command) {
  return 1U << static_cast<int>(command);
}

inline constexpr uint32_t kEveryCommand = ~0U;
inline constexpr uint32_t kFileCommands = ~CommandBit(Command::kExec);

struct FlagSpec {
  bool needs_value() const { return !value.empty() && !value.starts_with('['); }
  std::string Synopsis() const {
    return std::string(name) + (needs_value() ? " " : "") + std::string(value);
  }

  std::string_view name;
  // What the help calls its value; empty if it takes none. A value in brackets
  // is optional, and must follow an equals sign.
  std::string_view value;
  // CommandBit of each command that takes it.
  uint32_t commands;
  std::string_view help;
  // False if the value is not valid.
  bool (*apply)(std::string_view value, Arguments& arguments);
};

std::span<const CommandSpec> CommandSpecs();
std::span<const FlagSpec> FlagSpecs();

std::string HelpText(Command command);

// Sets `result` to the value that goes with `word`, if there is one.
template <typename T>
bool ParseChoice(std::string_view word,
                 std::initializer_list<std::pair<std::string_view, T>> choices,
                 T& result) {
  for (const auto& [name, value] : choices) {
    if (name == word) {
      result = value;
      return true;
    }
  }
  return false;
}

}  // namespace sluice::cli

#endif  // CLI_FLAGS_H_
