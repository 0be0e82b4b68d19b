#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "cli/flags.h"

namespace sluice::cli {
namespace {

constexpr absl::string_view kHelpFooter = R"(
IN may be - for standard input. Sizes take K, M and G (powers of 1024).

Exit status:
  0  success
  1  invalid or unsupported; with --strict, any deviation or damage
  2  usage or I/O error
  3  damaged: what could be recovered was written
  4  over a limit

SLUICE_CPU_LEVEL=scalar|ssse3|sse4|avx2|avx512 caps the instructions used.
)";

constexpr absl::string_view kExecFooter = R"(
Sizes take K, M and G (powers of 1024).
The exit status is the program's, or else:
  2    usage error, or the drop-in cannot be loaded
  126  the program cannot be run
  127  the program was not found
)";

std::string FlagRows(Command command, bool common) {
  std::string text;
  for (const FlagSpec& flag : FlagSpecs()) {
    if ((flag.commands & CommandBit(command)) == 0 ||
        ((flag.commands & kFileCommands) == kFileCommands) != common) {
      continue;
    }
    const std::string term =
        absl::StrCat(flag.name == "--output" ? "-o, " : "", flag.Synopsis());
    absl::StrAppendFormat(&text, "  %-24s  %s\n", term, flag.help);
  }
  return text;
}

std::string Introduction(Command command) {
  std::string commands;
  for (const CommandSpec& spec : CommandSpecs()) {
    if (spec.command == command) {
      return absl::StrFormat("Usage: %s\n\n%s\n\nOptions:\n%s", spec.usage,
                             spec.details, FlagRows(command, false));
    }
    absl::StrAppendFormat(&commands, "  %-8s  %s\n", spec.name, spec.summary);
  }
  return absl::StrCat(
      "Usage: sluice COMMAND IN... [options]\n\n"
      "Reads untrusted JPEG, SPIFF and JPEG-in-TIFF files, within limits and "
      "in a\n"
      "sandbox. 'sluice COMMAND --help' describes a command.\n\nCommands:\n",
      commands);
}

}  // namespace

std::string HelpText(Command command) {
  if (command == Command::kExec) {
    return absl::StrCat(Introduction(command), FlagRows(command, true),
                        kExecFooter);
  }
  return absl::StrCat(Introduction(command),
                      "\nOptions of every command that reads files:\n",
                      FlagRows(command, true), kHelpFooter);
}

}  // namespace sluice::cli
