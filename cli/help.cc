#include <algorithm>

#include "cli/flags.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

constexpr std::string_view kHelpFooter = R"(
IN may be - for standard input. Sizes take K, M and G (powers of 1024).

Exit status:
  0  success
  1  invalid or unsupported; with --strict, any deviation or damage
  2  usage or I/O error
  3  damaged: what could be recovered was written
  4  over a limit

SLUICE_CPU_LEVEL=scalar|ssse3|sse4|avx2|avx512 caps the instructions used.
)";

std::string HelpRow(std::string_view term, size_t width,
                    std::string_view text) {
  const std::string gap(width - std::min(width, term.size()), ' ');
  return report::Join("  ", term, gap, "  ", text, "\n");
}

std::string FlagRows(Command command, bool common) {
  constexpr size_t kTermWidth = 24;
  std::string text;
  for (const FlagSpec& flag : FlagSpecs()) {
    if ((flag.commands & CommandBit(command)) == 0 ||
        (flag.commands == kEveryCommand) != common) {
      continue;
    }
    text += HelpRow(report::Join(flag.name == "--output" ? "-o, " : "",
                                 flag.name, " ", flag.value),
                    kTermWidth, flag.help);
  }
  return text;
}

std::string Introduction(Command command) {
  constexpr size_t kNameWidth = 8;
  std::string commands;
  for (const CommandSpec& spec : CommandSpecs()) {
    if (spec.command == command) {
      return report::Join("Usage: ", spec.usage, "\n\n", spec.details,
                          "\n\nOptions:\n", FlagRows(command, false));
    }
    commands += HelpRow(spec.name, kNameWidth, spec.summary);
  }
  return report::Join(
      "Usage: sluice COMMAND IN... [options]\n\n"
      "Reads untrusted JPEG, SPIFF and JPEG-in-TIFF files, within limits and "
      "in a\n"
      "sandbox. 'sluice COMMAND --help' describes a command.\n\nCommands:\n",
      commands);
}

}  // namespace

std::string HelpText(Command command) {
  return report::Join(Introduction(command), "\nOptions of every command:\n",
                      FlagRows(command, true), kHelpFooter);
}

}  // namespace sluice::cli
