#include <unistd.h>

#include <cstdlib>
#include <iterator>
#include <limits>
#include <new>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_format.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/flags.h"
#include "cli/picture/memory_meter.h"
#include "cli/system/file.h"
#include "cli/system/signals.h"
#include "report/text.h"
#include "sluice/version.h"

namespace sluice::cli {
namespace {

ExitCode ComplainOfUsage(const absl::Status& error, Command command) {
  std::string help = "sluice";
  for (const CommandSpec& spec : CommandSpecs()) {
    if (spec.command == command) absl::StrAppendFormat(&help, " %s", spec.name);
  }
  WriteToStandardError(absl::StrFormat(
      "sluice: %s\nTry '%s --help'.\n",
      report::EscapeForTerminal(std::string(error.message())), help));
  return ExitCode::kUsageOrIo;
}

ExitCode Run(std::span<const std::string_view> words) {
  const char* cpu_level = std::getenv("SLUICE_CPU_LEVEL");
  Arguments arguments;
  const absl::Status status =
      ParseArguments(words, cpu_level != nullptr ? cpu_level : "", arguments);
  // A program would inherit the signals that are ignored.
  if (arguments.command != Command::kExec) SetUpSignals();
  if (!status.ok()) return ComplainOfUsage(status, arguments.command);
  if (arguments.version) {
    return Print(absl::StrFormat("sluice %s\n", kVersion), ExitCode::kSuccess);
  }
  // Unlike `new`, it lets a decoder report that memory has run out.
  MemoryMeter heap(std::numeric_limits<uint64_t>::max());
  arguments.decoder.allocator = &heap;
  switch (arguments.help ? Command::kNone : arguments.command) {
    case Command::kDecode:
      return RunDecode(arguments);
    case Command::kInfo:
      return RunInfo(arguments);
    case Command::kCheck:
      return RunCheck(arguments);
    case Command::kSanitize:
      return RunSanitize(arguments);
    case Command::kConvert:
      return RunConvert(arguments);
    case Command::kExec:
      return RunExec(arguments);
    case Command::kNone:
      break;
  }
  return Print(HelpText(arguments.command), ExitCode::kSuccess);
}

[[noreturn]] void ExitOutOfMemory() {
  WriteToStandardError("sluice: error: out of memory [out-of-memory]\n");
  _exit(static_cast<int>(ExitCode::kOverLimit));
}

}  // namespace
}  // namespace sluice::cli

int main(int argc, char** argv) {
  std::set_new_handler(sluice::cli::ExitOutOfMemory);
  sluice::cli::ReserveStandardStreams();
  const std::vector<std::string_view> words(std::next(argv, argc > 0 ? 1 : 0),
                                            std::next(argv, argc));
  // Exit handlers could need what the sandbox forbids.
  _exit(static_cast<int>(sluice::cli::Run(words)));
}
