#include "cli/arguments.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_format.h"
#include "cli/flags.h"
#include "cli/suggestion.h"
#include "cli/system/paths.h"
#include "report/limit_names.h"

namespace sluice::cli {
namespace {

using Words = std::span<const std::string_view>;

template <typename... Values>
absl::Status UsageError(const absl::FormatSpec<Values...>& format,
                        const Values&... values) {
  return absl::InvalidArgumentError(absl::StrFormat(format, values...));
}

std::string_view TakeWord(Words& words) {
  const std::string_view word = words.front();
  words = words.subspan(1);
  return word;
}

absl::Status ParseCommand(std::string_view word, Arguments& arguments) {
  if (word == "help") {
    arguments.help = true;
    return absl::OkStatus();
  }
  std::vector<std::string_view> names = {"help", "--version"};
  for (const CommandSpec& spec : CommandSpecs()) {
    names.push_back(spec.name);
    if (spec.name == word) {
      arguments.command = spec.command;
      return absl::OkStatus();
    }
  }
  return UsageError("unknown command '%s'%s", word, Suggestion(word, names));
}

absl::StatusOr<FlagSpec> FindFlag(std::string_view name, Command command) {
  if (name == "-o") name = "--output";
  if (name == "-h") name = "--help";
  std::vector<std::string_view> names;
  bool of_other_command = false;
  for (const FlagSpec& flag : FlagSpecs()) {
    if ((flag.commands & CommandBit(command)) == 0) {
      of_other_command = of_other_command || flag.name == name;
    } else if (flag.name == name) {
      return flag;
    } else {
      names.push_back(flag.name);
    }
  }
  if (!of_other_command)
    return UsageError("unknown option '%s'%s", name, Suggestion(name, names));
  return UsageError("unknown option '%s'; %s", name,
                    command == Command::kNone ? "give the command first"
                                              : "it is for another command");
}

// The value follows an equals sign, or is the first of `rest`.
absl::Status ParseFlag(std::string_view word, Words& rest,
                       Arguments& arguments) {
  const std::string_view name = word.substr(0, word.find('='));
  const absl::StatusOr<FlagSpec> flag = FindFlag(name, arguments.command);
  if (!flag.ok()) return flag.status();
  std::string_view value;
  if (name != word) {
    if (flag->value.empty()) return UsageError("%s takes no value", name);
    value = word.substr(name.size() + 1);
  } else if (flag->needs_value()) {
    if (rest.empty())
      return UsageError("%s needs a value: %s", name, flag->value);
    value = TakeWord(rest);
  }
  for (const report::LimitName& limit : report::kLimitNames) {
    if (name == limit.flag) arguments.environment[limit.variable] = value;
  }
  if (flag->apply(value, arguments)) return absl::OkStatus();
  return UsageError("'%s' is not valid for %s", value, flag->Synopsis());
}

absl::Status ParseWords(Words words, Arguments& arguments) {
  bool flags_ended = false;
  while (!words.empty()) {
    const std::string_view word = TakeWord(words);
    absl::Status status;
    if (!flags_ended && word == "--") {
      flags_ended = true;
    } else if (!flags_ended && word.size() > 1 && word.front() == '-') {
      status = ParseFlag(word, words, arguments);
    } else if (arguments.command == Command::kNone) {
      status = ParseCommand(word, arguments);
    } else {
      arguments.inputs.emplace_back(word);
      // The flags after a program's name are its own.
      flags_ended = flags_ended || arguments.command == Command::kExec;
    }
    if (!status.ok()) return status;
  }
  return absl::OkStatus();
}

absl::Status CompleteDecode(const std::string& format, Arguments& arguments) {
  constexpr FileFormat kPnm = FileFormat::kPnm;
  if (ParseChoice<FileFormat>(format,
                              {{"png", FileFormat::kPng},
                               {"pnm", kPnm},
                               {"ppm", kPnm},
                               {"pgm", kPnm},
                               {"pbm", kPnm},
                               {"", kPnm}},
                              arguments.picture.format)) {
    return absl::OkStatus();
  }
  return UsageError("cannot write the format '%s': give --format png or pnm",
                    format);
}

bool NamesOtherPictureFormat(std::string_view extension) {
  constexpr std::array<std::string_view, 12> kOthers = {
      "tif", "tiff", "spf", "spiff", "pnm",  "ppm",
      "pgm", "pbm",  "gif", "webp",  "avif", "bmp"};
  return std::ranges::count(kOthers, extension) != 0;
}

absl::Status CompleteSanitize(const std::string& format, Arguments& arguments) {
  if (ParseChoice<SanitizeFormat>(format,
                                  {{"auto", SanitizeFormat::kAuto},
                                   {"jpeg", SanitizeFormat::kJpeg},
                                   {"jpg", SanitizeFormat::kJpeg},
                                   {"jfif", SanitizeFormat::kJpeg},
                                   {"png", SanitizeFormat::kPng}},
                                  arguments.sanitize.format) ||
      (arguments.format.empty() && !NamesOtherPictureFormat(format))) {
    return absl::OkStatus();
  }
  return UsageError(
      "cannot write the format '%s': give --format auto, jpeg or png", format);
}

absl::Status CompleteConvert(const std::string& format, Arguments& arguments) {
  if (ParseChoice<Container>(format,
                             {{"jfif", Container::kJpeg},
                              {"jpeg", Container::kJpeg},
                              {"jpg", Container::kJpeg},
                              {"spiff", Container::kSpiff},
                              {"spf", Container::kSpiff},
                              {"tiff", Container::kTiff},
                              {"tif", Container::kTiff}},
                             arguments.target)) {
    return absl::OkStatus();
  }
  return UsageError("give --to jfif, spiff or tiff");
}

absl::Status CompleteOutput(Arguments& arguments) {
  if (arguments.output.empty() && arguments.out_dir.empty())
    return UsageError("no output: give -o OUT, or -o - for standard output");
  if (!arguments.output.empty() && !arguments.out_dir.empty())
    return UsageError("give -o or --out-dir, not both");
  const std::string format = arguments.format.empty()
                                 ? ExtensionOf(arguments.output)
                                 : arguments.format;
  if (arguments.command == Command::kDecode)
    return CompleteDecode(format, arguments);
  return arguments.command == Command::kSanitize
             ? CompleteSanitize(format, arguments)
             : CompleteConvert(format, arguments);
}

// Checks the arguments against each other, and fills in what follows from them.
absl::Status Complete(Arguments& arguments) {
  if (arguments.command == Command::kNone) return UsageError("no command");
  const std::vector<std::string>& inputs = arguments.inputs;
  if (arguments.command == Command::kExec)
    return inputs.empty() ? UsageError("no program to run") : absl::OkStatus();
  if (inputs.empty())
    return UsageError("no input: give a file, or - for standard input");
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    return UsageError("standard input can be read only once");
  }
  if (arguments.command == Command::kCheck ||
      arguments.command == Command::kInfo)
    return absl::OkStatus();
  if (inputs.size() > 1 && arguments.out_dir.empty()) {
    return arguments.command == Command::kSanitize
               ? UsageError("several inputs need --out-dir")
               : UsageError("one input is expected, but '%s' is a second",
                            inputs[1]);
  }
  return CompleteOutput(arguments);
}

}  // namespace

absl::Status ParseArguments(Words words, std::string_view cpu_level,
                            Arguments& arguments) {
  absl::Status status = ParseWords(words, arguments);
  if (!status.ok() || arguments.help || arguments.version) return status;
  if (!ParseChoice<CpuLevel>(cpu_level,
                             {{"", CpuLevel::kBest},
                              {"scalar", CpuLevel::kScalar},
                              {"ssse3", CpuLevel::kVector128Basic},
                              {"sse4", CpuLevel::kVector128},
                              {"avx2", CpuLevel::kVector256},
                              {"avx512", CpuLevel::kVector512}},
                             arguments.decoder.max_cpu_level)) {
    return UsageError(
        "SLUICE_CPU_LEVEL is '%s', not scalar, ssse3, sse4, avx2 or avx512",
        cpu_level);
  }
  return Complete(arguments);
}

}  // namespace sluice::cli
